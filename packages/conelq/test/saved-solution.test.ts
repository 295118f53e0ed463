import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { caseFile } from '../../../test/support/cases.ts';
import { mismatches } from '../../../test/support/compare.ts';
import { loadSolution, lq, parseProblem, saveSolution, solve } from '../src/index.ts';

const saved = async (name: string): Promise<any> => saveSolution(solve(await parseProblem(caseFile(name))));

describe('a saved solution', () => {
  it('reloads a DSL model to the same controls', async () => {
    const problem = lq()
      .controls('a', 'b')
      .dynamics({ A: { times: [0, 0.5], values: [1, -1] }, B: [1, -2], D: [[1], [0.3]] })
      .cost({ R: 1, q: 2, qT: 1 })
      .bounds([-Infinity, 0], 0.4)
      .subjectTo(({ total, absX }) => total.atLeast(absX.times(-0.2)))
      .horizon(1)
      .build();
    const solution = solve(problem);
    const reloaded = await loadSolution(JSON.stringify(saveSolution(solution)));
    for (const [t, x] of [
      [0, 1],
      [0.5, -3],
      [0.77, 2],
      [1, -1],
    ]) {
      expect(reloaded.control(t, x)).toEqual(solution.control(t, x).map((u) => expect.closeTo(u, 13)));
    }
  });

  // These files were written by version 1 of the format. They are never regenerated: users have files like them.
  const STORED = join(import.meta.dirname, 'fixtures/version-1');

  it.each(readdirSync(STORED))('opens the stored %s', async (name) => {
    const bytes = readFileSync(join(STORED, name));
    const { problem, result } = JSON.parse(bytes.toString());
    const { positive, negative, lambda, holdings } = result;
    const kept = lambda
      ? { lambda, holdings }
      : { positive: { G: positive.G, K: positive.K }, negative: { G: negative.G } };
    expect(mismatches(await loadSolution(bytes), kept, problem)).toEqual([]);
  });

  it('opens when a negligible deviation has other digits, as it may in another release', async () => {
    const file = caseFile('three-assets');
    const stored: any = saveSolution(solve(await parseProblem({ ...file, horizon: 1000, target: 1e20 })));
    expect(stored.result.terminalWealth.std).toBeLessThan(1e3);
    stored.result.terminalWealth.std *= 2;
    expect(await loadSolution(stored)).toMatchObject({ lambda: stored.result.lambda });
  });

  it.each([
    ['UNSUPPORTED_VERSION', (file: any) => (file.version = 2)],
    ['MISSING_FIELD', (file: any) => delete file.problem],
    ['MISSING_FIELD', (file: any) => delete file.result],
    ['INVALID_VALUE', (file: any) => (file.problem.target = 131)],
    ['INVALID_VALUE', (file: any) => (file.result.lambda = 189.78)],
  ])('is refused with %s when it was changed', async (code, change) => {
    const file = await saved('example2');
    change(file);
    await expect(loadSolution(file)).rejects.toMatchObject({ code });
  });
});

it('a plan that release 0.1.0 saved after missing a pulse opens, with the right figures and a warning', async () => {
  const market = { rate: 0, drift: [0.05], volatility: [[0.2]] };
  const contribution = '36500*max(0, 1-365*abs(t-12))';
  const plan: any = await loadSolution({
    format: 'conelq-solution',
    version: 1,
    problem: { version: 1, kind: 'portfolio', horizon: 30, wealth: 100, target: 600, contribution, market },
    result: { lambda: 690.5662708924439, terminalWealth: { mean: 600, std: 212.7983445570521 } },
  });
  expect(plan.terminalWealth.std).toBeCloseTo(170.24, 2);
  expect(plan.problem.warnings).toEqual([expect.stringMatching(/lambda is 690.566271.*missed a short pulse/)]);
});

it('solve names the remedy when it is given something other than a problem', () => {
  expect(() => solve(caseFile('example2'))).toThrow('await parseProblem(content)');
});
