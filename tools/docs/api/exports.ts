import { Node } from 'ts-morph';
import type { Entry } from '../sources.ts';

export interface Export {
  readonly name: string;
  /** The declaration, or each overload. */
  readonly nodes: readonly Node[];
  /** Whether it exists at run time. A class exported as a type does not, so nobody can call its constructor. */
  readonly isValue: boolean;
}

const isImplementation = (node: Node): boolean =>
  Node.isFunctionDeclaration(node) && node.hasBody() && node.getOverloads().length > 0;

/** What an entry exports, in alphabetical order. */
export function exportsOf({ file }: Entry): Export[] {
  const values = file.getSymbolOrThrow().getTypeAtLocation(file).getProperties();
  return [...file.getExportedDeclarations()]
    .map(([name, nodes]) => ({
      name,
      nodes: nodes.filter((node) => !isImplementation(node)),
      isValue: values.some((value) => value.getName() === name),
    }))
    .sort(byName);
}

export function byName(a: { name: string }, b: { name: string }): number {
  return a.name.localeCompare(b.name, 'en');
}
