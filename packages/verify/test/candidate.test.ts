import { parseProblem } from '@conelq/model';
import { solvePortfolio } from '@conelq/portfolio';
import { solveFinite, solveStationary } from '@conelq/solver';
import { expect, test } from 'vitest';
import { CASE_NAMES, caseExpected, caseFile } from '../../../test/support/cases.ts';
import { assertPassed, verify } from '../src/index.ts';
import { caseProblem, checkOf, named } from './support.ts';

const SOLVERS: any = { finite: solveFinite, stationary: solveStationary, cone: solvePortfolio };

const check = (name: string, candidate: any, tolerance?: number) => verify(caseProblem(name), { candidate, tolerance });

/** Every figure made wrong by 1%. Times stay as they are. */
const spoilt = (result: object) =>
  JSON.parse(JSON.stringify(result), (key, value) => {
    if (typeof value === 'boolean') return !value;
    if (key === 'binding' && Array.isArray(value)) return value.slice(1);
    return typeof value === 'number' && !['t', 'horizon'].includes(key)
      ? value * 1.01 + (key === 'G' ? 0 : 0.01)
      : value;
  });

test.each(CASE_NAMES)("SciPy's figures for %s pass, and none is skipped", async (name) => {
  const verification = await verify(await parseProblem(caseFile(name)), { candidate: caseExpected(name) });
  assertPassed(verification);
  expect(named(verification, 'skipped')).toEqual([]);
});

test.each(['example1-finite', 'one-branch-only', 'example2'])(
  'each figure of solve for %s passes, and fails once it is spoilt',
  async (name) => {
    const problem = caseProblem(name);
    const options = problem.horizon === 'infinite' ? {} : { at: [problem.horizon / 3] };
    const result = SOLVERS[problem.family](problem, options);
    const [right, wrong] = [await check(name, result), await check(name, spoilt(result))];
    assertPassed(right);
    expect(named(wrong, 'failed')).toEqual(named(right, 'passed'));
    expect(right.verdict).toBe('verified');
  },
);

test("Example 1's printed figures pass at 1e-3, and not at the default", async () => {
  const printed = {
    positive: { G: 0.7191, K: [0.3815, 0.2032, -0.2] },
    negative: { G: 1.2032, K: [-0.2, -0.2, 0.1689] },
  };
  expect((await check('example1-stationary', printed, 1e-3)).counts).toEqual({ passed: 4, failed: 0, skipped: 0 });
  expect((await check('example1-stationary', printed)).counts).toEqual({ passed: 0, failed: 4, skipped: 0 });
});

test.each([
  [{ G: 0.7191 }, true],
  [{ K: [0.3815, 0.2032, -0.2] }, true],
  [{ G: 0.7192 }, false],
  [{ K: [0.3815, 0.2, -0.2] }, false],
  [{ exists: false }, false],
])('the failure of %j says whether rounding explains it', async (positive, rounded) => {
  const [{ status, detail }] = (await check('example1-stationary', { positive })).checks;
  expect([status, detail!.includes('right to the digits given')]).toEqual(['failed', rounded]);
});

test('a figure that is exactly zero allows for rounding, and no more', async () => {
  const problem = await parseProblem({ kind: 'lq', horizon: 1, dynamics: { B: [1] }, cost: { R: 1, q: 1 } });
  const atEnd = async (error: number) =>
    (await verify(problem, { candidate: { samples: [{ t: 1, positive: { G: error, K: [error] } }] } })).counts;
  expect([await atEnd(1e-15), await atEnd(1e-4)]).toMatchObject([{ passed: 2 }, { failed: 2 }]);
});

test("Example 2's λ fails, with the mean that it gives", async () => {
  expect(checkOf(await check('example2', { lambda: 189.78 }, 1e-3), 'Candidate: lambda')).toMatchObject({
    status: 'failed',
    claimed: 189.78,
    computed: expect.closeTo(148.270121347, 6),
    detail: expect.stringContaining('a mean of 154.74'),
  });
});

test('a figure that no right answer has fails', async () => {
  const verification = await check('one-branch-only', { positive: { G: 1 }, negative: { minGrowthRate: 1 } });
  expect(verification.checks.map(({ status, detail }) => `${status}: ${detail}`)).toEqual([
    expect.stringMatching(/^failed: this branch has no solution/),
    expect.stringMatching(/^failed: this branch has a solution/),
  ]);
});

test('holdings may name some of the assets', async () => {
  expect((await check('example2', { holdings: { Gold: 32.5371, Toys: 36.8129 } }, 1e-5)).passed).toBe(true);
  expect((await check('example2', { holdings: { Gold: 36.8129, Toys: 32.5371 } }, 1e-5)).passed).toBe(false);
});

test('a plan of cash alone is recomputed too', async () => {
  const problem = caseProblem('three-assets').withTarget(100_000);
  const verification = await verify(problem, { candidate: solvePortfolio(problem) });
  assertPassed(verification);
  expect(checkOf(verification, 'Candidate: cashOnly').computed).toBe(true);
});

test('a figure that cannot be checked makes a right candidate inconclusive', async () => {
  const problem = await parseProblem({ ...caseFile('example1-finite'), x0: undefined });
  const { G } = caseExpected('example1-finite').positive;
  expect(await verify(problem, { candidate: { positive: { G }, value: 1 } })).toMatchObject({
    verdict: 'inconclusive',
    passed: false,
    unexamined: ['value'],
  });
});

test.each([
  ['example2', { lamda: 148 }, 'UNKNOWN_KEY', 'Did you mean "lambda"'],
  ['example2', { terminalWealth: { variance: 1 } }, 'UNKNOWN_KEY', 'candidate.terminalWealth has the key "variance"'],
  ['example2', { holdings: { Silver: 1 } }, 'UNKNOWN_KEY', 'Silver'],
  ['example2', { constructor: 1 }, 'UNKNOWN_KEY', 'constructor'],
  ['example2', { lambda: '148' }, 'INVALID_VALUE', 'candidate.lambda must be a finite number'],
  ['example2', { lambda: 148, horizon: 10 }, 'INVALID_VALUE', 'another problem'],
  ['example2', { kind: 'portfolio' }, 'MISSING_FIELD', 'no figure to check'],
  ['example1-finite', { positive: { K: [1, 2] } }, 'WRONG_SHAPE', 'has 2 entries, but needs 3'],
  ['example1-finite', { samples: [{ t: 1, positive: { G: 1 } }] }, 'INVALID_VALUE', 'samples[0].t'],
  ['example1-finite', [1], 'INVALID_VALUE', 'must be a map'],
])('for %s, %j is refused', async (name, candidate, code, words) => {
  await expect(check(name, candidate)).rejects.toMatchObject({ code, message: expect.stringContaining(words) });
});

test('a problem without a solution has no right candidate', async () => {
  const unreachable = caseProblem('capped-no-borrowing').withTarget(1e7);
  await expect(verify(unreachable, { candidate: { lambda: 1 } })).rejects.toMatchObject({ code: 'UNREACHABLE_TARGET' });
});
