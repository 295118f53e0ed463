import { ERROR_CODES, grouped, LIMITS } from '@conelq/model';
import { MARKET_LIMITS } from '@conelq/market';
import { SyntaxKind, type Project } from 'ts-morph';
import { docOf } from '../api/syntax.ts';
import { code, prose, referencePage, table, template, type Generated } from '../markdown.ts';

const MEGABYTE = 2 ** 20;

/** A table of limits, each described by its doc comment in the source. */
function limitTable(project: Project, name: string, limits: Readonly<Record<string, number>>): string {
  const [declaration] = project.getSourceFiles().flatMap((file) => file.getVariableDeclaration(name) ?? []);
  const literal = declaration.getFirstDescendantByKindOrThrow(SyntaxKind.ObjectLiteralExpression);
  const rows = Object.entries(limits).map(([key, limit]) => {
    const doc = docOf(literal.getPropertyOrThrow(key));
    if (!doc) throw new Error(`${name}.${key} needs a doc comment, for the page of errors and limits.`);
    return [prose(doc), /bytes$/i.test(key) ? `${grouped(limit / MEGABYTE)} MB` : grouped(limit)];
  });
  return table(['Quantity', 'At most'], rows);
}

export function errorsPage(project: Project): Promise<Generated> {
  const rows = Object.entries(ERROR_CODES).map(([name, { exit, meaning }]) => [code(name), `${exit}`, prose(meaning)]);
  const values = {
    codes: table(['Code', 'Exit', 'Meaning'], rows),
    limits: limitTable(project, 'LIMITS', LIMITS),
    marketLimits: limitTable(project, 'MARKET_LIMITS', MARKET_LIMITS),
  };
  return referencePage('errors', template('errors', values));
}
