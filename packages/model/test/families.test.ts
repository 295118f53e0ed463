import { describe, expect, it } from 'vitest';
import { LIMITS, lq, parseProblem, portfolio } from '../src/index.ts';
import { changed, failure, LQ, PORTFOLIO } from './support.ts';

const STEPS = {
  kind: 'lq',
  time: 'discrete',
  horizon: 3,
  scenarios: [
    { A: 1, B: 1 },
    { A: -1, B: 2 },
  ],
  cost: { R: 1 },
};
const SWITCHING = changed(LQ, { regimes: { calm: { switchTo: { storm: 1 } }, storm: { cost: { q: 3 } } } });
const GOAL = changed(PORTFOLIO, { target: undefined, goal: 150 });
const ROWS = changed(PORTFOLIO, {
  time: 'discrete',
  market: { scenarios: [{ returns: [0.2, 0] }, { returns: [-0.1, 0.1] }] },
});
const many = (length, make) => Array.from({ length }, (_, i) => make(i));

describe('bad input', () => {
  it.each([
    [STEPS, { 'scenarios.0.probability': 0.5, 'scenarios.1.probability': 0.4 }, 'sum to 1, but they sum to 0.9'],
    [STEPS, { 'scenarios.0.probability': 1 }, 'scenarios[1].probability is missing'],
    [STEPS, { horizon: 2.5 }, 'a whole number of steps'],
    [STEPS, { horizon: LIMITS.steps + 1 }, 'past the limit of 100,000 steps'],
    [STEPS, { time: undefined }, 'Set time: discrete'],
    [STEPS, { dynamics: { B: 1 } }, 'Give scenarios in its place'],
    [STEPS, { 'scenarios.1.B': [1, 2] }, 'scenarios[1].B has 2 entries but there is 1 control'],
    [STEPS, { 'scenarios.0.next': 'up' }, 'the problem has no regimes'],
    [
      STEPS,
      { regimes: { a: { switchTo: { b: 0.7, c: 0.6 } }, b: {}, c: {} } },
      'sum to at most 1, but they sum to 1.3',
    ],
    [STEPS, { 'cost.R': 0, scenarios: [{ A: 1, B: 0 }] }, 'has neither cost nor effect'],
    [LQ, { jumps: [{ rate: -1, E: 1 }] }, 'jumps[0].rate must be a rate of zero or more'],
    [LQ, { jumps: [{ rate: '0.5 - t', E: 1 }] }, 'turns invalid at t = 0.5'],
    [LQ, { discount: -0.1 }, 'discount must be a rate of zero or more'],
    [LQ, { 'cost.R': [-1, 1] }, 'set indefinite: true'],
    [LQ, { indefinite: true, horizon: 'infinite' }, 'needs a finite horizon'],
    [LQ, { 'cost.N': [0, 0] }, 'Did you mean "S"?'],
    [
      LQ,
      {
        'dynamics.A': [
          [0, 1],
          [0, 0],
        ],
      },
      'since the state is scalar',
    ],
    [LQ, { 'dynamics.B': 1 }, 'dynamics.B has 1 entry but there are 2 controls'],
    [LQ, { regimes: Object.fromEntries(many(65, (i) => [`r${i}`, {}])) }, '65 regimes, past the limit'],
    [SWITCHING, { regime: 'strom' }, 'Did you mean "storm"?'],
    [SWITCHING, { 'regimes.calm.switchTo': { strom: 1 } }, 'regimes.calm.switchTo names the unknown regime "strom"'],
    [SWITCHING, { 'regimes.storm.dynamics.B': [1] }, 'regimes.storm.dynamics.B has 1 entry'],
    [PORTFOLIO, { goal: 1 }, 'goal and target are both given'],
    [PORTFOLIO, { floor: 1 }, 'floor needs a goal plan'],
    [PORTFOLIO, { 'constraints.maxWeight': 0.5 }, 'or use maxShare'],
    [PORTFOLIO, { 'market.expect': { Stock: 0.1 } }, 'Did you mean "Stocks"?'],
    [
      PORTFOLIO,
      {
        'market.driftError': [
          [1, 2],
          [2, 1],
        ],
      },
      'market.driftError must be positive semidefinite',
    ],
    [PORTFOLIO, { 'market.driftError': -1 }, 'market.driftError must be positive semidefinite'],
    [PORTFOLIO, { 'market.inflation': 2.5 }, '2.5% is 0.025'],
    [PORTFOLIO, { 'market.cash': 'RF' }, 'a column of market.history'],
    [PORTFOLIO, { 'market.regimes': { a: {}, b: { rate: 0.03 } } }, 'Every regime must have the same rate'],
    [PORTFOLIO, { 'market.jumps': [{ rate: 1, returns: [-30, 0] }] }, '-0.3 for a fall of 30%'],
    [ROWS, { constraints: { longOnly: true, maxLeverage: 1 } }, 'cannot be combined with time: discrete'],
    [ROWS, { 'market.scenarios': [{ returns: [0.2, 0.1] }] }, 'Give more scenarios than assets'],
    [GOAL, { 'market.regimes': { a: {} } }, 'goal cannot be combined with market.regimes. Give target'],
    [GOAL, { payments: [{ time: 11, amount: 1 }] }, 'payments[0].time must be a time from 0 to the horizon'],
    [GOAL, { mixes: { Bold: [1] } }, 'mixes.Bold has 1 entry but there are 2 assets'],
    [GOAL, { mixes: { Bold: [1, 0] }, 'constraints.longOnly': true }, 'mixes and constraints are both given'],
    [GOAL, { 'constraints.maxWeight': { Gold: 0.1 } }, 'unknown asset "Gold"'],
    [GOAL, { 'market.rate': 't/100' }, 'goal needs a constant market'],
    [GOAL, { rebalance: LIMITS.tradingDates + 1 }, 'past the limit of 10,000 dates'],
  ])('is named: %#', async (file, changes, message) => {
    expect((await failure(() => parseProblem(changed(file, changes)))).message).toContain(message);
  });
});

describe('a doubtful file', () => {
  const twins = [
    [0.04, 0.03999],
    [0.03999, 0.04],
  ];

  it.each([
    [PORTFOLIO, { 'market.rate': 3 }, 'market.rate is 3, which is 300%. If you mean 3%, write 0.03.'],
    [PORTFOLIO, { 'market.drift': [8, 3] }, 'The drift of "Stocks" is 8'],
    [PORTFOLIO, { 'market.drift': [8, 3], 'market.driftError': 4e-4 }, 'The drift of "Stocks" is 8'],
    [
      PORTFOLIO,
      { 'market.expect': { Bonds: 7 } },
      'market.expect.Bonds is 7, which is 700%. If you mean 7%, write 0.07.',
    ],
    [PORTFOLIO, { 'market.covariance': twins }, '"Stocks" and "Bonds" move almost as one'],
    [GOAL, { 'constraints.maxWeight': 60 }, 'write 0.6'],
    ...['e^-2t', '3e^2t', '1 - e^-0.5*t', '2^3t'].map((A) => [LQ, { 'dynamics.A': A }, 'is ambiguous']),
  ])('opens with a warning: %#', async (file, changes, warning) => {
    expect((await parseProblem(changed(file, changes))).warnings).toEqual([expect.stringContaining(warning)]);
  });

  it.each(['e^(-2t)', '(e^-2)*t', '2e-2t', 'e^-t', '10^-2*t', 't^2(1 - t)'])('is not made by %s', async (A) => {
    expect((await parseProblem(changed(LQ, { 'dynamics.A': A }))).warnings).toEqual([]);
  });
});

describe('events', () => {
  it('join the scenarios of a step with the switches of regime', async () => {
    const problem = await parseProblem(changed(STEPS, { regimes: { a: { switchTo: { b: 0.2 } }, b: {} } }));
    const listed = problem.at(0).events.map(({ weight, a, next }) => [weight, a, next]);
    expect(listed).toEqual([
      [0.4, 1, 0],
      [0.1, 1, 1],
      [0.4, -1, 0],
      [0.1, -1, 1],
    ]);
  });

  it('are read at the start of each step', async () => {
    const problem = await parseProblem(changed(STEPS, { 'scenarios.0.A': 't^2' }));
    expect([0, 1.5, 2, 3].map((t) => problem.at(t).events[0].a)).toEqual([0, 1, 4, 4]);
    expect(problem).toMatchObject({ variation: 'steps', breaks: [1, 2] });
  });

  it('take any text as the name of a regime', async () => {
    const text = (own) => JSON.stringify({ ...LQ, regimes: { NAME: own } }).replace('NAME', '__proto__');
    expect((await parseProblem(text({}))).regimes[0].name).toBe('__proto__');
    expect((await failure(() => parseProblem(text({ cots: {} })))).code).toBe('UNKNOWN_KEY');
  });
});

describe('a market', () => {
  it('moves the other drifts with a view, and takes off inflation', async () => {
    const beliefs = {
      'market.driftError': [
        [4e-4, 1e-4],
        [1e-4, 1e-4],
      ],
      'market.expect': { Stocks: '6%' },
      'market.inflation': 0.01,
    };
    const { rate, drift } = (await parseProblem(changed(PORTFOLIO, beliefs))).at(0);
    expect([rate, ...drift]).toEqual([0.01, 0.05, 0.015].map((value) => expect.closeTo(value, 14)));
  });

  it('keeps a schedule of scalar costs as numbers', async () => {
    const R = { times: many(2000, (i) => i / 2000), values: many(2000, (i) => 1 + i) };
    const problem = await parseProblem({ kind: 'lq', horizon: 1, dynamics: { B: many(2000, () => 1) }, cost: { R } });
    expect(problem.at(0.5).diagonalR).toEqual(many(2000, () => 1001));
  });

  it('blends a number with a matrix', async () => {
    const R = {
      times: [0, 1],
      values: [
        2,
        [
          [4, 2],
          [2, 4],
        ],
      ],
      interpolation: 'linear',
    };
    expect((await parseProblem(changed(LQ, { 'cost.R': R }))).at(0.5).R).toEqual([
      [3, 1],
      [1, 3],
    ]);
  });
});

describe('the DSL', () => {
  const same = async (built, file) => expect(built.toJSON()).toEqual((await parseProblem(file)).toJSON());
  const { market } = PORTFOLIO;
  const plan = portfolio().wealth(100).horizon(10);

  it('states what a file does', async () => {
    await same(lq().scenarios(STEPS.scenarios).cost({ R: 1 }).horizon(3).build(), STEPS);
    const base = lq().controls('a', 'b').dynamics(LQ.dynamics).cost(LQ.cost).horizon(1);
    const jumps = [{ rate: 1, E: -0.5, next: 'calm' }];
    await same(
      base
        .jumps(jumps)
        .regimes(SWITCHING.regimes)
        .regime('storm')
        .discount(0.1)
        .indefinite()
        .breaks(0.5)
        .timeUnit('day')
        .build(),
      { ...SWITCHING, jumps, regime: 'storm', discount: 0.1, indefinite: true, breaks: [0.5], timeUnit: 'day' },
    );
    await same(plan.scenarios(ROWS.market.scenarios).target(150).build(), ROWS);
    await same(
      plan.rate(0.01).expect({ Bonds: 0.02 }).inflation(0.02).market(market).lambda(170).build(),
      changed(PORTFOLIO, {
        target: undefined,
        lambda: 170,
        market: { ...market, rate: 0.01, expect: { Bonds: 0.02 }, inflation: 0.02 },
      }),
    );
    await same(
      plan
        .market(market)
        .goal(150)
        .measure('chance')
        .payment(2, -5)
        .payment(1, 5)
        .rebalance(20)
        .floor(80, 2)
        .maxWeight(0.6)
        .maxVolatility(0.1)
        .build(),
      {
        ...GOAL,
        measure: 'chance',
        payments: [
          { time: 2, amount: -5 },
          { time: 1, amount: 5 },
        ],
        rebalance: 20,
        floor: 80,
        floorMultiple: 2,
        constraints: [{ maxWeight: 0.6 }, { maxVolatility: 0.1 }],
      },
    );
  });

  it('gives a goal plan neither borrowing nor short sales, unless it is told to', () => {
    const goal = plan.market(market).goal(150);
    expect(goal.build()).toMatchObject({
      maxLeverage: 1,
      rebalance: 120,
      constraints: [{ label: 'Stocks ≥ 0' }, { label: 'Bonds ≥ 0' }],
    });
    expect(goal.allowShort().maxLeverage(2).build()).toMatchObject({ maxLeverage: 2, constraints: [] });
    expect(goal.mixes({ Bold: { Stocks: 1.5 } }).build()).toMatchObject({
      maxLeverage: 1.5,
      mixes: [{ weights: [1.5, 0] }],
    });
    expect(goal.rebalance(40).build().withTerms({ horizon: 5, wealth: 1 })).toMatchObject({ rebalance: 20, wealth: 1 });
  });
});
