import { ERROR_CODES, grouped, LIMITS } from '@conelq/model';
import { MARKET_LIMITS } from '@conelq/market';
import { SyntaxKind, type Project } from 'ts-morph';
import { docOf } from '../api/syntax.ts';
import { code, paragraphs, prose, referencePage, table, template, type Generated } from '../markdown.ts';

const MEGABYTE = 2 ** 20;

/** A table of limits, each described by its doc comment in the source. */
function limitTable(project: Project, folder: string, name: string, limits: Readonly<Record<string, number>>): string {
  const files = project.getSourceFiles().filter((file) => file.getFilePath().includes(`/packages/${folder}/src/`));
  const [declaration] = files.flatMap((file) => file.getVariableDeclaration(name) ?? []);
  const literal = declaration.getFirstDescendantByKindOrThrow(SyntaxKind.ObjectLiteralExpression);
  const rows = Object.entries(limits).map(([key, limit]) => {
    const doc = docOf(literal.getPropertyOrThrow(key));
    if (!doc) throw new Error(`${name}.${key} needs a doc comment, for the page of errors and limits.`);
    return [prose(doc), /bytes$/i.test(key) ? `${grouped(limit / MEGABYTE)} MB` : grouped(limit)];
  });
  return table(['Quantity', 'At most'], rows);
}

/** The error codes, listed under the command's exit code for them. */
function codeLists(): string {
  const codes = Object.entries(ERROR_CODES);
  const lists = [...new Set(codes.map(([, { exit }]) => exit))].flatMap((status) => {
    const own = codes.filter(([, { exit }]) => exit === status);
    return [
      `With exit code ${status}:`,
      own.map(([name, { meaning }]) => `- ${code(name)}: ${prose(meaning)}`).join('\n'),
    ];
  });
  return paragraphs(...lists);
}

export function errorsPage(project: Project): Promise<Generated> {
  const values = {
    codes: codeLists(),
    limits: limitTable(project, 'model', 'LIMITS', LIMITS),
    marketLimits: limitTable(project, 'market', 'MARKET_LIMITS', MARKET_LIMITS),
  };
  return referencePage('errors', template('errors', values));
}
