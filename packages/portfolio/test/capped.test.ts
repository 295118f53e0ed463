import { normalSampler } from '@conelq/numerics';
import { describe, expect, it } from 'vitest';
import { Chain, stepsFor } from '../src/capped/chain.ts';
import { layOutGrid } from '../src/capped/grid.ts';
import { Mover } from '../src/capped/moves.ts';
import { extrapolate, refine } from '../src/capped/refine.ts';
import { cashAccount } from '../src/plan/cash.ts';
import { marketToday, traceEfficientCurve } from '../src/efficient/trace.ts';
import { solvePortfolio } from '../src/index.ts';
import { calmer, dot, errorOf, expectAllFinite, expectClose, planOf, quadratic, sum, variant } from './problems.ts';

const [BASE, SAVER] = ['capped-no-borrowing', 'capped-contributions'];
const CASH = 100_000 * Math.exp(0.3);
const HIGHEST = 100_000 * Math.exp(0.8);
const cap = (maxLeverage: number) => ({ constraints: { maxLeverage } });

function gridMarket(problem: any) {
  const { pending, riskFreeWealth } = cashAccount(problem);
  const curve = traceEfficientCurve(marketToday(problem), problem.maxLeverage)!;
  return { horizon: problem.horizon, curve, pending: (t: number) => pending(t) / riskFreeWealth };
}

describe('the scheme', () => {
  it.each([
    [BASE, {}],
    [BASE, cap(50)],
    [SAVER, { wealth: 0, market: calmer(30) }],
  ])('has no negative chance, and is monotone, whatever V is: %s %j', (name, changes) => {
    const market = gridMarket(variant(name, changes));
    const grid = layOutGrid(market, 0.7, 12);
    const mover = new Mover(market, grid);
    const dt = market.horizon / stepsFor(market, grid) / 3;
    const normal = normalSampler(5);
    const step = (value: Float64Array) => {
      const { up, down } = mover.emptyMoves();
      const earlier = value.slice();
      mover.stepBack(earlier, 2, dt, { up, down });
      expect(Math.min(...up, ...down, ...up.map((chance, i) => 1 - chance - down[i]))).toBeGreaterThanOrEqual(0);
      const mean = value.map((v, i) => v + up[i] * ((value[i + 1] ?? v) - v) + down[i] * ((value[i - 1] ?? v) - v));
      expect(earlier).toEqual(mean);
      return earlier;
    };
    for (let trial = 0; trial < 20; trial++) {
      // V falls as y rises, but need not be convex here.
      const falling = () => {
        let total = 0;
        return grid.widths.toReversed().reduce((list, width) => [(total += width * Math.exp(normal())), ...list], [0]);
      };
      const [lower, extra] = [falling(), falling()];
      const [low, high] = [Float64Array.from(lower), Float64Array.from(lower, (v, i) => v + 1e-3 * extra[i])].map(step);
      expect(Math.min(...high.map((v, i) => v - low[i]))).toBeGreaterThanOrEqual(-1e-14);
    }
  });

  it.each([1e-5, 1e-2])('gives a nearly normal wealth at t = %d, when that is narrower than a cell', (t) => {
    const { mean, std, quantile } = planOf(BASE).wealthAt(t);
    expect((quantile(0.05) - mean) / std).toBeCloseTo(-1.645, 1);
    expect((quantile(0.95) - mean) / std).toBeCloseTo(1.645, 1);
  });

  it('carries forward the same chain that it solved backward', () => {
    const market = gridMarket(variant(SAVER));
    const chain = new Chain(market, layOutGrid(market, 0.5, 40));
    const mass = chain.massAt(10);
    expect(Math.min(...mass)).toBeGreaterThanOrEqual(0);
    expectClose(sum([...mass]), 1, 1e-12);
    expectClose(chain.origin + chain.momentsOf(mass).mean, chain.meanGain, 1e-11);
  });

  it.each([
    [BASE, {}],
    [SAVER, { wealth: 0, target: 140_000 }],
    [BASE, { ...cap(10), target: 250_000 }],
    [BASE, { market: calmer(10) }],
    [BASE, { target: 222_500 }],
  ])('has a grid error that covers the change on much finer grids: %s %j', (name, changes) => {
    const plan = planOf(name, changes);
    const unit = plan.riskFreeWealth;
    const goal = (chain: Chain) => Math.log(chain.meanGain / (plan.problem.target / unit - 1));
    const { limit } = refine(gridMarket(plan.problem), goal, plan.lambda / unit - 1, 24)!;
    expectClose(plan.terminalWealth.std, unit * limit.std, 1, plan.gridError!.std);
    expectClose(plan.lambda, unit * (1 + limit.headroom), 1, plan.gridError!.lambda);
    expect(plan.gridError!.std).toBeLessThan(1e-3 * plan.terminalWealth.std);
  });

  it.each([{}, { market: calmer(30), target: 150_000 }, { market: calmer(60), target: 145_000 }])(
    "has an error in today's holdings that covers the change on much finer grids: %j",
    (changes) => {
      const plan = planOf(BASE, changes);
      const market = gridMarket(plan.problem);
      const headroom = plan.lambda / plan.riskFreeWealth - 1;
      const [coarse, fine] = [40, 60].map((resolution) => {
        const grid = layOutGrid(market, headroom, resolution);
        return new Chain(market, grid).boldnessAt(0)[grid.start] * headroom;
      });
      const finer = market.curve.holdingsAt(extrapolate(coarse, fine), 100_000);
      plan.control(0, 100_000).forEach((held, i) => expectClose(held, finer[i], 1, plan.gridError!.holdings));
      expect(plan.gridError!.holdings).toBeLessThan(5_000);
    },
  );
});

describe('a capped plan', () => {
  it.each([
    [BASE, {}],
    [SAVER, { wealth: 0, target: 200_000, contribution: { times: [0, 2, 7], values: [0, 30_000, 1_000] } }],
  ])('has the law that following its holdings gives: %s %j', (name, changes) => {
    const plan = planOf(name, changes);
    const [paths, steps] = [10_000, 100];
    const dt = plan.horizon / steps;
    const normal = normalSampler(11);
    const wealth = new Array(paths).fill(plan.problem.wealth);
    for (let step = 1; step <= steps; step++) {
      const t = (step - 0.5) * dt;
      const { rate, drift, covariance, contribution } = plan.problem.at(t);
      const premium = drift.map((mu) => mu - rate);
      const halfway = (x: number) => x * Math.exp((rate * dt) / 2) + (contribution * dt) / 2;
      wealth.forEach((start, i) => {
        const x = halfway(start);
        const held = plan.control(t, x);
        wealth[i] = halfway(x + dot(premium, held) * dt + Math.sqrt(quadratic(covariance, held) * dt) * normal());
      });
      if (step % 50) continue;
      const law = plan.wealthAt(step * dt);
      const mean = sum(wealth) / paths;
      expectClose(mean, law.mean, 0.03, law.std);
      expectClose(Math.sqrt(sum(wealth.map((x) => (x - mean) ** 2)) / paths), law.std, 0.03);
      for (const p of [0.05, 0.5, 0.9]) {
        expectClose(wealth.filter((x) => x < law.quantile(p)).length / paths, p, 0.04, Math.sqrt(p * (1 - p)));
      }
    }
  });

  it('holds allowed amounts at every time and wealth', () => {
    const plan = planOf(SAVER);
    for (const t of [0, 1e-9, 3.3, 9.999, 10]) {
      const safe = plan.safeWealth(t);
      for (const wealth of [1e-300, 1e-3, 10, ...[0.01, 0.3, 0.6, 0.9, 1 - 1e-12].map((share) => share * safe)]) {
        const held = plan.control(t, wealth);
        expect(Math.min(...held)).toBeGreaterThanOrEqual(0);
        expect(sum(held)).toBeGreaterThan(0);
        expect(sum(held)).toBeLessThanOrEqual(1.5 * wealth * (1 + 1e-14));
        expect(Math.max(...held)).toBeLessThanOrEqual(0.7 * sum(held) * (1 + 1e-12));
      }
      for (const wealth of [-1e9, 0, safe * (1 + 1e-12), 1e300]) expect(plan.control(t, wealth)).toEqual([0, 0, 0]);
    }
  });

  it.each([{ target: CASH * (1 + 1e-9) }, { target: 135_000 }, { horizon: 0.01, target: 100_040 }])(
    'is the uncapped plan where the cap is never felt: %j',
    (changes) => {
      const [capped, free] = [planOf(BASE, changes), planOf('three-assets', changes)];
      const { std } = free.terminalWealth;
      expectClose(capped.terminalWealth.std, std, 1e-5);
      expectClose(capped.holdings.Stocks, free.holdings.Stocks, 1e-5);
      expectClose(capped.terminalWealth.probabilityBelowTarget, free.terminalWealth.probabilityBelowTarget, 1e-3, 1);
      for (const key of ['median', 'p05', 'p95', 'expectedShortfall05'] as const) {
        expectClose(capped.terminalWealth[key], free.terminalWealth[key], 2e-3, std);
      }
      const t = 0.37 * free.horizon;
      expectClose(capped.wealthAt(t).std, free.wealthAt(t).std, 1e-4);
    },
  );

  it('tends to all stocks at the highest target', () => {
    const plan = planOf(BASE, { target: HIGHEST * (1 - 1e-5) });
    expectClose(plan.terminalWealth.std, HIGHEST * Math.sqrt(Math.expm1(0.289)), 2e-3);
    expectClose(plan.holdings.Stocks, 100_000, 1e-12);
    expect(plan.lambda).toBeGreaterThan(5 * HIGHEST);
  });

  it('has less risk the looser the cap, more than without one, and less than constant mix', () => {
    const plans = [0.8, 1, 2, 10, 1000].map((limit) => planOf(BASE, cap(limit)));
    const stds = [...plans, planOf('three-assets')].map((plan) => plan.terminalWealth.std);
    expect(stds).toEqual(stds.toSorted((a, b) => b - a));
    for (const plan of plans) {
      expect(plan.terminalWealth.std).toBeLessThan((plan.benchmarks!.constantMix as any).std);
      expect(plan.terminalWealth.probabilityBelowZero).toBe(0);
    }
  });

  it('does not depend on the units of money and time', () => {
    const market = { rate: 0.03 / 12, drift: [0.08, 0.06, 0.035].map((mu) => mu / 12), ...calmer(12) };
    const monthly = planOf(BASE, { wealth: 1e-20, target: 1.9e-20, horizon: 120, market });
    expectClose(monthly.terminalWealth.std * 1e25, planOf(BASE).terminalWealth.std, 1e-6);
  });

  it('keeps the chance of missing the target small when the risk is lost in rounding', () => {
    const plan = planOf(BASE, { market: calmer(400), target: 140_000 });
    expect(plan.terminalWealth.std).toBeLessThan(1e-3);
    expect(plan.terminalWealth.probabilityBelowTarget).toBeLessThan(1e-3);
    expectAllFinite(plan);
  });

  it.each([7, 0.3, 11.1])('asks for scheduled contributions only within the horizon %d', (horizon) => {
    const contribution = { times: [0, 0.15 * horizon], values: [3, 4.02], interpolation: 'linear' };
    const market = { assets: ['A'], rate: 0.01, drift: [0.07], covariance: [[0.0203]] };
    const target = 100 + 5.677 * horizon;
    const plan = planOf(BASE, { horizon, wealth: 100, target, contribution, market, ...cap(1.42) });
    expectClose(plan.wealthAt(horizon - 1e-9).mean, target, 1e-6);
  });

  it('has no G and K', () => {
    expect(errorOf(() => planOf(BASE).at(0)).code).toBe('UNSUPPORTED');
  });
});

describe('a target out of reach under a cap', () => {
  it.each([
    [BASE, { target: 230_000 }, HIGHEST],
    [BASE, { ...cap(0.5) }, 100_000 * Math.exp(0.55)],
    [BASE, { wealth: 0 }, 0],
    [BASE, { market: { rate: 0.09 }, target: 1e6 }, 100_000 * Math.exp(0.9)],
    // 70% stocks and 30% property, with a leverage of 1.5, grow at 9.6%.
    [SAVER, { target: 1e6 }, 100_000 * Math.exp(0.96) + (10_000 * Math.expm1(0.96)) / 0.096],
  ])('is told the highest: %s %j', (name, changes, highest) => {
    const error = errorOf(() => solvePortfolio(variant(name, changes)));
    expect(error.code).toBe('UNREACHABLE_TARGET');
    expectClose(error.details.highestTarget, highest, 1e-11);
    expect(error.message).toContain(Math.floor(highest).toLocaleString('en-US'));
  });

  it('is refused by name when it is within rounding of the highest', () => {
    expect(errorOf(() => planOf(BASE, { target: HIGHEST * (1 - 1e-12) })).code).toBe('NO_CONVERGENCE');
  });
});
