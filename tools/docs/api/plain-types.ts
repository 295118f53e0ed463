import { Node, SyntaxKind, type TypeAliasDeclaration, type TypeLiteralNode } from 'ts-morph';
import { docOf, inferred, nameOf, parameterName, print, readsValue, target } from './syntax.ts';

// The builders' signatures carry type arguments whose only job is to make compile errors. The reference leaves them
// out and shows what a caller may pass. The API listing keeps them.

/** Where a type is being written, and what writing it has met. */
export interface Scope {
  /** The arguments of a generic base whose members are being shown as the heir's own. */
  readonly bound: ReadonlyMap<Node, string>;
  /** The project's named types that the text mentions. */
  readonly uses: Set<Node>;
  /** Object types with documented members. The text has `{ … }` for them. */
  readonly nested: TypeLiteralNode[];
}

const withDescendants = (node: Node): Node[] => [node, ...node.forEachDescendantAsArray()];
const targetsIn = (node: Node): Node[] => withDescendants(node).flatMap((own) => target(own) ?? []);

/** Whether a declaration is an alias that computes a type from its arguments. */
function computes(declaration: Node, seen: readonly Node[] = []): boolean {
  if (!Node.isTypeAliasDeclaration(declaration) || seen.includes(declaration)) return false;
  if (declaration.getFirstDescendantByKind(SyntaxKind.ConditionalType)) return true;
  return targetsIn(declaration).some((used) => computes(used, [...seen, declaration]));
}

/** Whether the compiler infers this type parameter, so that a caller never writes it. */
function isInferred(node: Node): boolean {
  const owner = Node.isTypeParameterDeclaration(node) && node.getParent();
  if (!owner) return false;
  if (computes(owner)) return true;
  return Node.isSignaturedDeclaration(owner) || Node.isClassDeclaration(owner) || Node.isInferTypeNode(owner);
}

/** Each type that a conditional one can come to. */
function outcomes(node: Node): Node[] {
  if (Node.isConditionalTypeNode(node)) return [node.getTrueType(), node.getFalseType()].flatMap(outcomes);
  return Node.isNeverKeyword(node) ? [] : [node];
}

/** The outcomes but for repeats, and for those that only refine another, as `Named<Plan>` does `Plan`. */
function distinct(all: readonly Node[]): Node[] {
  const texts = all.map((own) => own.getText());
  const refines = (own: Node): boolean =>
    own.forEachDescendantAsArray().some((part) => part.getText() !== own.getText() && texts.includes(part.getText()));
  return all.filter((own, i) => texts.indexOf(texts[i]) === i && !refines(own));
}

/** What a computing alias can come to. A parameter with no constraint to show stands for the argument given here. */
function plainOutcomes(node: Node, alias: TypeAliasDeclaration, scope: Scope): string {
  const types = Node.isTypeReference(node) ? node.getTypeArguments() : [];
  const bound = new Map(scope.bound);
  for (const [i, own] of alias.getTypeParameters().entries()) {
    if (types[i] && !own.getConstraint()) bound.set(own, plainType(types[i], scope));
  }
  const shown = distinct(outcomes(alias.getTypeNodeOrThrow()));
  return shown.map((own) => plainType(own, { ...scope, bound })).join(' | ');
}

function plainReference(node: Node, used: Node, scope: Scope): string | undefined {
  if (Node.isTypeParameterDeclaration(used)) {
    const constraint = isInferred(used) && used.getConstraint();
    const text = scope.bound.get(used) ?? (constraint ? plainType(constraint, scope) : undefined);
    return text?.includes(' ') && Node.isArrayTypeNode(node.getParent()) ? `(${text})` : text;
  }
  if (Node.isTypeAliasDeclaration(used) && computes(used)) {
    const method = node.getParentIfKind(SyntaxKind.Parameter)?.getParent();
    const given = method && withDescendants(node).find((own) => target(own)?.getParent() === method);
    return given ? plainType(given, scope) : plainOutcomes(node, used, scope);
  }
  scope.uses.add(used);
  const optional = Node.isTypeParametered(used) && used.getTypeParameters().every((own) => own.getDefault());
  return optional && (Node.isClassDeclaration(used) || targetsIn(node).some(isInferred)) ? nameOf(used) : undefined;
}

/** A type as a user would write it. */
export function plainType(type: Node, scope: Scope): string {
  return print(type, (node) => {
    if (readsValue(node)) return inferred(node.getType(), node);
    if (node.isKind(SyntaxKind.ReadonlyKeyword) && Node.isPropertySignature(node.getParent())) return '';
    if (Node.isTypeLiteral(node) && node.getMembers().some(docOf)) {
      scope.nested.push(node);
      return '{ … }';
    }
    const used = target(node);
    return used && plainReference(node, used, scope);
  });
}

/** The type of a property, parameter or constant. */
export function plainTypeOf(node: Node, scope: Scope): string {
  const written = Node.isTyped(node) && node.getTypeNode();
  return written ? plainType(written, scope) : inferred(node.getType(), node);
}

/** `(a: A, b?: B): Result`, for a function, method or constructor. */
export function plainCall(node: Node, scope: Scope): string {
  if (!Node.isParametered(node) || !Node.isReturnTyped(node)) throw new Error(`${nameOf(node)} cannot be called.`);
  const parameters = node.getParameters().filter((own) => own.getName() !== 'this');
  const list = parameters.map((own) => `${parameterName(own)}: ${plainTypeOf(own, scope)}`);
  const result = node.getReturnTypeNode();
  return `(${list.join(', ')})${result ? `: ${plainType(result, scope)}` : ''}`;
}
