import { buildProblem, parseProblem } from '@conelq/model';
import { describe, expect, test } from 'vitest';
import { CASE_NAMES, caseFile } from '../../../test/support/cases.ts';
import { assertPassed, QUICK_SUITES, verify } from '../src/index.ts';
import { caseProblem, checkOf, largeMarket, named, solved } from './support.ts';

const quick = { suites: QUICK_SUITES };
const FINITE_DIFFERENCES = 'Finite differences: the HJB grid converges to V';

test.each(CASE_NAMES)('the reference case %s passes', async (name) => {
  const verification = await verify(await parseProblem(caseFile(name)), { suites: [...QUICK_SUITES, 'certificate'] });
  assertPassed(verification);
  for (const { status, residual, tolerance, reason } of verification.checks) {
    if (status === 'passed') expect(residual).toBeLessThanOrEqual(tolerance!);
    else expect(reason).toMatch(/varies with time|Neither branch|V is infinite/);
  }
});

test.each([
  ['a horizon of 1e9', { ...caseFile('example1-finite'), horizon: 1e9 }],
  [
    'a boundary layer 1e-10 wide',
    { kind: 'lq', horizon: 1, dynamics: { A: 1, B: [1] }, cost: { R: 1e-10, q: 1, qT: 1 } },
  ],
  [
    'a cap and contributions that stop',
    { ...caseFile('capped-contributions'), contribution: { times: [0, 5], values: [20_000, 0] } },
  ],
])('a right answer raises no alarm with %s', async (_, file) => {
  const verification = await verify(buildProblem(file), { suites: ['hjb', 'portfolio'] });
  assertPassed(verification);
  expect(named(verification, 'skipped')).toEqual([]);
});

test.each([
  [
    'a growth rate without a lower bound',
    {
      B: [0, 0, -0.01],
      C: [0, -0.02],
      D: [
        [0.53, 0],
        [-0.06, -0.28],
        [-0.98, 0.38],
      ],
    },
    { R: 0.01, q: 0.01 },
  ],
  [
    'a least growth rate of exactly zero',
    {
      B: [0, 0],
      D: [
        [0.3, 0],
        [0, 0.3],
      ],
    },
    { R: [0, 1e-4], S: [0, -1e-4], q: 0.0101 },
  ],
])('a right stationary answer raises no alarm with %s', async (_, dynamics, cost) => {
  const problem = buildProblem({ kind: 'lq', horizon: 'infinite', dynamics, cost });
  assertPassed(await verify(problem, { suites: ['lemmas', 'stability', 'certificate'] }));
  assertPassed(await verify(problem, { candidate: solved(problem) }));
});

test('a gain whose cost is zero to rounding raises no alarm', async () => {
  const dynamics = {
    B: [0, 0.01],
    D: [
      [0.3, 0],
      [0, 0.3],
    ],
  };
  const problem = buildProblem({
    kind: 'lq',
    horizon: 0.05,
    dynamics,
    cost: {
      R: [
        [0.1089, 0.1056],
        [0.1056, 0.1024],
      ],
    },
  });
  const { counts } = await verify(problem, { suites: ['optimality', 'direct'] });
  expect(counts).toMatchObject({ failed: 0, skipped: 0 });
});

test('a plan whose data the checks cannot integrate is skipped, and not failed', async () => {
  const { toJSON, at, ...rest } = caseProblem('three-assets');
  const noisy = {
    ...rest,
    toJSON,
    variation: 'continuous',
    at: (t: number) => ({ ...at(t), rate: Math.sin(1e6 * t) }),
  };
  const { checks } = await verify(noisy, { solution: solved(toJSON()), suites: ['portfolio'] });
  expect(checks).toMatchObject([{ status: 'skipped', reason: expect.stringContaining('steps') }]);
});

describe('data that changes fast', () => {
  const withPulse = (width: number): any => ({
    kind: 'lq',
    horizon: 10,
    dynamics: { B: [1] },
    cost: { R: 1, q: (t: number) => 1 + 1000 * Math.exp(-(((t - 3.3) / width) ** 2)) },
  });

  test('a pulse that the solver sees raises no alarm, and a solver that misses it fails', async () => {
    const problem = buildProblem(withPulse(0.01));
    assertPassed(await verify(problem, { suites: ['lemmas'] }));
    const solution = solved({ ...withPulse(0.01), cost: { R: 1, q: 1 } });
    const missed = await verify(problem, { solution, suites: ['optimality'] });
    expect(named(missed, 'failed')).toContain('Optimality: the policy costs V');
  });

  test('the grid is skipped where it would step over a pulse', async () => {
    const drift = [(t: number) => 0.07 - 0.5 * Math.exp(-(((t - 3.3) / 0.02) ** 2))];
    const market = { rate: 0.02, drift, volatility: [[0.2]] };
    const problem = buildProblem({ kind: 'portfolio', horizon: 10, wealth: 100, target: 200, market });
    const verification = await verify(problem, { suites: ['direct'] });
    assertPassed(verification);
    expect(verification.problem).toBeUndefined();
    expect(checkOf(verification, FINITE_DIFFERENCES).reason).toMatch(/The data changes too fast|breaks in time/);
  });

  test('a simulation shortens its steps at a steep rise', async () => {
    const dynamics = { A: (t: number) => 3 * Math.tanh(1000 * (t - 0.5)), B: [1], D: [[0.5]] };
    const file = { kind: 'lq', horizon: 1, dynamics, cost: { R: 1, q: 1 }, constraints: { upper: 0.2 } };
    const verification = await verify(buildProblem(file), { suites: ['direct'] });
    expect(named(verification, 'passed')).toEqual(['Simulation: the policy costs V']);
  });
});

describe('the checks that assume no theorem', () => {
  test("the grid's error halves with its spacing", async () => {
    const { detail } = checkOf(
      await verify(caseProblem('example1-stationary'), { suites: ['direct'] }),
      FINITE_DIFFERENCES,
    );
    const errors = detail!.match(/0\.\d+/g)!.map(Number);
    expect(errors.length).toBeGreaterThanOrEqual(3);
    errors.slice(1).forEach((error, i) => expect(errors[i] / error).toBeCloseTo(2, 0));
  });

  test('a simulation says when heavy tails make it uninformative', async () => {
    const noisy = buildProblem({ kind: 'lq', horizon: 1, dynamics: { B: [0], C: [3] }, cost: { R: 100, qT: 1 } });
    const { status, reason } = checkOf(await verify(noisy, { suites: ['direct'] }), 'Simulation: the policy costs V');
    expect([status, reason]).toEqual(['skipped', expect.stringContaining('Heavy tails')]);
  });

  test('a capped plan with contributions has its mean and spread confirmed', async () => {
    const { counts } = await verify(caseProblem('capped-contributions'), { suites: ['direct'] });
    expect(counts).toEqual({ passed: 2, failed: 0, skipped: 0 });
  });
});

test('skipped checks are not passes', async () => {
  const verification = await verify(caseProblem('example1-no-stationary-solution'), { suites: ['hjb'] });
  expect(verification).toMatchObject({ passed: false, counts: { passed: 0, failed: 0, skipped: 2 } });
  expect(() => assertPassed(verification)).toThrow('Every check was skipped');
});

test('a solution from elsewhere is not credited with the lemmas of our solver', async () => {
  const problem = caseProblem('example1-finite');
  const verification = await verify(problem, { solution: { at: solved(problem).at }, suites: ['lemmas'] });
  expect(named(verification, 'skipped')).toEqual([
    'Lemma: without constraints, the classical Riccati solution',
    'Lemma: time homogeneity',
  ]);
});

test('a solution of the wrong shape is told the right one', async () => {
  const solution: any = { at: () => ({ G: 1, K: [0, 0, 0] }) };
  const { checks } = await verify(caseProblem('example1-finite'), { solution, suites: ['hjb'] });
  expect(checks[0].detail).toContain('must give { positive: { G, K }');
});

test('the seed fixes the result', async () => {
  const run = (seed: number) => verify(caseProblem('unconstrained'), { suites: ['hjb'], seed });
  expect(await run(7)).toEqual(await run(7));
  expect((await run(8)).checks).not.toEqual((await run(7)).checks);
});

test('progress is reported, and a signal stops the run', async () => {
  const stop = new AbortController();
  const seen: number[] = [];
  const onProgress = (done: number) => seen.push(done) === 2 && stop.abort();
  await expect(verify(caseProblem('three-assets'), { onProgress, signal: stop.signal })).rejects.toMatchObject({
    code: 'CANCELLED',
  });
  expect(seen).toEqual([1, 2]);
});

test.each([
  ['example1-finite', [true, true]],
  ['zero-not-feasible', [false, true]],
  ['no-control-noise', [true, false]],
  ['example1-no-stationary-solution', [false, true]],
  ['three-assets', [true, true, true]],
])("the paper's assumptions are reported for %s, and fail nothing", async (name, holds) => {
  const { assumptions, passed } = await verify(caseProblem(name), quick);
  expect([passed, assumptions!.map((assumption) => assumption.holds)]).toEqual([true, holds]);
});

test('a 48-asset plan passes, and the grid says why it is not solved', async () => {
  const problem = buildProblem(largeMarket(48, { constraints: { longOnly: true, maxShare: 0.1 } }));
  const verification = await verify(problem, { suites: [...QUICK_SUITES, 'direct'] });
  assertPassed(verification);
  expect(named(verification, 'skipped')).toEqual([FINITE_DIFFERENCES]);
  expect(checkOf(verification, FINITE_DIFFERENCES).reason).toContain('at most 6 controls');
});

test.each([
  [{ sutes: ['hjb'] }, 'UNKNOWN_KEY', 'Did you mean "suites"'],
  [{ suites: ['kkt'] }, 'INVALID_VALUE', 'one of separation'],
  [{ suites: [] }, 'INVALID_VALUE', 'at least one suite'],
  [{ suites: ['portfolio'] }, 'UNSUPPORTED', 'no check for this kind of problem'],
  [{ tolerance: 0 }, 'INVALID_VALUE', 'above 0'],
  [{ seed: 0.5 }, 'INVALID_VALUE', 'whole number'],
  [{ solution: {} }, 'INVALID_VALUE', 'a method at(t)'],
  [{ solution: null }, 'INVALID_VALUE', 'a method at(t)'],
  [{ candidate: { value: 1 }, suites: ['hjb'] }, 'UNSUPPORTED', 'both given'],
])('the options %j are refused', async (options: any, code, words) => {
  await expect(verify(caseProblem('example1-finite'), options)).rejects.toMatchObject({
    code,
    message: expect.stringContaining(words),
  });
});

test("a file's content is refused, with the remedy", async () => {
  await expect(verify(caseFile('example1-finite'))).rejects.toThrow('parseProblem');
});

test('a step across a change of the active set raises no alarm when its halves agree by chance', async () => {
  const problem = buildProblem({
    kind: 'lq',
    horizon: 2.24,
    dynamics: {
      A: -1.02,
      B: [0.08, 0.01],
      C: [-0.33, -0.98, -0.99, 0, 0],
      D: [
        [0.52, -0.71, -0.54, 0.47, 0],
        [-0.44, 0.67, -0.99, 0, 0.37],
      ],
    },
    cost: {
      R: [
        [1, 0.81],
        [0.81, 0.6561],
      ],
      S: [0.85, 0.6885],
      q: 0.9525,
      qT: 0,
    },
    constraints: {
      H: [
        [0.91, 0.56],
        [-0.17, 0.43],
        [0, 0],
      ],
      d: [0.0706, 0.0748, 0],
    },
  });
  const { residual } = checkOf(await verify(problem, { seed: 98, suites: ['hjb'] }), 'HJB: residual');
  expect(residual).toBeLessThan(1e-9);
});

test('rounding at the apex of a cone is not taken for a gain that stabilises', async () => {
  const constraints = { H: [[-0.01], [0.21], [0]] };
  const file = { kind: 'lq', horizon: 'infinite', dynamics: { B: [0.91] }, cost: { R: 0.01, q: 0.01 }, constraints };
  const verification = await verify(buildProblem(file), { suites: ['stability'] });
  expect(named(verification, 'passed')).toEqual(['Stability: a solution exists exactly where a gain stabilises']);
});

test('a cost of zero leaves multipliers of zero, which raise no alarm', async () => {
  const jumps = [{ rate: 0.05, E: -0.5, F: [0.01] }];
  const file = {
    kind: 'lq',
    horizon: 0.05,
    dynamics: { B: [0] },
    cost: { R: 0.01 },
    constraints: { H: [[-0.01]] },
    jumps,
  };
  assertPassed(await verify(buildProblem(file), { suites: ['figures'] }));
});
