import { buildProblem, parseProblem } from '@conelq/model';
import { describe, expect, test } from 'vitest';
import { eventModels, PROOFS, QUICK_SUITES, verify, verifyRandomModels } from '../src/index.ts';
import { prove } from '../src/symbolic/prove.ts';
import { checksNamed, failures, familyFile, HALF_SOLVABLE, REGIME_PLAN, replaced } from './events-support.ts';
import { checkOf, misread, named, solved } from './support.ts';

const suites = [...QUICK_SUITES, 'direct'] as const;
const problemOf = (file: any): any => buildProblem(file);
const OPTIMAL = /^(HJB|KKT|Optimality|Stability)/;

async function expectVerified(problem: any) {
  const result = await verify(problem, { suites });
  expect([...named(result, 'failed'), ...result.unexamined]).toEqual([]);
  expect(result.verdict).toBe('verified');
  return result;
}

describe('right answers with events are verified', () => {
  test.each([
    'discrete',
    'discrete-markov',
    'discrete-stationary',
    'discrete-two-regimes',
    'discrete-no-stationary-solution',
    'regimes-jumps-stationary',
    'li-ng',
  ])('%s', async (name) => {
    const { countsOf } = await expectVerified(problemOf(familyFile(name)));
    expect(countsOf.answer.passed).toBeGreaterThan(4);
  });

  test('a plan with jumps in continuous time, with its outlook', async () => {
    const file = familyFile('sepp-long-only');
    const result = await expectVerified(
      problemOf({ ...file, horizon: 2, target: 110, market: { ...file.market, driftError: 1e-4 } }),
    );
    expect(checkOf(result, 'Figure: outlook, by simulation').status).toBe('passed');
  });

  test('an indefinite cost', async () => {
    const answer = solved(familyFile('indefinite'));
    const checks = await checksNamed(answer.problem, answer, /^(KKT|Optimality)/);
    expect(checks.map(({ status }) => status)).toEqual(Array(6).fill('passed'));
  });

  test('a plan that cash alone meets', () => expectVerified(problemOf({ ...REGIME_PLAN, target: 110 })));

  test('a plan for a given λ, under inflation and data that changes with the step', async () => {
    const market = { ...REGIME_PLAN.market, inflation: 0.01, rate: '0.02 + 0.002*t' };
    const penalty = { times: [0, 4], values: [0.002, [0.001, 0.004]], interpolation: 'linear' };
    await expectVerified(await parseProblem({ ...REGIME_PLAN, target: undefined, lambda: 200, market, penalty }));
  });

  test('gains that must keep out of a branch without a solution', async () => {
    const answer = solved(HALF_SOLVABLE);
    // Below zero in `wild`, the growth rate 2(A - K) is least at the upper bound of K.
    expect(answer.regimes.wild.negative.minGrowthRate).toBeCloseTo(2 * (0.5 - 0.2), 9);
    expect(answer.positive.K[0]).toBeCloseTo(0.5, 12);
    await expectVerified(answer.problem);
  });

  test('the simulation crosses zero', async () => {
    const answer = solved(familyFile('regimes-jumps-stationary'));
    const [{ status, detail }] = await checksNamed(answer.problem, answer, /^Simulation/);
    expect(status).toBe('passed');
    expect(detail).toMatch(/crossed zero [1-9][\d,]{2,} times/);
    const wrong = misread(answer.problem, (file) => (file.regimes.storm.cost.q = 6));
    expect(await failures(answer.problem, wrong, /^Simulation/)).toHaveLength(1);
  });

  test.each([
    [{ horizon: 'infinite' }, 12],
    [{ horizon: 'finite', time: 'discrete', kind: 'lq' }, 8],
  ] as const)('random models of %o', async (options, models) => {
    const result = await verifyRandomModels({ generator: eventModels(options), models, suites: QUICK_SUITES });
    expect(named(result, 'failed')).toEqual([]);
    expect(result).toMatchObject({ models, inconclusiveModels: 0 });
  });
});

describe('wrong answers with events are refuted', () => {
  /** An answer whose one branch in one regime has gone through `change` between two times. */
  const spoiled = (answer: any, from: number, to: number, change: (gain: any) => object) => ({
    at(t: number) {
      const sample = answer.at(t);
      if (t < from || t > to) return sample;
      const { calm, storm } = sample.regimes;
      return {
        ...sample,
        regimes: { storm, calm: { ...calm, negative: { ...calm.negative, ...change(calm.negative) } } },
      };
    },
  });

  test.each([0, 0.713, 1.99])(
    'a gain that is a hundredth off, for a two-hundredth of the horizon from %s',
    async (from) => {
      const answer = solved(familyFile('regimes'));
      const inK = spoiled(answer, from, from + 0.01, ({ K }) => ({ K: K.map((entry: number) => 0.99 * entry) }));
      expect(await failures(answer.problem, inK, /^KKT/)).not.toEqual([]);
    },
  );

  test('the same error in G', async () => {
    const answer = solved(familyFile('regimes'));
    const inG = spoiled(answer, 0.713, 0.723, ({ G }) => ({ G: 1.01 * G }));
    expect(await failures(answer.problem, inG, /policy costs V|HJB: residual/)).toHaveLength(2);
  });

  test.each<[string, string, (file: any) => void]>([
    ['a row 10% too tight', 'discrete', (file) => (file.constraints.lower *= 0.9)],
    ["a scenario's next regime", 'discrete-markov', (file) => delete file.regimes.up.scenarios[1].next],
    ['a chance of switching', 'discrete-markov', (file) => (file.regimes.down.switchTo.up = 0.303)],
    ['the discount', 'discrete-two-regimes', (file) => (file.discount *= 1.01)],
    ['the rate of a jump', 'regimes-jumps-stationary', (file) => (file.jumps[0].rate *= 1.01)],
    ["a regime's own constraints", 'regimes-jumps-stationary', (file) => delete file.regimes.storm.constraints],
    ['a return', 'li-ng', (file) => (file.market.scenarios[2].returns[1] *= 1.01)],
  ])('a solver that misreads %s', async (_, name, edit) => {
    const problem = problemOf(familyFile(name));
    expect(await failures(problem, misread(problem, edit), OPTIMAL)).not.toEqual([]);
  });

  test('a root of the equation that does not stabilise', async () => {
    const problem = problemOf({
      kind: 'lq',
      horizon: 'infinite',
      discount: 0.5,
      dynamics: { A: 1, B: [1] },
      cost: { R: 1 },
    });
    const idle = { G: 0, K: [0] };
    const found = await failures(problem, { positive: idle, negative: idle }, OPTIMAL);
    expect(found).toContain('Stability: the Perron root of the closed loop');
    expect(found).not.toContain('HJB: residual');
  });

  test('a false claim that no solution exists', async () => {
    const none = { exists: false };
    const problem = problemOf(familyFile('discrete-stationary'));
    expect(await failures(problem, { positive: none, negative: none }, OPTIMAL)).toEqual([
      'Stability: no gain stabilises a branch without a solution',
    ]);
  });

  test('gains that let a jump land where there is no solution', async () => {
    const answer = solved(HALF_SOLVABLE);
    const positive = { ...answer.positive, K: [0.49] };
    const wrong = replaced(answer, {
      positive,
      regimes: { ...answer.regimes, safe: { ...answer.regimes.safe, positive } },
    });
    expect(await failures(answer.problem, wrong, /^(KKT: feas|Stability)/)).toHaveLength(2);
  });

  test('the maximum of an indefinite cost, which meets the KKT conditions too', async () => {
    const file = { kind: 'lq', time: 'discrete', horizon: 1, indefinite: true, scenarios: [{ A: 1, B: [1] }] };
    const problem = problemOf({ ...file, cost: { R: -2, qT: 1 } });
    const at = (t: number) => ({ positive: { G: 2 - t, K: [1 - t] }, negative: { G: 2 - t, K: [t - 1] } });
    expect(await failures(problem, { at }, OPTIMAL)).toEqual(['Optimality: Ω stays definite under an indefinite cost']);
  });
});

describe('a candidate with events', () => {
  test("takes the published figures of Li and Ng, and another simulation's tails", async () => {
    const answer = solved(familyFile('li-ng'));
    const { probabilityBelowTarget } = answer.terminalWealth;
    const verdictOn = async (chance: number) => {
      const terminalWealth = { mean: 10.1043, std: Math.sqrt(2.2336), probabilityBelowTarget: chance };
      return (await verify(answer.problem, { candidate: { terminalWealth }, tolerance: 1e-4 })).verdict;
    };
    expect(await verdictOn(probabilityBelowTarget + 0.003)).toBe('verified');
    expect(await verdictOn(probabilityBelowTarget + 0.04)).toBe('refuted');
  });

  test('is inconclusive where no check knows a key', async () => {
    const candidate = { benchmarks: { constantMix: { std: 1 } } };
    expect(await verify(problemOf(familyFile('li-ng')), { candidate })).toMatchObject({
      verdict: 'inconclusive',
      unexamined: ['benchmarks'],
    });
  });
});

test('separation with events is proved apart from the answer, in both kinds of time', async () => {
  const { checks, countsOf } = await verify(problemOf(familyFile('discrete')));
  expect(countsOf.theorems).toEqual({ passed: 2, failed: 0, skipped: 0 });
  expect(checks.filter(({ method }) => method === 'proof').map(({ name }) => name)).toEqual([
    'Proof: separation with jumps and regimes',
    'Proof: separation in discrete time',
  ]);
  // Taking the G before an event for the G after it is the slip that the last step of each must catch.
  for (const proof of PROOFS.filter(({ topic }) => topic === 'events')) {
    const last: any = proof.steps.at(-1);
    const equations = (sizes: any) => last.equations(sizes).map(([a, b]: string[]) => [a, b.replaceAll('Gnext', 'G')]);
    expect(prove({ ...proof, steps: [{ ...last, equations }] }, { n: 1, m: 1, k: 1 }).status).toBe('failed');
  }
});
