// Wrong policies, which no file can hold. Each is consistent with itself, as a faulty solver's answer would be.
import { buildProblem, parseProblem } from '@conelq/model';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { caseFile } from '../../../test/support/cases.ts';
import { solutionWork } from '../src/families/index.ts';
import { lqModels, verify, verifyRandomModels } from '../src/index.ts';
import { settled } from '../src/run/options.ts';
import { copyOf } from './mutants.ts';
import { caseProblem, checkOf, largeMarket, mapped, misread, named, solved } from './support.ts';

/** The first check with one of the given words in its name that fails. */
async function firstFailure(problem: any, answer: any, words = /./) {
  for (const step of solutionWork(problem, answer, settled({}, [])).steps.filter(({ name }) => words.test(name))) {
    const failed = (await step.run()).find(({ status }) => status === 'failed');
    if (failed) return failed.detail?.includes('could not be evaluated') ? failed.detail : failed.name;
  }
}

describe('past the size at which quadprog answers', () => {
  test('a 120-asset plan that is honest but not the best is refuted, and the best passes', async () => {
    const problem = buildProblem(largeMarket(120, { constraints: { longOnly: true, maxShare: 0.05 } }) as any);
    const worse = misread(problem, ({ constraints }) => (constraints.maxShare = 0.012));
    expect(await firstFailure(problem, worse, /gap/)).toBe('Optimality: the duality gap');
    expect((await verify(solved(problem), { suites: ['optimality'] })).passed).toBe(true);
  });

  test('doing nothing with 900 controls is refuted, though its cost is truly stated', async () => {
    const B = Array.from({ length: 900 }, (_, i) => Math.sin(i + 1));
    const constraints = { lower: -1, upper: 1 };
    const problem = buildProblem({
      kind: 'lq',
      horizon: 'infinite',
      dynamics: { A: -1, B },
      cost: { R: 1, q: 2 },
      constraints,
    });
    const idle = { G: 1, K: B.map(() => 0) };
    const verification = await verify(problem, {
      solution: { positive: idle, negative: idle },
      suites: ['optimality'],
    });
    expect(named(verification, 'failed')).toContain('Optimality: the duality gap');
    expect(named(verification, 'passed')).toContain('Optimality: the policy costs V');
  });
});

describe('on a finite horizon', () => {
  const problem = caseProblem('example1-finite');
  const right = solved(problem);

  test.each([
    [0.5, 0.04, 0.41],
    [0.01, 0.005, 0.0001],
    [-0.01, 0.005, 0.9949],
  ])('a G that is off by %f on %f of the horizon from %f is refuted', async (error, length, from) => {
    const within = (t: number) => t / problem.horizon >= from && t / problem.horizon <= from + length;
    const answer = mapped(right, ({ G }, t) => ({ G: within(t) ? G * (1 + error) : G }));
    expect(await firstFailure(problem, answer, /costs V/)).toBe('Optimality: the policy costs V');
  });

  test.each([
    [5, 500],
    [-2e-7, -1e-7],
    [1e20, 1e21],
  ])('a control of 1e6 from x = %f to %f is refuted', async (low, high) => {
    const control = (t: number, x: number) => (x > low && x < high ? [1e6, 1e6, 1e6] : right.control(t, x));
    expect(await firstFailure(problem, { at: right.at, control }, /Policy/)).toBe('Policy: the control is |x|·K');
  });

  test('a row that the solver is handed 10% too tight is found from the statement', async () => {
    const data = problem.at(0);
    const tight = { ...data, rows: data.rows.map((row: any) => ({ ...row, limit: 0.9 * row.limit })) };
    const faulty = { ...problem, at: () => tight };
    expect(await firstFailure(faulty, solved(faulty), /KKT/)).toMatch(/^KKT/);
  });
});

test.each([
  ['inflation', { inflation: 0 }],
  ['view', { expect: {} }],
])('a market that reaches the solver without its %s is found from the statement', async (_, dropped) => {
  const file = caseFile('three-assets');
  file.market = { ...file.market, driftError: file.market.covariance, inflation: 0.01, expect: { Stocks: 0.07 } };
  const [stated, built] = [file, { ...file, market: { ...file.market, ...dropped } }].map((one) => buildProblem(one));
  const faulty = { ...stated, at: built.at };
  expect(await firstFailure(stated, solved(stated), /^Problem/)).toBeUndefined();
  expect(await firstFailure(faulty, solved(faulty), /^Problem/)).toBe('Problem: the data is as stated');
});

describe('under a cap', () => {
  const problem = caseProblem('capped-no-borrowing');
  const right = copyOf(solved(problem));
  const holding = (control: (x: number) => number[]) => ({
    ...right,
    control: (_: number, x: number) => control(Math.max(x, 0)),
  });

  test.each([
    ['everything in stocks', () => holding((x) => [x, 0, 0]), /target as its mean/],
    ['nothing', () => holding(() => [0, 0, 0]), /target as its mean/],
    [
      'an invented tail',
      () => ({ ...right, terminalWealth: { ...right.terminalWealth, p05: 1.02 * right.terminalWealth.p05 } }),
      /Figure: terminalWealth/,
    ],
    [
      'the best plan for a cap of 0.9',
      () => misread(problem, ({ constraints }) => (constraints.maxLeverage = 0.9)),
      /less variance$/,
    ],
  ])('a plan with %s is refuted', async (_, answer, check) => {
    expect(await firstFailure(problem, answer(), check)).toMatch(check);
  });
});

describe('an outlook', () => {
  const market = { rate: 0.02, drift: [0.08], volatility: [[0.2]], driftError: 0.02 };
  const problem = buildProblem({ kind: 'portfolio', horizon: 1, wealth: 100, target: 108, contribution: 1, market });
  const right = copyOf(solved(problem));

  test('that takes the drift as known is refuted, though its figures are those of its paths', async () => {
    const { outlook } = misread(problem, (file) => (file.market.driftError = 1e-12));
    expect(await firstFailure(problem, { ...right, outlook }, /outlook/)).toBe('Figure: outlook.outcomes');
  });

  test('from another simulation is held to its sampling error', async () => {
    const verdictOn = async (chance: number) => (await verify(problem, { candidate: { outlook: { chance } } })).verdict;
    const { chance } = right.outlook;
    expect([await verdictOn(chance + 0.003), await verdictOn(chance + 0.05)]).toEqual(['verified', 'refuted']);
  });
});

test('a pulse that a solver steps over is found wherever it lies', async () => {
  const market = { rate: 0, drift: [0.05], volatility: [[0.2]] };
  const file = { kind: 'portfolio', horizon: 30, wealth: 100, target: 600, market };
  const without = solved(file);
  for (const date of [5, 10]) {
    const problem = await parseProblem({ ...file, contribution: `36500*max(0, 1-365*abs(t-${date}))` });
    expect(await firstFailure(problem, solved(problem), /riskFreeWealth|^Portfolio: the (mean|law)/)).toBeUndefined();
    expect(await firstFailure(problem, without, /riskFreeWealth/)).toBe('Figure: riskFreeWealth');
  }
});

test("the host's fast-check settings change nothing, and are left as they were", async () => {
  const options = { models: 6, suites: ['hjb'] as const, generator: lqModels({ horizon: 'infinite' }) };
  const [plain, before] = [await verifyRandomModels(options), fc.readConfigureGlobal()];
  onTestFinished(() => fc.configureGlobal(before));
  const host = { numRuns: 1, interruptAfterTimeLimit: 0, skipAllAfterTimeLimit: 0, timeout: 1, seed: 99 };
  fc.configureGlobal(host);
  expect(await verifyRandomModels(options)).toEqual(plain);
  expect([plain.models, checkOf(plain, 'HJB: residual').models!.passed > 0]).toEqual([6, true]);
  expect(fc.readConfigureGlobal()).toEqual(host);
});

test.each([
  [190_000, 5, 500],
  [190_000, -500, -5],
  [100_000, 5, 500],
])('a plan for %i that holds 1e6 with a wealth from %i to %i is refuted', async (target, low, high) => {
  const problem = caseProblem('three-assets').withTarget(target);
  const right = copyOf(solved(problem));
  const control = (t: number, x: number) => (x > low && x < high ? [1e6, 1e6, 1e6] : right.control(t, x));
  const check = /^Portfolio: (the holdings|cash alone)/;
  expect(await firstFailure(problem, { ...right, control }, check)).toMatch(check);
});

test('a control is not overlooked for being in tiny units', async () => {
  const [B, R] = [1e-15, 1e-30].map((tiny) => Array(80).fill(1).with(0, tiny));
  const problem = buildProblem({ kind: 'lq', horizon: 'infinite', dynamics: { A: -1, B }, cost: { R, q: 1 } });
  const without = misread(problem, ({ dynamics }) => (dynamics.B[0] = 0));
  expect(await firstFailure(problem, solved(problem), /gap/)).toBeUndefined();
  expect(await firstFailure(problem, without, /gap/)).toBe('Optimality: the duality gap');
});
