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
  ['report', "export type { Estimate } from '@conelq/market';", true],
  ['report', "export { estimate } from '@conelq/market';", false],
  ['numerics', "export * from '@conelq/model';", false],
  ['model', "export { dot } from '@conelq/numerics';", false],
  ['model', "export * from '@conelq/numerics';", false],
  ['model', "export type { Vector } from '@conelq/numerics';", true],
  ['verify', "export { dot } from '@conelq/numerics';", false],
  ['verify', "await import('@conelq/numerics');", false],
  ['verify', "await import('../../numerics/src/index.ts');", false],
  ['verify', "export { growthRate } from '@conelq/solver';", false],
  ['verify', "import * as all from '@conelq/solver'; export { all };", false],
  ['verify', "await import('@conelq/portfolio');", false],
  [
    'verify',
    "import { solvePortfolio, type Plan } from '@conelq/portfolio'; export { solvePortfolio, type Plan };",
    true,
  ],
  ['cli', "export * from '@conelq/api/verify';", true],
  ['cli', "export type { Problem } from '@conelq/model';", false],
  ['cli', "await import('@conelq/market');", false],
  ['docs', "export * from '@conelq/solver';", false],
  ['docs', "export * from '@conelq/api/report';", true],
  ['docs', "export * from '@conelq/api/simulate';", false],
])('in packages/%s, `%s` is allowed: %s', async (name, code, allowed) => {
  const [{ messages }] = await linter.lintText(code, { filePath: `packages/${name}/src/probe.ts` });
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(allowed ? [] : [expect.stringContaining('no-restricted')]);
});
