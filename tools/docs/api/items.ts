import { relative } from 'node:path';
import { Node, type ExpressionWithTypeArguments } from 'ts-morph';
import { ROOT } from '../root.ts';
import type { Entry } from '../sources.ts';
import { exportsOf, type Export } from './exports.ts';
import { plainCall, plainType, plainTypeOf, type Scope } from './plain-types.ts';
import { docOf, isInternal, isPrivate, nameOf, target } from './syntax.ts';

/** Something that needs a doc comment. */
export interface Member {
  readonly name: string;
  readonly node: Node;
  readonly doc: string;
  readonly signature: string;
  /** The named types in the signature. */
  readonly uses: readonly Node[];
  readonly members: readonly Member[];
}

/** An export, or a type that one leads to: one heading of the reference. */
export interface Item extends Member {
  /** The import path that leads to it. */
  readonly entry: string;
  readonly role: 'value' | 'type' | 'supporting';
}

const newScope = (bound: Scope['bound'] = new Map()): Scope => ({ bound, uses: new Set(), nested: [] });

function nestedMembers({ nested, bound }: Scope): Member[] {
  return nested.flatMap((literal) => literal.getMembers().map((node) => member(node, bound)));
}

function member(node: Node, bound: Scope['bound']): Member {
  const scope = newScope(bound);
  const name = Node.isCallSignatureDeclaration(node) ? '' : nameOf(node);
  const optional = Node.isQuestionTokenable(node) && node.hasQuestionToken() ? '?' : '';
  const type = Node.isParametered(node) ? plainCall(node, scope) : `: ${plainTypeOf(node, scope)}`;
  const [signature, members] = [name + optional + type, nestedMembers(scope)];
  return { name, node, doc: docOf(node), signature, uses: [...scope.uses], members };
}

/** The members of an interface or class. Those of a base that is not exported count as its own. */
function inherit(node: Node, scope: Scope, exported: ReadonlySet<Node>): { members: Member[]; bases: string[] } {
  if (!Node.isInterfaceDeclaration(node) && !Node.isClassDeclaration(node)) return { members: [], bases: [] };
  const heritage: ExpressionWithTypeArguments[] = [node.getExtends() ?? []].flat();
  const parts = heritage.map((clause) => {
    const base = target(clause);
    if (!Node.isInterfaceDeclaration(base) || exported.has(base)) {
      return { members: [], bases: [plainType(clause, scope)] };
    }
    const bound = clause
      .getTypeArguments()
      .map((type, i) => [base.getTypeParameters()[i], plainType(type, scope)] as const);
    return inherit(base, { ...scope, bound: new Map(bound) }, exported);
  });
  const own = node.getMembers().filter((one) => !isPrivate(one) && !isInternal(one));
  const all = [...parts.flatMap((part) => part.members), ...own.map((one) => member(one, scope.bound))];
  const overridden = (one: Member): boolean => one.node.getParent() !== node && own.map(nameOf).includes(one.name);
  return { members: all.filter((one) => !overridden(one)), bases: parts.flatMap((part) => part.bases) };
}

function declare(name: string, node: Node, bases: readonly string[], scope: Scope): string {
  if (Node.isFunctionDeclaration(node)) return `function ${name}${plainCall(node, scope)};`;
  if (Node.isVariableDeclaration(node)) return `const ${name}: ${plainTypeOf(node, scope)};`;
  const heritage = bases.length ? ` extends ${bases.join(', ')}` : '';
  if (Node.isClassDeclaration(node)) return heritage && `class ${name}${heritage}`;
  const parameters = Node.isTypeParametered(node) ? node.getTypeParameters().map((own) => plainType(own, scope)) : [];
  const generic = parameters.length ? `<${parameters.join(', ')}>` : '';
  if (Node.isTypeAliasDeclaration(node)) return `type ${name}${generic} = ${plainTypeOf(node, scope)};`;
  return generic || heritage ? `interface ${name}${generic}${heritage}` : '';
}

function describe({ name, nodes, isValue }: Export, exported: ReadonlySet<Node>): Member {
  const [node, scope] = [nodes[0], newScope()];
  const { members, bases } = inherit(node, scope, exported);
  const signature = nodes.map((own) => declare(name, own, bases, scope)).join('\n');
  const callable = members.filter((own) => isValue || !Node.isConstructorDeclaration(own.node));
  // The most general overload is declared last, and is best explained first.
  const doc = [...new Set(nodes.map(docOf).reverse())].filter(Boolean).join('\n\n');
  return { name, node, doc, signature, uses: [...scope.uses], members: [...callable, ...nestedMembers(scope)] };
}

export const allUses = ({ uses, members }: Member): Node[] => [...uses, ...members.flatMap(allUses)];

/** Everything that the reference shows. A type that several entries lead to goes with the first of them. */
export function apiItems(entries: readonly Entry[]): Item[] {
  const exports = entries.flatMap((entry) => exportsOf(entry).map((own) => ({ ...own, entry: entry.name })));
  const exported = new Set(exports.map(({ nodes }) => nodes[0]));
  const seen = new Set(exported);
  const withSupport = (item: Item): Item[] => [
    item,
    ...allUses(item).flatMap((node) => {
      if (seen.has(node)) return [];
      seen.add(node);
      const described = describe({ name: nameOf(node), nodes: [node], isValue: false }, exported);
      return withSupport({ ...described, entry: item.entry, role: 'supporting' });
    }),
  ];
  return exports.flatMap((own) =>
    withSupport({ ...describe(own, exported), entry: own.entry, role: own.isValue ? 'value' : 'type' }),
  );
}

/** Each item or member without a doc comment, with its place in the source. */
export function undocumented(items: readonly Item[]): string[] {
  const gaps = (own: Member, path: string): string[] => [
    ...(own.doc
      ? []
      : [`${relative(ROOT, own.node.getSourceFile().getFilePath())}:${own.node.getStartLineNumber()}: ${path}`]),
    ...own.members.flatMap((inner) => gaps(inner, `${path}.${inner.name}`)),
  ];
  return items.flatMap((item) => gaps(item, item.name));
}
