// Answers that are right but for one small part, and right answers that are awkward to confirm.
import { buildProblem, parseProblem } from '@conelq/model';
import { describe, expect, test } from 'vitest';
import { caseFile } from '../../../test/support/cases.ts';
import { solutionWork } from '../src/families/index.ts';
import { verify } from '../src/index.ts';
import { settled } from '../src/run/options.ts';
import { familyFile } from './events-support.ts';
import { copyOf } from './mutants.ts';
import { solved } from './support.ts';

/** The statuses other than `passed` among the checks whose names match. There must be such checks. */
async function objections(problem: any, answer: any, names: RegExp, seed = 1) {
  const steps = solutionWork(problem, answer, settled({ seed }, [])).steps.filter(({ name }) => names.test(name));
  expect(steps).not.toEqual([]);
  const statuses = new Set<string>();
  for (const step of steps) for (const { status } of await step.run()) statuses.add(status);
  return [...statuses].filter((status) => status !== 'passed');
}

function altered(right: any, method: string, change: (result: any, ...args: any[]) => any) {
  return { ...copyOf(right), [method]: (...args: any[]) => change(right[method](...args), ...args) };
}

const market = { rate: 0.02, drift: [0.08], volatility: [[0.2]] };
const plan = { kind: 'portfolio', horizon: 2, wealth: 100, market };
const stated = (file: object) => ((problem) => [problem, solved(problem)])(buildProblem(file as any));

describe.each([
  ['finite', { ...caseFile('example1-finite'), x0: 3 }],
  ['stationary', { ...caseFile('example1-stationary'), x0: 3 }],
  ['discrete', { ...familyFile('discrete-markov'), x0: 3 }],
  ['stationary, with regimes', { ...familyFile('regimes-jumps-stationary'), x0: 3 }],
])('a %s solution', (_, file) => {
  const [problem, right] = stated(file);
  const control = (isWrong: (t: number, x: number) => boolean) =>
    altered(right, 'control', (u, t, x) => (isWrong(t, x) ? u.map((entry: number) => entry + 1) : u));

  test('is refuted if its control is wrong only today, or only in a narrow band of states', async () => {
    for (const answer of [control((t, x) => t === 0 && x === 3), control((t, x) => t > 0 && x > 3.3 && x < 3.4)])
      expect(await objections(problem, answer, /the control is/)).toEqual(['failed']);
  });

  test('is refuted if the law from its own x0 is wrong', async () => {
    const answer = altered(right, 'stateAt', (law, _t, x0) => ({ ...law, mean: x0 ? law.mean : 2 * law.mean }));
    expect(await objections(problem, answer, /of the state/)).toEqual(['failed']);
  });

  test('leaves unexamined a figure that is hidden, inherited or returned by a method', async () => {
    const hidden = Object.defineProperty(copyOf(right), 'sharpe', { value: 9 });
    const inherited = Object.setPrototypeOf(copyOf(right), { sharpe: () => 9 });
    const returned = altered(right, 'stateAt', (law) => ({ ...law, skewness: 9 }));
    for (const answer of [hidden, inherited, returned])
      expect(await objections(problem, answer, /sharpe|no further figures/)).toEqual(['skipped']);
  });
});

test('multipliers are examined though there are none today', async () => {
  const [problem, right] = stated(caseFile('example1-finite'));
  const answer = altered(right, 'at', ({ positive: { G, K, multipliers }, negative }, t) => ({
    positive: { G, K, ...(t > 0 && { multipliers: multipliers.map(() => -5) }) },
    negative: { G: negative.G, K: negative.K },
  }));
  expect(await objections(problem, answer, /Policy: the multipliers/)).toEqual(['failed']);
});

describe.each([
  ['plan', { ...plan, target: 110 }],
  ['goal plan', { ...plan, goal: 110, rebalance: 2 }],
])('a %s', (_, file) => {
  const [problem, right] = stated(file);

  test("is refuted if holdingsAt is wrong at today's wealth, or names a further asset", async () => {
    const today = altered(right, 'holdingsAt', (held, t, x) => (t === 0 && x === 100 ? { asset1: 1 } : held));
    for (const answer of [today, altered(right, 'holdingsAt', (held) => ({ ...held, Gold: 1 }))])
      expect(await objections(problem, answer, /holdingsAt/)).toEqual(['failed']);
  });

  test('is refuted if wealthAt is wrong only about ruin', async () => {
    const answer = altered(right, 'wealthAt', (law) => ({
      ...copyOf(law),
      probabilityBelow: (level: number) => (level === 0 ? 0.5 : law.probabilityBelow(level)),
    }));
    expect(await objections(problem, answer, /law of wealth through/)).toEqual(['failed']);
  });
});

test('a saved solution needs a figure, and a key beside its result is left unexamined', async () => {
  const problem = { kind: 'lq', horizon: 'infinite', dynamics: { B: [1] }, cost: { R: 1, q: 1 } };
  const saved = { format: 'conelq-solution', version: 1, problem, result: { positive: { G: 1 } } };
  await expect(verify({ ...saved, result: { kind: 'lq' } } as any)).rejects.toThrow(/figures of solve's result/);
  const { unexamined } = await verify({ ...saved, value: 9 } as any, { suites: ['figures'] });
  expect(unexamined).toContain('value, beside the result');
});

test('the tails of a plan with scenarios are refuted if they are wrong on any one of its few steps', async () => {
  const [problem, right] = stated(familyFile('li-ng'));
  const answer = altered(right, 'wealthAt', (law, t) => (t === 1 ? { ...copyOf(law), quantile: () => 99 } : law));
  expect(await objections(problem, answer, /tails of wealth/)).toEqual(['failed']);
});

test('simulated tails follow a pulse in the drift, in the plan and in the verifier', async () => {
  const drift = { times: [0, 1, 1.001, 1.002], values: [[0.02], [0.02], [10], [0.02]], interpolation: 'linear' };
  const jumps = [{ rate: 1e-9, returns: [-0.1] }];
  const [problem, right] = stated({ ...plan, target: 120, market: { ...market, drift, jumps } });
  // With so few jumps the law is lognormal, and the plan without them has it exactly.
  const [, exact] = stated({ ...plan, target: 120, market: { ...market, drift } });
  expect(exact.wealthAt(2).probabilityBelow(right.terminalWealth.median)).toBeCloseTo(0.5, 1.5);
  expect(await objections(problem, right, /Figure: terminalWealth/)).toEqual([]);
});

describe('a right answer passes', () => {
  const lq = { kind: 'lq', horizon: 1, cost: { R: 1, qT: 1 } };

  test.each([
    ['falls to zero', { dynamics: { B: ['1 - t'] } }],
    ['steps', { dynamics: { B: (t: number) => [1 + Math.floor(t)] } }],
    ['falls to zero, with jumps', { dynamics: { B: ['1 - t'] }, jumps: [{ rate: 1, E: -0.2 }] }],
  ])('if a coefficient %s at the horizon', async (_, parts) => {
    const problem = await parseProblem({ ...lq, ...parts } as any);
    const right = solved(problem);
    expect(await objections(problem, right, /KKT|duality/)).toEqual([]);
    const wrong = altered(right, 'at', (gains, t) => (t < 1 ? gains : { ...gains, positive: { G: 1, K: [0.1] } }));
    expect(await objections(problem, wrong, /KKT|duality/)).toContain('failed');
  });

  test('if a holding starts from zero, where rounding decides whether its bound binds', async () => {
    const varying = { ...market, rate: 0.03, drift: ['0.03 + 0.05*sin(t)'] };
    const problem = await parseProblem({
      ...plan,
      horizon: 10,
      target: 150,
      market: varying,
      constraints: { longOnly: true },
    } as any);
    expect(await objections(problem, solved(problem), /binding/)).toEqual([]);
  });

  test('just after its first holding starts, while the deviation is tiny', async () => {
    const drift = ['0.05*max(0, 2*t - 0.5)', -0.01];
    const problem = await parseProblem({
      ...{ ...plan, horizon: 0.5, target: 105, constraints: { longOnly: true, maxShare: 0.7 } },
      market: {
        rate: 0,
        drift,
        covariance: [
          [0.04, 0.01],
          [0.01, 0.025],
        ],
      },
    } as any);
    expect(await objections(problem, solved(problem), /law of wealth through/, 49)).toEqual([]);
  });

  test('for a saver under a cap who starts with nothing', async () => {
    const [problem, right] = stated({
      ...{ ...plan, horizon: 20, wealth: 0, contribution: 10_000, target: 322_419 },
      market: { rate: 0.03, drift: [0.0682], volatility: [[0.306]] },
      constraints: { longOnly: true, maxLeverage: 1 },
    });
    expect(await objections(problem, right, /law of wealth through|gridError/)).toEqual([]);
    // All is in stocks at first, and then wealth has these moments exactly.
    const [t, mu, square] = [0.5, 0.0682, 2 * 0.0682 + 0.306 ** 2];
    const mean = (1e4 * Math.expm1(mu * t)) / mu;
    const second =
      (2e8 / mu) * ((Math.exp(square * t) - Math.exp(mu * t)) / (square - mu) - Math.expm1(square * t) / square);
    const law = right.wealthAt(t);
    expect(law.std / Math.sqrt(second - mean ** 2)).toBeCloseTo(1, 3);
    expect(law.quantile(0.05)).toBeGreaterThan(mean - 1.645 * law.std);
    expect(law.quantile(0.5)).toBeGreaterThan(mean - 0.1 * law.std);
  });

  test("if the verifier's two first grids agree by chance on a quantile", async () => {
    const [problem, right] = stated({
      ...{ ...plan, horizon: 10, target: 185.19, contribution: { times: [0, 0.1], values: [2, 1.86] } },
      market: { rate: 0.04, drift: [0.05], volatility: [[0.33, 0.12, 0.04]] },
      constraints: { longOnly: true, maxLeverage: 1.63 },
    });
    expect(await objections(problem, right, /Figure: terminalWealth/)).toEqual([]);
  });
});
