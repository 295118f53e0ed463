import { buildProblem, parseProblem, type PortfolioProblem } from '@conelq/model';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { planExperiment, solvePortfolio, type Plan, type PlanSimulationOptions } from '../src/index.ts';
import { Account } from '../src/simulation/account.ts';
import { periodsOf } from '../src/simulation/prices.ts';
import { calmer, errorOf, expectAllFinite, expectClose, planOf, sum } from './problems.ts';

const simulate = (plan: Plan, options: PlanSimulationOptions) => planExperiment(plan, options).run();

/** How many of its standard errors a simulated figure is from `exact`. */
const errorsOff = (figures: any, key: string, exact: number) =>
  Math.abs(figures[key] - exact) / figures.standardErrors[key];

const uncapped = planOf('three-assets');
const capped = planOf('capped-no-borrowing');

describe('an account', () => {
  it('pays for trades from cash, and earns interest on cash alone', () => {
    const account = new Account(2, 100, { tradingCost: 0.01 });
    account.trade([60, -10]);
    expect(account.wealth).toBeCloseTo(99.3, 12);
    account.advance([1.5, 2], 1.1, 5);
    expect([...account.held]).toEqual([90, -20]);
    expect(account.wealth).toBeCloseTo(70 + 49.3 * 1.1 + 5, 12);
    account.trade([50, 10]);
    expect(account.traded).toBe(140);
    expect(account.costs).toBeCloseTo(1.4, 12);
    expect(account.wealth).toBeCloseTo(70 + 49.3 * 1.1 + 5 - 0.7, 12);
  });

  it('never borrows past its cap to pay for a trade, and leaves little of the cap unused', () => {
    const amounts = fc.array(fc.double({ min: 0.01, max: 1, noNaN: true }), { minLength: 3, maxLength: 3 });
    const property = fc.property(
      fc.constantFrom(0.5, 1, 2),
      fc.constantFrom(0, 0.001, 0.02),
      fc.array(amounts, { minLength: 1, maxLength: 4 }),
      (maxLeverage, tradingCost, trades) => {
        const account = new Account(3, 100, { tradingCost, maxLeverage });
        for (const shares of trades) {
          account.trade(shares, (maxLeverage * account.wealth) / sum(shares));
          const used = account.invested / (maxLeverage * account.wealth);
          expect(used).toBeLessThan(1 + 1e-12);
          expect(used).toBeGreaterThan(1 - 5 * (maxLeverage * tradingCost) ** 2 - 1e-12);
          account.advance(
            shares.map((share) => 0.9 + share / 5),
            1.01,
            1,
          );
        }
      },
    );
    fc.assert(property, { seed: 1, numRuns: 200 });
  });
});

describe('the law of prices between two dates', () => {
  const varying = async (market: object, contribution: unknown = 0) =>
    (await parseProblem({
      kind: 'portfolio',
      horizon: 2,
      wealth: 1,
      target: 2,
      contribution,
      market,
    })) as PortfolioProblem;
  const drawing = { grid: [0, 1, 2], order: [1, 0], premiumScale: 1 };
  const covarianceOf = ([[a], [b, c]]: readonly Float64Array[]) => [a * a, a * b, b * b + c * c];
  const expectAll = (found: readonly number[], exact: number[]) =>
    exact.forEach((value, i) => expectClose(found[i], value, 1e-9));

  it('integrates drifts and covariances that vary within a period', async () => {
    const covariance = [
      ['0.04 + 0.02*t', '0.01*t'],
      ['0.01*t', 0.09],
    ];
    const drift = {
      times: [0, 1.25],
      values: [
        [0.1, 0.2],
        [0.3, 0.6],
      ],
    };
    const [, { logMean, factor }] = periodsOf(await varying({ drift, covariance }), drawing);
    expectAll(logMean, [0.5 - 0.045, 0.25 - 0.035]);
    expectAll(covarianceOf(factor), [0.09, 0.015, 0.07]);
  });

  it('sees a brief change in a correlation alone', async () => {
    const [calm, linked] = [0, 0.03].map((entry) => [
      [0.04, entry],
      [entry, 0.09],
    ]);
    const covariance = { times: [0, 0.5, 0.501], values: [calm, linked, calm] };
    const [first] = periodsOf(await varying({ drift: [0.1, 0.2], covariance }), drawing);
    expectAll(covarianceOf(first.factor), [0.09, 0.00003, 0.04]);
  });

  it('pays interest on contributions from the moment they come, and scales only the premium', async () => {
    const rate = { times: [0, 1.5], values: [0.02, 0.06] };
    const problem = await varying(
      {
        rate,
        drift: [0.1, 0.2],
        volatility: [
          [0.2, 0],
          [0, 0.3],
        ],
      },
      10,
    );
    const [, { interest, paidIn, logMean, factor }] = periodsOf(problem, { ...drawing, premiumScale: 0.5 });
    expectClose(interest, Math.exp(0.04), 1e-9);
    expectClose(paidIn, (10 * Math.expm1(0.01) * Math.exp(0.03)) / 0.02 + (10 * Math.expm1(0.03)) / 0.06, 1e-9);
    expectAll(logMean, [0.12 - 0.045, 0.07 - 0.02]);
    expectAll(covarianceOf(factor), [0.09, 0, 0.04]);
  });
});

describe('a simulated plan', () => {
  it.each([1, 4])('has the moments that %d trading dates give in closed form', (rebalance) => {
    const [rate, drift, variance, horizon] = [0.03, 0.07, 0.04, 4];
    const market = { rate, drift: [drift], covariance: [[variance]] };
    const plan = solvePortfolio(
      buildProblem({ kind: 'portfolio', horizon, wealth: 100, target: 180, contribution: 10, market }),
    );
    // Without constraints, each period multiplies the gap to the safe wealth by `cash - K·(asset - cash)`.
    const [K, dt] = [(drift - rate) / variance, horizon / rebalance];
    const first = Math.exp(rate * dt) * (1 + K) - K * Math.exp(drift * dt);
    const second = first ** 2 + K ** 2 * Math.exp(2 * drift * dt) * Math.expm1(variance * dt);
    const gap = plan.safeWealth(0) - 100;
    const { terminalWealth } = simulate(plan, { rebalance, paths: 100_000 });
    expect(errorsOff(terminalWealth, 'mean', plan.lambda - gap * first ** rebalance)).toBeLessThan(4);
    expect(
      errorsOff(terminalWealth, 'std', gap * Math.sqrt(second ** rebalance - first ** (2 * rebalance))),
    ).toBeLessThan(4);
  });

  it.each(['three-assets', 'rate-schedule', 'contributions', 'capped-no-borrowing', 'capped-contributions'])(
    'approaches the exact mean and deviation as trading grows finer, for %s',
    (name) => {
      const plan = planOf(name);
      const { mean, std } = plan.terminalWealth;
      const ends = [2, 10, 80].map((rebalance) => simulate(plan, { rebalance, paths: 10_000 }).terminalWealth);
      const [coarse, seldom, often] = ends.map((end) => Math.hypot(end.mean - mean, end.std - std));
      expect(seldom).toBeLessThan(coarse);
      expect(often).toBeLessThan(seldom / 2);
      expect(errorsOff(ends[2], 'mean', mean)).toBeLessThan(3);
      expect(errorsOff(ends[2], 'std', std)).toBeLessThan(3);
    },
  );

  it('has benchmarks with their exact mean and deviation', () => {
    const { benchmarks } = simulate(capped, { rebalance: 40, paths: 10_000 }) as any;
    for (const { terminalWealth, exact } of [benchmarks.constantMix, benchmarks.buyAndHold]) {
      expect(errorsOff(terminalWealth, 'mean', 190_000)).toBeLessThan(4);
      expect(errorsOff(terminalWealth, 'std', exact.std)).toBeLessThan(4);
    }
    expectClose(benchmarks.constantMix.exact.std, 70_958, 1e-4);
  });

  it('runs the benchmarks on its own prices, whichever assets it holds', () => {
    const covariance = [
      [0.09, 0.01],
      [0.01, 0.04],
    ];
    const market = { rate: 0, assets: ['never held', 'held'], drift: [-0.02, 0.08], covariance };
    const file = {
      kind: 'portfolio',
      horizon: 1,
      wealth: 100,
      target: 104,
      market,
      constraints: { longOnly: true },
    } as const;
    const plan = solvePortfolio(buildProblem(file));
    const { buyAndHold, constantMix } = plan.benchmarks as any;
    for (const path of simulate(plan, { rebalance: 1, paths: 5 }).samplePaths) {
      const growth = (path.plan[1] - 100) / plan.holdings.held;
      expectClose(path.buyAndHold![1], 100 + growth * buyAndHold.holdings.held, 1e-12);
      expectClose(path.constantMix![1], 100 + growth * constantMix.holdings.held, 1e-12);
    }
  });

  it('has standard errors that match the scatter over seeds', () => {
    const options = { paths: 500, rebalance: 4, tradingCost: 0.001, samplePaths: 0 };
    const plan = planOf('three-assets', { target: 220_000 });
    const runs = Array.from({ length: 200 }, (_, seed) => simulate(plan, { ...options, seed }));
    for (const part of ['terminalWealth', 'trading'] as const) {
      for (const key of Object.keys(runs[0][part].standardErrors)) {
        const figures: any[] = runs.map((run) => run[part]);
        const mean = sum(figures.map((one) => one[key])) / runs.length;
        const scatter = Math.hypot(...figures.map((one) => one[key] - mean));
        // 200 runs measure a scatter to about 5%.
        expectClose(Math.hypot(...figures.map((one) => one.standardErrors[key])), scatter, 0.2);
      }
    }
  });

  it('loses the trading cost and its interest', () => {
    const [free, costly] = [0, 0.01].map((tradingCost) => simulate(uncapped, { rebalance: 1, paths: 50, tradingCost }));
    const bought = sum(Object.values(uncapped.holdings));
    expectClose(costly.trading.traded, bought, 1e-12);
    expectClose(costly.trading.costs, 0.01 * bought, 1e-12);
    expectClose(free.terminalWealth.mean - costly.terminalWealth.mean, 0.01 * bought * Math.exp(0.3), 1e-9);
  });

  it('never borrows under a cap of 1, even to pay for trades', () => {
    const { samplePaths, trading } = simulate(capped, {
      rebalance: 20,
      paths: 200,
      samplePaths: 200,
      tradingCost: 0.02,
    });
    const shares = samplePaths.flatMap(({ plan, invested }) => plan.map((wealth, k) => invested[k] / wealth));
    expect(Math.max(...shares)).toBeLessThanOrEqual(1);
    expect(Math.max(...shares)).toBeGreaterThan(0.99);
    expect(trading.probabilityOfDebt).toBe(0);
  });

  it('holds nothing once a capped plan is in debt', () => {
    const plan = planOf('capped-no-borrowing', { target: 300_000, constraints: { maxLeverage: 4 } });
    const result = simulate(plan, { rebalance: 5, paths: 300, samplePaths: 300 });
    const indebted = result.samplePaths.flatMap((path) =>
      path.invested.slice(0, -1).filter((_, k) => path.plan[k] < 0),
    );
    expect(new Set(indebted)).toEqual(new Set([0]));
    expect(result.trading.probabilityOfDebt).toBeCloseTo(result.terminalWealth.probabilityBelowZero, 12);
  });

  it('averages what cash gives when assets earn no premium', () => {
    const { terminalWealth, exact } = simulate(capped, { rebalance: 10, premiumScale: 0 });
    expect(errorsOff(terminalWealth, 'mean', 100_000 * Math.exp(0.3))).toBeLessThan(4);
    expect(exact.terminalWealth.mean).toBe(190_000);
  });

  it('ends for certain at the risk-free wealth when cash meets the target', () => {
    const plan = planOf('contributions', { target: 1 });
    const result = simulate(plan, { paths: 10 });
    expectClose(result.terminalWealth.mean, plan.riskFreeWealth, 1e-12);
    expect(result).toMatchObject({ terminalWealth: { std: 0, probabilityBelowTarget: 0 }, warnings: [] });
    expect(sum(result.histogram)).toBe(1);
    expectAllFinite(result);
  });

  it('warns of a tail that its paths are too few to see', () => {
    const warningsOf = (plan: Plan) => simulate(plan, { rebalance: 20, paths: 5_000 }).warnings;
    expect(warningsOf(planOf('three-assets', { market: calmer(4) }))).toEqual([expect.stringContaining('the plan')]);
    expect(warningsOf(capped)).toEqual([]);
  });

  it('warns when an uncapped plan trades too seldom for its leverage', () => {
    const plan = planOf('three-assets', { market: calmer(20) });
    // The variance is the gain over cash, squared, over exp(θ²T) - 1.
    const premium = Math.log1p(((190_000 - plan.riskFreeWealth) / plan.terminalWealth.std) ** 2);
    const warningsOn = (rebalance: number) => simulate(plan, { rebalance, paths: 2 }).warnings.join();
    expect(warningsOn(Math.floor(premium))).toContain(`far more than ${Math.round(premium)} trading dates`);
    expect(warningsOn(Math.ceil(premium))).not.toContain('too seldom');
  });

  it('counts a frequency in years', () => {
    const dates = (rebalance?: any) => simulate(uncapped, { rebalance, paths: 2 }).rebalance;
    expect([undefined, 'yearly', 'quarterly', 'weekly', 7].map(dates)).toEqual([120, 10, 40, 520, 7]);
  });

  it.each([
    [{ rebalance: 0 }, 'INVALID_VALUE'],
    [{ rebalance: 'hourly' }, 'INVALID_VALUE'],
    [{ rebalance: 1e6 }, 'LIMIT_EXCEEDED'],
    [{ tradingCost: 1 }, 'INVALID_VALUE'],
    [{ tradingCost: -0.01 }, 'INVALID_VALUE'],
    [{ premiumScale: 50 }, 'INVALID_VALUE'],
    [{ cost: 0.01 }, 'UNKNOWN_KEY'],
  ])('refuses %j', (options: any, code) => {
    expect(errorOf(() => simulate(uncapped, options))).toMatchObject({
      code,
      details: { field: Object.keys(options)[0] },
    });
  });
});
