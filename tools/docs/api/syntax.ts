import { Node, SyntaxKind, ts, TypeFormatFlags, type ParameterDeclaration, type Type } from 'ts-morph';

/** A node's text on one line, without comments. Where `replace` returns text, that stands in for a node. */
export function print(node: Node, replace: (node: Node) => string | undefined): string {
  const visit = (own: Node): string => {
    if (Node.isJSDoc(own)) return '';
    const inner = (): string => (own.getChildCount() ? own.getChildren().map(visit).join('') : spaced(own.getText()));
    const spaced = (text: string): string => (own.getStart() > own.getPos() ? ` ${text}` : text);
    const replaced = replace(own);
    return replaced === undefined ? inner() : spaced(replaced);
  };
  return visit(node)
    .replace(/ +/g, ' ')
    .replace(/(?<=[(<]) |,? (?=[)>])|;(?= \})/g, '')
    .replace(/(^ ?|[:=(<] ?)\| /g, '$1')
    .trim();
}

/** A type as the compiler works it out. Its order for a union depends on what it has seen before, so this sorts. */
export function inferred(type: Type, at: Node): string {
  const text = (own: Type): string => own.getText(at, TypeFormatFlags.NoTruncation | TypeFormatFlags.InTypeAlias);
  const union = type.isUnion() && !type.isBoolean() ? type.getUnionTypes() : [type];
  return union.map(text).sort().join(' | ').replaceAll('"', "'");
}

/** Whether a type is written in terms of a value, as `keyof typeof CODES` is, so that its text hides what it is. */
export function readsValue(node: Node): boolean {
  if (Node.isIndexedAccessTypeNode(node)) return readsValue(node.getObjectTypeNode());
  if (Node.isParenthesizedTypeNode(node) || Node.isTypeOperatorTypeNode(node)) return readsValue(node.getTypeNode());
  return Node.isTypeQuery(node);
}

/** The name in a use of a named type: a reference, or an entry of `extends`. */
function usedName(node: Node): Node | undefined {
  if (Node.isExpressionWithTypeArguments(node)) return node.getExpression();
  if (Node.isImportTypeNode(node)) return node.getQualifier();
  return Node.isTypeReference(node) ? node.getTypeName() : undefined;
}

/** The project's own declaration, or type parameter, that a use of a named type stands for. */
export function target(node: Node): Node | undefined {
  const symbol = usedName(node)?.getSymbol();
  const [declaration] = (symbol?.getAliasedSymbol() ?? symbol)?.getDeclarations() ?? [];
  return declaration?.getSourceFile().isInNodeModules() ? undefined : declaration;
}

export function isPrivate(node: Node): boolean {
  if (Node.isModifierable(node) && node.hasModifier(SyntaxKind.PrivateKeyword)) return true;
  return Node.isPropertyDeclaration(node) && node.getName().startsWith('#');
}

export function nameOf(node: Node): string {
  return ts.getNameOfDeclaration(node.compilerNode as ts.Declaration)?.getText() ?? 'constructor';
}

/** `name`, `name?` or `...name`. A parameter that is taken apart is called `options`. */
export function parameterName(node: ParameterDeclaration): string {
  const name = Node.isIdentifier(node.getNameNode()) ? node.getName() : 'options';
  if (node.isRestParameter()) return `...${name}`;
  return node.isOptional() ? `${name}?` : name;
}

function docsOf(node: Node): ts.JSDoc[] {
  return ts.getJSDocCommentsAndTags(node.compilerNode).filter(ts.isJSDoc);
}

/** The doc comment's text, or an empty string. */
export function docOf(node: Node): string {
  return (ts.getTextOfJSDocComment(docsOf(node).at(-1)?.comment) ?? '').trim();
}

export function isInternal(node: Node): boolean {
  return docsOf(node).some(({ tags }) => tags?.some(({ tagName }) => tagName.text === 'internal'));
}
