import { describe, expect, test } from 'vitest';
import { caseFile } from '../../../test/support/cases.ts';
import { assertPassed, type Suite, verify } from '../src/index.ts';
import { copyOf } from './mutants.ts';
import { checkOf, misread, named, solved } from './support.ts';

const market = {
  rate: 0.02,
  assets: ['Stocks', 'Bonds'],
  drift: [0.08, 0.04],
  covariance: [
    [0.04, 0.002],
    [0.002, 0.01],
  ],
};
const saver = { kind: 'portfolio', horizon: 8, rebalance: 4, wealth: 50, contribution: 5, goal: 135, market };
const ALLOWED = 'Goal plan: the holdings are allowed everywhere';
const BEST = 'Goal plan: no allowed policy does better';
const EVERYWHERE = 'Goal plan: near the best from every date and wealth';

/** The least that a plan needs, with another control. */
const controlled = (plan: any, control: (t: number, x: number) => number[]) => ({
  lambda: plan.lambda,
  terminalWealth: {},
  control,
});

async function failures(plan: any, solution: any, suite: Suite) {
  return named(await verify(plan.problem, { solution, suites: [suite] }), 'failed');
}

test.each([
  ['the withdrawals of Das et al.', caseFile('../goal/das-withdrawals')],
  ['a goal that cash secures', { ...saver, goal: 80 }],
  [
    'a hopeless goal, with a schedule and a debt',
    { ...saver, goal: 900, contribution: { times: [0, 3], values: [2, 9] }, payments: [{ time: 2.5, amount: -60 }] },
  ],
])('%s: verified', async (_, file) => {
  const verification = await verify(solved(file));
  assertPassed(verification);
  expect(verification.verdict).toBe('verified');
});

describe('a policy is refuted', () => {
  const plan = solved(saver);

  test.each<[string, (t: number, x: number) => number[]]>([
    ['that holds all stocks', (_, x) => [Math.max(x, 0), 0]],
    ['that holds nothing', () => [0, 0]],
    ['that takes four fifths of the best risk', (t, x) => plan.control(t, x).map((held: number) => 0.8 * held)],
    ['that is the best for another measure', solved({ ...saver, measure: 'chance' }).control],
  ])('%s', async (_, control) => {
    expect(await failures(plan, controlled(plan, control), 'portfolio')).toEqual([]);
    expect(await failures(plan, controlled(plan, control), 'optimality')).toContain(BEST);
  });

  test('that is honest about a poorer choice of mixes', async () => {
    const poorer = misread(plan.problem, (file) => (file.constraints = { maxWeight: { Stocks: 0.2 } }));
    const { lambda, terminalWealth, goal, control } = poorer;
    const verification = await verify(plan.problem, { solution: { lambda, terminalWealth, goal, control } as any });
    expect(named(verification, 'failed').filter((name) => name !== EVERYWHERE)).toEqual([BEST]);
  });

  test('that gambles a secured goal, at a wealth which it all but never has', async () => {
    const control = (t: number, x: number) => (t < 4 && x > 1.4 * plan.safeWealth(t) ? [x, 0] : plan.control(t, x));
    expect(await failures(plan, controlled(plan, control), 'optimality')).toEqual([EVERYWHERE]);
  });
});

test.each<[string, object, object, RegExp]>([
  ['no borrowing by default', {}, { constraints: { maxLeverage: 1.01 } }, /maxLeverage/],
  [
    'no short sales by default',
    { market: { ...market, drift: [0.08, 0] } },
    { constraints: { longOnly: false, maxVolatility: 0.2 } },
    /Bonds/,
  ],
  [
    'maxWeight',
    { constraints: { maxWeight: { Stocks: 0.5 } } },
    { constraints: { maxWeight: { Stocks: 0.51 } } },
    /maxWeight/,
  ],
  [
    'maxVolatility',
    { constraints: { maxVolatility: 0.1 } },
    { constraints: { maxVolatility: 0.101 } },
    /maxVolatility/,
  ],
  ['a floor', { floor: 90 }, { floor: 89 }, /floor/],
  ['the list of mixes', { mixes: { a: [0.5, 0.5] } }, { mixes: { a: [0.51, 0.49] } }, /mixes/],
])('a plan that breaks a limit is refuted: %s', async (_, terms, misreading, limit) => {
  const [plan, wrong] = [solved({ ...saver, ...terms }), solved({ ...saver, ...terms, ...misreading })];
  const verification = await verify(plan.problem, { solution: wrong, suites: ['portfolio'] });
  expect(checkOf(verification, ALLOWED)).toMatchObject({ status: 'failed', detail: expect.stringMatching(limit) });
});

test('a false name of a mix, saving curve or deviation, and a benchmark that is not the best are refuted', async () => {
  const mixes = { calm: [0, 0.2], bold: [0.6, 0.4] };
  const plan = solved({ ...saver, mixes, measure: 'chance' });
  const calm = solved({ ...saver, mixes: { calm: mixes.calm }, measure: 'chance' });
  const savingCurve = () =>
    plan
      .savingCurve()
      .slice(0, 1)
      .map((point: any) => ({ ...point, goal: { ...point.goal, chance: point.goal.chance + 0.05 } }));
  const solution = {
    ...copyOf(plan),
    mix: 'calm',
    mixAt: () => 'bold',
    savingCurve,
    wealthAt: (t: number) => ({ ...plan.wealthAt(t), std: plan.wealthAt(t).std * (t > 5 && t < 5.04 ? 1.01 : 1) }),
    benchmarks: { constantMix: calm.benchmarks.constantMix },
  };
  expect((await failures(plan, solution, 'figures')).sort()).toEqual([
    'Figure: benchmarks.constantMix',
    'Figure: mix',
    'Policy: mixAt names the mix that is held',
    'Policy: the best plans for other contributions',
    'Policy: the law of wealth through time',
  ]);
});

test('a candidate is held to the best plan, and a key that no check knows is unexamined', async () => {
  const plan = solved(caseFile('../goal/das-base'));
  const verdict = async (chance: number) => (await verify(plan.problem, { candidate: { goal: { chance } } })).verdict;
  expect([await verdict(0.669), await verdict(0.68)]).toEqual(['verified', 'refuted']);
  const small = solved(saver);
  const solution = { ...controlled(small, small.control), luck: 7 } as any;
  expect(await verify(small.problem, { solution })).toMatchObject({ verdict: 'inconclusive', unexamined: ['luck'] });
});

test('a right saving curve passes where the coarsest grid disagrees with it', async () => {
  const covariance = [
    [0.049284, 0.0078144444],
    [0.0078144444, 0.041616],
  ];
  const plan = solved({
    ...{ kind: 'portfolio', horizon: 20, rebalance: 1, wealth: 100, goal: 137.4, floor: 70.1 },
    market: { ...market, rate: 0.01, drift: [0.054622, 0.066508], covariance },
    constraints: { maxWeight: 0.373 },
  });
  assertPassed(await verify(plan, { suites: ['figures'] }));
});
