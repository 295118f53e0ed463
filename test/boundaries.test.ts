import { ESLint } from 'eslint';
import { expect, it } from 'vitest';
import { ROOT } from './support/command.ts';

const linter = new ESLint({ cwd: ROOT });

it.each([
  ['model', "export * from '@conelq/solver';", false],
  ['solver', "export * from '@conelq/model';", true],
  ['solver', "export * from '../../portfolio/src/index.ts';", false],
  ['portfolio', "await import('@conelq/market/estimate');", false],
  ['market', "export * from 'node:fs';", false],
  ['market', "export * from 'fs';", false],
  ['cli', "export * from 'node:fs';", true],
  ['report', "export { solveLq } from '@conelq/solver';", false],
  ['report', "export type { Plan } from '@conelq/portfolio';", true],
  ['docs', "export * from '@conelq/solver';", false],
])('in packages/%s, `%s` is allowed: %s', async (name, code, allowed) => {
  const [{ messages }] = await linter.lintText(code, { filePath: `packages/${name}/src/probe.ts` });
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(allowed ? [] : [expect.stringContaining('no-restricted')]);
});
