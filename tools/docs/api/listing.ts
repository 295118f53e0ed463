import { Node, SyntaxKind, type PropertyDeclaration } from 'ts-morph';
import { formatted, MARK, paragraphs, type Generated } from '../markdown.ts';
import type { Entry } from '../sources.ts';
import { byName, exportsOf } from './exports.ts';
import { inferred, isPrivate, nameOf, parameterName, print, readsValue, target } from './syntax.ts';

const NO_PART_OF_A_SIGNATURE = [SyntaxKind.ExportKeyword, SyntaxKind.AsyncKeyword, SyntaxKind.OverrideKeyword];

/** A declaration as a caller sees it. `reach` is told of each named type that it uses. */
function signature(declaration: Node, isValue: boolean, reach: (type: Node) => void): string {
  const typeOf = (node: Node): string => {
    const written = Node.isTyped(node) && node.getTypeNode();
    return written ? print(written, replace) : inferred(node.getType(), node);
  };

  function property(node: PropertyDeclaration): string {
    const modifiers = node.getModifiers().map((modifier) => print(modifier, replace));
    return `${modifiers.join(' ')} ${node.getName()}${node.hasQuestionToken() ? '?' : ''}: ${typeOf(node)};`;
  }

  function replace(node: Node): string | undefined {
    if (NO_PART_OF_A_SIGNATURE.includes(node.getKind()) || isPrivate(node)) return '';
    if (Node.isConstructorDeclaration(node) && !isValue) return '';
    if (Node.isBlock(node)) return ';';
    if (Node.isVariableDeclaration(node)) return `const ${node.getName()}: ${typeOf(node)};`;
    if (Node.isParameterDeclaration(node)) return `${parameterName(node)}: ${typeOf(node)}`;
    if (Node.isPropertyDeclaration(node)) return property(node);
    if (readsValue(node)) return inferred(node.getType(), node);
    const used = target(node);
    if (used && !Node.isTypeParameterDeclaration(used)) reach(used);
    return undefined;
  }

  return print(declaration, replace);
}

/** Every export's signature and every type that one can reach, without comments and in an order of their own. */
export async function apiListing(entries: readonly Entry[]): Promise<Generated> {
  const reached = new Set<Node>();
  const exported = new Set<Node>();
  const sections = entries.flatMap((entry) => [
    `// ${entry.name}`,
    ...exportsOf(entry).flatMap(({ name, nodes, isValue }) =>
      nodes.map((node) => {
        exported.add(node);
        const text = signature(node, isValue, (type) => reached.add(type));
        const remarks = [
          ...(name === nameOf(node) ? [] : [`// Exported as ${name}.\n`]),
          ...(Node.isClassDeclaration(node) && !isValue ? ['// Exported as a type.\n'] : []),
        ];
        return `${remarks.join('')}export declare ${text}`;
      }),
    ),
  ]);
  const supporting = [];
  // A set's loop also visits what is added during it.
  for (const node of reached) {
    if (exported.has(node)) continue;
    supporting.push({ name: nameOf(node), text: signature(node, false, (type) => reached.add(type)) });
  }
  const sorted = supporting.sort((a, b) => byName(a, b) || a.text.localeCompare(b.text, 'en'));
  const reachable = ['// Reachable from the exports', ...sorted.map(({ text }) => `declare ${text}`)];
  const text = paragraphs(`// ${MARK}`, ...sections, ...reachable);
  return { path: 'tools/docs/public-api.txt', text: await formatted(text, 'typescript') };
}
