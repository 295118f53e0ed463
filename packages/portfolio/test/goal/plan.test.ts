import { normalCdf, normalSampler } from '@conelq/numerics';
import { workingsOf } from '../../src/goal/plan/workings.ts';
import { figuresOf } from '../../src/goal/scheme/law.ts';
import { bestPolicy } from '../../src/goal/scheme/programme.ts';
import { evolvePolicy, spacingOf } from '../../src/goal/scheme/solution.ts';
import { describe, expect, it } from 'vitest';
import { frontier, planExperiment, solvePortfolio } from '../../src/index.ts';
import type { GoalFrontier, GoalPlan, GoalSimulation } from '../../src/index.ts';
import { dot, errorOf, expectAllFinite, expectClose, quadratic, sum } from '../problems.ts';
import { GOAL_CASES, goalFile, problemOf, solved, yearly } from './problems.ts';

describe('the goal cases', () => {
  it.each(GOAL_CASES)('%s', (name) => {
    const { goal } = solved(goalFile(name));
    const [[key, expected]] = Object.entries<number>(goalFile(`${name}.expected`).goal);
    if (key === 'chance') expectClose(goal.chance, expected, 0.002, 1);
    else expectClose(goal[key as keyof typeof goal], expected, 0.001);
  });
});

/** Terminal wealth on some paths, from the file and `control` alone. */
function followed(file: any, control: GoalPlan['control'], paths: number): number[] {
  const { horizon, rebalance, market, contribution = 0, payments = [] } = file;
  const h = horizon / rebalance;
  const paid = (k: number) => sum(payments.flatMap((p: any) => (Math.floor(p.time / h) === k ? p.amount : [])));
  const flows = Array.from({ length: rebalance }, (_, k) => contribution * h + paid(k));
  const premium = market.drift.map((mu: number) => mu - market.rate);
  const normal = normalSampler(7);
  return Array.from({ length: paths }, () => {
    let x = file.wealth;
    for (let k = 0; k < rebalance; k++) {
      x += flows[k];
      const w = control(k * h, x).map((amount) => amount / (x || 1));
      const variance = quadratic(market.covariance, w) * h;
      x *= Math.exp((market.rate + dot(premium, w)) * h - variance / 2 + Math.sqrt(variance) * normal());
    }
    return x + paid(rebalance);
  });
}

function expectMean(values: number[], expected: number) {
  const mean = sum(values) / values.length;
  const variance = sum(values.map((value) => (value - mean) ** 2)) / values.length;
  expectClose(mean, expected, 3.5, Math.sqrt(variance / values.length));
}

const SPENDING = { goal: 0, contribution: -14_000, measure: 'chance' };
const PAYMENTS = [
  { time: 3.5, amount: -40_000 },
  { time: 10, amount: 15_000 },
];

describe('a simulation that shares no code with the plan', () => {
  it.each([
    ['a saver with payments', { contribution: 5_000, payments: PAYMENTS, goal: 220_000 }],
    ['a retiree', SPENDING],
    ['a floor', { floor: 110_000, floorMultiple: 5, measure: 'squared-shortfall' }],
    ['mixes', { constraints: undefined, mixes: { Mild: [0.2, 0, 0.8], Bold: [0.9, 0.1, 0] } }],
    ['unlimited short sales', { constraints: { longOnly: false }, measure: 'chance' }],
  ])('agrees for %s', (_, changes) => {
    const file = yearly(changes);
    const plan = solved(file);
    for (const { control, goal } of [plan, plan.benchmarks.glidePath]) {
      const lacks = followed(file, control, 6_000).map((x) => Math.max(file.goal - x, 0));
      expectMean(
        lacks.map((lack) => Number(lack === 0)),
        goal.chance,
      );
      expectMean(lacks, goal.shortfall);
      expectMean(
        lacks.map((lack) => lack ** 2),
        goal.rmsShortfall ** 2,
      );
    }
  });
});

describe('the grid', () => {
  const market = { rate: 0.02, assets: ['A'], drift: [0.07], covariance: [[0.0256]] };
  const terms = { kind: 'portfolio', market, horizon: 3, wealth: 100 };

  it('leaves a small error in the chance of a plan for the shortfall, and a finer one stays within it', () => {
    const plan = solved({ ...terms, goal: 110, measure: 'shortfall' });
    const { ledger, policy } = workingsOf(plan);
    const finer = bestPolicy(ledger, policy.menu, 'shortfall', spacingOf(ledger, 'fine') / 2);
    expect(plan.gridError.chance).toBeLessThan(0.003);
    expectClose(figuresOf(ledger, evolvePolicy(ledger, finer)).chance, plan.goal.chance, plan.gridError.chance, 1);
  });

  it('shows ruin as nothing left, when a plan stakes all for its chance', () => {
    const { goal, terminalWealth } = solved({
      ...terms,
      goal: 150,
      measure: 'chance',
      constraints: { maxLeverage: 100 },
    });
    expect(goal.chance).toBeLessThan(0.9);
    expect(terminalWealth.p05).toBeLessThan(1e-3);
  });
});

describe('closed forms', () => {
  it('one mix gives a lognormal, within the stated grid error', () => {
    const { goal, gridError, terminalWealth } = solved(yearly({ constraints: undefined, mixes: { All: [1, 0, 0] } }));
    const [mean, deviation] = [100_000 * Math.exp(0.8), 0.17 * Math.sqrt(10)];
    const d = Math.log(mean / 190_000) / deviation - deviation / 2;
    expectClose(goal.chance, normalCdf(d), gridError.chance, 1);
    expectClose(goal.shortfall, 190_000 * normalCdf(-d) - mean * normalCdf(-d - deviation), gridError.shortfall, 1);
    expectClose(terminalWealth.mean, mean, 1e-4);
    expect(gridError.chance).toBeLessThan(1e-3);
  });

  it('with frequent trading and limits that never bind, the squared shortfall is that of the plan for λ', () => {
    const market = { rate: 0, assets: ['A'], drift: [0.04], covariance: [[0.04]] };
    const terms = { horizon: 2, wealth: 100, goal: 102, rebalance: 200, constraints: { maxLeverage: 5 } };
    const plan = solved({ kind: 'portfolio', market, ...terms });
    expectClose(plan.goal.rmsShortfall, 2 * Math.exp(-0.04), 1e-3);
    expectClose(plan.holdings.A, 2, 0.01);
  });
});

describe('flows', () => {
  it('come first on each date, and a schedule is the same as its payments', () => {
    const schedule = solved(yearly({ contribution: { times: [0, 4], values: [3_000, -2_000] } }));
    const payments = schedule.times.slice(0, -1).map((time) => ({ time, amount: time < 4 ? 3_000 : -2_000 }));
    expectClose(solved(yearly({ payments })).goal.shortfall, schedule.goal.shortfall, 1e-6);
    expectClose(sum(Object.values(schedule.holdings)) + schedule.cash, 103_000, 1e-12);
  });

  it('that need a debt on the way are pointed out', () => {
    const plan = solved(yearly({ contribution: 30_000, payments: [{ time: 1, amount: -200_000 }], goal: 100_000 }));
    expect(plan.notes.join()).toMatch(/At t = 1 there is too little money/);
  });
});

describe('limits', () => {
  const groups = [{ assets: ['Property'], minShare: 0.1 }];
  const constraints = { maxWeight: { Stocks: 0.4 }, maxVolatility: 0.09, maxLeverage: 0.9, groups };

  it('hold at every time and wealth, and so does the floor', () => {
    const file = yearly({ constraints, floor: 100_000 });
    const plan = solved(file);
    for (const t of [0, 3, 9]) {
      for (const wealth of [-5, 0, 60_000, 85_000, 100_000, 120_000, 150_000, 300_000]) {
        const held = plan.control(t, wealth);
        const [room, cushion] = [Math.max(wealth, 0), Math.max(wealth - 100_000 * Math.exp(0.03 * (t - 10)), 0)];
        const slack = [
          ...held,
          0.4 * room - held[0],
          Math.min(0.9 * room, 3 * cushion) - sum(held),
          0.09 * room - Math.sqrt(quadratic(file.market.covariance, held)),
          held[1] - 0.1 * sum(held),
        ];
        expect(Math.min(...slack)).toBeGreaterThan(-1e-6);
      }
    }
  });

  it.each([
    [{ maxShare: 0.3 }, /constraints\.maxShare \(Stocks ≤/],
    [{ maxWeight: { Property: 0 }, groups }, /groups\[0\].*maxWeight \(Property ≤ 0% of wealth\)/],
    [{ groups: ['Stocks', 'Bonds'].map((name) => ({ assets: [name], minShare: 0.6 })) }, /groups\[0\].*groups\[1\]/],
    [{ longOnly: true, marketNeutral: true }, /marketNeutral/],
  ])('that contradict each other are named: %j', (contradictory, names) => {
    const error = errorOf(() => solved(yearly({ constraints: contradictory })));
    expect(error.exitCode).toBe(2);
    expect(error.message).toMatch(names);
  });

  it('refuse a floor that cash cannot secure, and say what it can', () => {
    const problem = problemOf(yearly({ floor: 135_000 }));
    for (const action of [solvePortfolio, frontier]) {
      expect(errorOf(() => action(problem)).message).toMatch(/^floor is 135,000, .* end at 134,985\./);
    }
  });
});

describe('the status', () => {
  it.each(['chance', 'shortfall', 'squared-shortfall'])(
    'under %s, a goal that cash secures is held in cash',
    (measure) => {
      const plan = solved(yearly({ goal: 134_000, measure }));
      expect(plan).toMatchObject({ status: 'secured', cash: 100_000, goal: { chance: 1, shortfall: 0 } });
      expectClose(plan.terminalWealth.p05, 100_000 * Math.exp(0.3), 1e-12);
      expectAllFinite(plan);
    },
  );

  it('calls a goal hopeless only if no plan has a chance', () => {
    const hopeless = solved(yearly({ goal: 2_000_000 }));
    expect([hopeless.status, hopeless.notes[0]]).toEqual(['hopeless', expect.stringMatching(/hopeless/)]);
    const squared = solved(goalFile('squared-shortfall'));
    expect([squared.status, squared.goal.chance < 0.001]).toEqual(['open', true]);
  });

  it('holds cash where nothing beats it', () => {
    const plan = solved(yearly({ market: { ...yearly().market, drift: [0.01, 0.02, 0.03] } }));
    expect(plan).toMatchObject({ status: 'hopeless', cash: 100_000, goal: { chance: 0 } });
    expectClose(plan.goal.shortfall, 190_000 - 100_000 * Math.exp(0.3), 1e-12);
  });
});

describe('later steps', () => {
  const file = yearly({ contribution: 2_000, payments: PAYMENTS });
  const withError = (driftError: number) => solved({ ...file, market: { ...file.market, driftError } });
  const plan = solved(file);

  it('simulate agrees with the grid, and trading costs lower the outcome', () => {
    const run = (more = {}) => planExperiment(plan, { paths: 4_000, ...more }).run() as GoalSimulation;
    const free = run();
    for (const [{ goal }, exact] of [
      [free, plan.goal],
      [free.benchmarks.constantMix, plan.benchmarks.constantMix.goal],
    ] as const) {
      for (const key of ['chance', 'shortfall', 'rmsShortfall'] as const) {
        expectClose(goal[key], exact[key], 3.5, goal.standardErrors[key]);
      }
    }
    expect(run({ tradingCost: 0.01 }).goal.shortfall).toBeGreaterThan(free.goal.shortfall + 500);
  });

  it('the outlook is the model when the drifts are known, and worse when they are not', () => {
    expect([plan.outlook, plan.outlookNote]).toEqual([undefined, expect.stringMatching(/drifts as known/)]);
    const { chance, standardErrors } = withError(1e-12).outlook!;
    expectClose(chance, plan.goal.chance, 3.5, standardErrors.chance);
    const doubtful = withError(0.03 ** 2).outlook!;
    expect(doubtful.shortfall).toBeGreaterThan(plan.goal.shortfall + 3.5 * doubtful.standardErrors.shortfall);
  });

  it("the outlook of one mix is a lognormal that is wider by the drift's error", () => {
    const market = { ...yearly().market, driftError: 0.03 ** 2 };
    const { outlook } = solved(yearly({ market, constraints: undefined, mixes: { All: [1, 0, 0] } }));
    const d = (Math.log(100 / 190) + 10 * (0.08 - 0.0289 / 2)) / Math.sqrt(10 * 0.0289 + 100 * 0.03 ** 2);
    expectClose(outlook!.chance, normalCdf(d), 3.5, outlook!.standardErrors.chance);
    expectClose(outlook!.terminalWealth.p05, 190_000 * Math.exp((d - 1.6449) * Math.sqrt(0.379)), 0.04);
  });

  it('the frontier starts in cash, passes through the plan, and its shortfall rises', () => {
    const { points } = frontier(plan, { points: 3, benchmarks: false }) as GoalFrontier;
    expect(points.map(({ goal }) => goal).slice(0, 2)).toEqual([
      { chance: 1, shortfall: 0, rmsShortfall: 0 },
      plan.goal,
    ]);
    expect(points[2].goal.shortfall).toBeGreaterThan(plan.goal.shortfall);
  });

  it('a point of the saving curve is the plan for that contribution', () => {
    const { contribution, goal } = plan.savingCurve()[0];
    expectClose(goal.shortfall, solved({ ...file, contribution }).goal.shortfall, 0.002);
  });
});

describe('the law of terminal wealth', () => {
  it('has the variance of gains too rare for any grid', () => {
    const market = { rate: 0, assets: ['Stocks'], drift: [0.08], covariance: [[0.04]] };
    const mixes = { cash: [0], wild: [15] };
    const terms = { horizon: 1, rebalance: 1, wealth: 100, goal: 150, measure: 'chance' };
    const { mix, terminalWealth } = solved({ kind: 'portfolio', ...terms, market, mixes });
    const mean = 100 * Math.exp(15 * 0.08);
    expect(mix).toBe('wild');
    expectClose(terminalWealth.mean, mean, 1e-6);
    expectClose(terminalWealth.std, mean * Math.sqrt(Math.expm1(15 ** 2 * 0.04)), 1e-6);
  });

  it('places the jumps between own mixes and cash', () => {
    const covariance = [
      [0.063504, -0.00368982432, 0.0033117110208],
      [-0.00368982432, 0.0361, -0.000421079064],
      [0.0033117110208, -0.000421079064, 0.068644],
    ];
    const market = { rate: 0.03, assets: ['A', 'B', 'C'], drift: [0.062004, 0.08567, 0.147376], covariance };
    const mixes = { bold: [0.329, 0.303, 0.321], mild: [0.229, 0.336, 0.274], cash: [0, 0, 0] };
    const terms = { horizon: 10, rebalance: 10, wealth: 0, contribution: 10, goal: 122.2 };
    const { goal, nearChance } = solved({ kind: 'portfolio', ...terms, measure: 'squared-shortfall', market, mixes });
    // From 400,000 independent paths through `control`, with standard errors under 0.0008.
    expectClose(goal.chance, 0.4998, 0.002, 1);
    expectClose(nearChance, 0.761, 0.002, 1);
  });
});
