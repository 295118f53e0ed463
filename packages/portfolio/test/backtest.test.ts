import { describe, expect, it } from 'vitest';
import { planProblem, solvePortfolio, walkForward, type WalkOptions } from '../src/index.ts';
import { errorOf, expectAllFinite, expectClose } from './problems.ts';

const dateOf = (k: number) => `${2000 + k}-12-31`;

/** Yearly data: three flat years to estimate from, and then the given growth of each asset in each year. */
function historyOf(...growth: number[][]) {
  const returns = [...[0, 1, 2].map(() => growth[0].map(() => 1)), ...growth].map((row) => row.map(Math.log));
  const [startDates, dates] = [0, 1].map((shift) => returns.map((_, k) => dateOf(k + shift)));
  return { assets: ['A', 'B'].slice(0, growth[0].length), returns, startDates, dates, periodsPerYear: 1 };
}

/** Independent assets with a volatility of 20%. */
const marketOf = (...drift: number[]) => ({
  assets: ['A', 'B'].slice(0, drift.length),
  drift,
  covariance: drift.map((_, i) => drift.map((_, j) => (i === j ? 0.04 : 0))),
  warnings: [],
});

/** With a drift of 10%, a constant mix of one half has this mean after two years. */
const HALF_IN = 100 * Math.exp(0.1);
const TERMS = { wealth: 100, target: HALF_IN, years: 2 };
const UNCAPPED = { maxLeverage: 'none' } as const;

const walk = (history: any, options: Partial<WalkOptions> = {}, market = marketOf(0.1)) =>
  walkForward(history, { ...TERMS, window: 3, ...options }, () => market);

function expectFigures(run: any, figures: Record<string, number>) {
  for (const [key, value] of Object.entries(figures)) expect(run[key], key).toBeCloseTo(value, 8);
}

describe('one window, worked out by hand', () => {
  const upAndDown = historyOf([1.5], [0.6]);
  const { strategies, ...window } = walk(upAndDown, UNCAPPED).windows[0];

  it('has its dates', () => {
    expect(window).toMatchObject({ estimatedFrom: dateOf(0), start: dateOf(3), end: dateOf(5), holes: 0 });
    expect(window.dates).toEqual([3, 4, 5].map(dateOf));
  });

  it('counts a narrow miss apart from a wide one', () => {
    // Half of 100 is in the asset, so the constant mix ends at 110 and then at 105, against a target of 110.5.
    const missesOf = (growth: number) => walk(historyOf([growth], [1]), UNCAPPED).summary.constantMix.nearMisses;
    expect([1.3, 1.2, 1.1].map(missesOf)).toEqual([0, 1, 0]);
    expect(walk(historyOf([0.5], [0.9]), UNCAPPED).calibration).toEqual({ windows: 1, below: 1, farBelow: 1 });
    expect(walk(upAndDown, { target: 90 }).calibration).toEqual({ windows: 0, below: 0, farBelow: 0 });
  });

  it('restores the constant mix', () => {
    // 50 grows to 75, of which 12.5 is sold; 62.5 falls to 37.5.
    const turnover = 12.5 / ((100 + 125 + 100) / 3) / 2;
    expectFigures(strategies.constantMix, {
      promised: HALF_IN,
      realised: 100,
      maxDrawdown: 0.2,
      turnover,
      peakLeverage: 0.6,
    });
  });

  it('leaves buy and hold alone', () => {
    const bought = (HALF_IN - 100) / Math.expm1(0.2);
    const maxDrawdown = (0.6 * bought) / (100 + 0.5 * bought);
    expectFigures(strategies.buyAndHold, { promised: HALF_IN, realised: 100 - 0.1 * bought, maxDrawdown, turnover: 0 });
  });

  it('follows the plan at the wealth that there really is', () => {
    // The plan holds K = 0.1/0.04 times its gap to λ, and θ²T = 0.5.
    const gap = (HALF_IN - 100) / -Math.expm1(-0.5);
    const realised = 100 + gap - gap * (1 - 2.5 * 0.2) * (1 + 2.5 * 0.1);
    const { plan } = walk(historyOf([1.2], [0.9]), UNCAPPED).windows[0].strategies;
    expectFigures(plan, { promised: HALF_IN, realised });
    expect(plan.holdings[0]).toBeCloseTo(2.5 * gap, 6);
  });

  it('keeps equal weights, and pays for each trade', () => {
    const options = { ...UNCAPPED, tradingCost: 0.01 };
    const { equalWeights } = walk(historyOf([2, 1], [1, 0.5]), options, marketOf(0.1, 0.06)).windows[0].strategies;
    // Buying 100 costs 1. Then 100 and 50 less the debt of 1 become 74.5 each, for 25.5 sold and 24.5 bought.
    expectFigures(equalWeights, { promised: 100 * Math.exp(0.16), realised: 74.5 * 1.5 - 0.5, costs: 1.5 });
  });

  it('trades on the rebalancing dates only', () => {
    const { constantMix } = walk(upAndDown, { ...UNCAPPED, rebalance: 1 }).windows[0].strategies;
    expectFigures(constantMix, { realised: 95, turnover: 0 });
  });

  it('pays interest on cash and contributions, and counts no contribution as a recovery', () => {
    const options = { target: 1, rate: 0.05, contribution: 10 };
    const { plan, equalWeights } = walk(historyOf([0.5], [1]), options).windows[0].strategies;
    const paid = (10 * Math.expm1(0.05)) / 0.05;
    const saved = 100 * Math.exp(0.1) + paid * (1 + Math.exp(0.05));
    expectFigures(plan, { promised: saved, realised: saved, maxDrawdown: 0, peakLeverage: 0 });
    expectFigures(equalWeights, { realised: 50 + 2 * paid, maxDrawdown: 50 / (100 + paid) });
  });

  it('lets buy and hold invest what is paid in, and sell nothing', () => {
    const options = { ...UNCAPPED, contribution: 10, target: 135 };
    const { buyAndHold, constantMix } = walk(upAndDown, options).windows[0].strategies;
    const share = buyAndHold.holdings[0] / 100;
    expectFigures(buyAndHold, { realised: 120 - 10 * share - 4 * share });
    expectFigures(constantMix, { promised: 135 });
    expectClose(120 + share * (100 * Math.expm1(0.2) + 10 * (Math.expm1(0.2) / 0.1 - 2)), 135, 1e-8);
  });

  it('has buy and hold expect the target under a cap too, with contributions', () => {
    const options = { wealth: 1, contribution: 50, target: 112 };
    const { buyAndHold } = walk(historyOf([1, 1], [1, 1]), options, marketOf(0.12, 0.06)).windows[0].strategies;
    expect(buyAndHold.reachable).toBe(true);
    expectClose(buyAndHold.promised, 112, 1e-8);
  });

  it('starts from no wealth', () => {
    const result = walk(upAndDown, { wealth: 0, contribution: 50, target: 105 });
    expectFigures(result.windows[0].strategies.equalWeights, { realised: 80 });
    expectAllFinite(result);
  });

  it('sells out a ruined strategy, so that a recovery passes it by', () => {
    const result = walk(historyOf([0.5], [10]), { ...UNCAPPED, target: 100 * Math.exp(0.6) });
    const { constantMix, equalWeights } = result.windows[0].strategies;
    expectFigures(constantMix, { realised: -50, maxDrawdown: 1.5, peakLeverage: 3 });
    expect([constantMix.ruined, equalWeights.ruined, result.summary.plan.ruined]).toEqual([true, false, 1]);
    expect(result.warnings.join()).toContain('lost everything');
  });

  it('follows the same capped plan that solve gives', () => {
    const plan = solvePortfolio(planProblem(marketOf(0.1), TERMS));
    const later = 100 - 0.2 * plan.control(0, 100)[0];
    const window = walk(historyOf([0.8], [1.3])).windows[0];
    expectFigures(window.strategies.plan, { realised: later + 0.3 * plan.control(1, later)[0] });
    expect(window.promisedRisk).toEqual({ std: plan.terminalWealth.std, p05: plan.terminalWealth.p05 });
  });
});

describe('the walk through history', () => {
  const history = historyOf([1.2], [1.1], [0.5], [1.4], [1]);

  it('estimates each window from the returns just before it', () => {
    const asked: number[][] = [];
    const progress: number[][] = [];
    const options = { ...TERMS, ...UNCAPPED, window: 3, onProgress: (...step: number[]) => progress.push(step) };
    const result = walkForward(history, options, (...range) => (asked.push(range), marketOf(0.1)));
    expect(asked).toEqual([0, 1, 2, 3].map((k) => [k, k + 3]));
    expect(result.windows.map(({ start }) => start)).toEqual([3, 4, 5, 6].map(dateOf));
    expect(progress).toEqual([1, 2, 3, 4].map((done) => [done, 4]));
    expect(result.independentWindows).toBe(2);
  });

  it('sums up the windows', () => {
    const { realised, maxDrawdown, targetMet } = walk(history, UNCAPPED).summary.equalWeights;
    const std = Math.hypot(132 - 99.25, 55 - 99.25, 70 - 99.25, 140 - 99.25) / Math.sqrt(3);
    expectFigures(realised, { mean: 99.25, std, median: 101, worst: 55, best: 140 });
    expectFigures(maxDrawdown, { mean: 0.25, worst: 0.5 });
    expect(targetMet).toBe(2);
  });

  it('reports each window whose target is out of reach, and aims as high as it can there', () => {
    const drifts = [0.1, 0.02, -0.05, 0.1];
    const result = walkForward(history, { ...TERMS, window: 3 }, (start) => marketOf(drifts[start]));
    expect(result.windows.map(({ reachable }) => reachable)).toEqual([true, false, false, true]);
    expectFigures(result.windows[1].strategies.plan, { promised: 100 * Math.exp(0.04), realised: 55 });
    expectFigures(result.windows[2].strategies.plan, { promised: 100, realised: 100 });
    expect([result.unreachableWindows, result.summary.plan.unreachable]).toEqual([2, 2]);
    expectFigures(result.summaryWhereReachable!.equalWeights.realised, { mean: 136 });
    expect(result.warnings[0]).toContain(`In 2 of 4 windows (from ${dateOf(4)}, ${dateOf(5)})`);
  });

  it('meets a target that cash meets exactly', () => {
    const { summary } = walk(history, { contribution: 0.1, target: 100.2 }, marketOf(-0.1));
    expect(summary.plan).toMatchObject({ targetMet: 4, unreachable: 0 });
    expect(summary.constantMix.unreachable).toBe(0);
  });

  it('reports a hole in the dates, and a rounded horizon', () => {
    const startDates = history.startDates.with(4, '2005-03-31');
    const result = walk({ ...history, startDates }, { ...UNCAPPED, years: 2.2 });
    expect(result.windows.map(({ holes }) => holes)).toEqual([1, 0, 0, 0]);
    expect(result.warnings.join()).toMatch(/rounded to 2 returns.*spans a hole/);
  });

  it.each([
    [{ years: 6 }, 'INSUFFICIENT_DATA', '(--years) to 5 or less'],
    [{ window: 2 }, 'INVALID_VALUE', 'must cover 3 returns'],
    [{ years: 0.2 }, 'INVALID_VALUE', 'must cover 1 return'],
    [{ rebalance: 'monthly' }, 'INVALID_VALUE', 'asks for 24 trading dates'],
    [{ tradingCost: 2 }, 'INVALID_VALUE', 'tradingCost'],
  ])('refuses %j', (options: any, code, message) => {
    expect(errorOf(() => walk(history, options))).toMatchObject({ code, message: expect.stringContaining(message) });
  });

  it('names the window whose estimates are unfit', () => {
    const singular = { ...marketOf(0.1), singularity: 'The covariance is singular.' };
    expect(errorOf(() => walk(history, {}, singular))).toMatchObject({
      code: 'NOT_DEFINITE',
      message: `With the estimates from ${dateOf(0)} to ${dateOf(3)}: The covariance is singular.`,
    });
  });
});

describe('planProblem', () => {
  const fileFor = (terms: object) => planProblem(marketOf(0.1, 0.06), { ...TERMS, ...terms }).toJSON();

  it.each([
    [{}, { longOnly: true, maxLeverage: 1 }],
    [{ maxLeverage: 'none' }, { longOnly: true }],
    [{ allowShort: true }, { longOnly: false }],
    [
      { maxShare: 0.6, maxLeverage: 1.5 },
      { longOnly: true, maxShare: 0.6, maxLeverage: 1.5 },
    ],
  ])('turns %j into constraints', (terms, constraints) => {
    expect(fileFor(terms).constraints).toEqual(constraints);
    expect(fileFor(terms)).toMatchObject({ horizon: 2, wealth: 100, contribution: 0, market: { rate: 0 } });
  });

  it.each([
    { rate: 3 },
    { years: 2040 },
    { wealth: 0 },
    { target: undefined },
    { maxShare: 0.4 },
    { maxShare: 25 },
    { contribution: -1 },
    { maxLeverage: 2, allowShort: true },
    { horizon: 2 },
  ])('refuses %j, and names the option', (terms) => {
    expect(errorOf(() => fileFor(terms)).details.field).toBe(Object.keys(terms)[0]);
  });
});
