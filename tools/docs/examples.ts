import { parseProblem, type Problem } from '@conelq/api';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { ROOT } from './root.ts';

/** The problem in a file of examples/, with some of its top-level keys replaced. */
export async function example<Kind extends Problem>(name: string, changes: object = {}): Promise<Kind> {
  const content = parse(readFileSync(join(ROOT, 'examples', `${name}.yaml`), 'utf8')) as object;
  return (await parseProblem({ ...content, ...changes })) as Kind;
}
