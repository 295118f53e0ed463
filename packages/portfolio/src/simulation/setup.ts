import { fieldError, grouped, LIMITS, type PortfolioProblem, type Vector } from '@conelq/model';
import { evenGrid } from '@conelq/solver';
import { plannerOf } from '../mean-variance/planner.ts';
import type { Benchmarks, Plan } from '../plan/types.ts';
import type { TradingRules } from './account.ts';
import { periodsOf, type Period } from './prices.ts';
import type { Gains } from './traders.ts';

export const BENCHMARKS = ['constantMix', 'buyAndHold'] as const;

/** To see which assets it holds, the policy is probed at these shares of the horizon and of the safe wealth. */
const PROBES = [0, 0.1, 0.3, 0.5, 0.7, 0.9];

/** A benchmark that can be run, with its holdings as shares of wealth. */
interface Rival {
  readonly name: keyof Benchmarks;
  readonly weights: Vector;
}

/** All that is needed to draw prices and to trade on them. */
export interface TradingSetup {
  readonly wealth: number;
  readonly rules: TradingRules;
  /** The trading dates, and then the horizon. */
  readonly grid: readonly number[];
  readonly periods: readonly Period[];
  /** The assets in the order in which they are drawn. Only the plan holds any but the first `likely`, and seldom. */
  readonly order: readonly number[];
  readonly likely: number;
  /** The policy on each trading date, if it has gains. */
  readonly gains?: readonly Gains[];
  readonly rivals: readonly Rival[];
}

function requireRoom({ assets, constantMarket }: PortfolioProblem, dates: number): void {
  const n = assets.length;
  // Each date has two gains, and its own Cholesky factor if the market varies.
  const most = Math.floor(LIMITS.marketEntries / (2 * n + (constantMarket ? 0 : (n * (n + 1)) / 2)));
  if (dates <= most) return;
  throw fieldError('LIMIT_EXCEEDED', 'rebalance', `can be at most ${grouped(most)} dates in a market of this size.`);
}

function rivalsOf({ benchmarks, assets, problem }: Plan): Rival[] {
  return BENCHMARKS.flatMap((name) => {
    const benchmark = benchmarks?.[name];
    if (!benchmark?.reachable) return [];
    return [{ name, weights: assets.map((asset) => benchmark.holdings[asset] / problem.wealth) }];
  });
}

function gainsOf(plan: Plan, dates: readonly number[]): Gains[] | undefined {
  const nothing = plan.assets.map(() => 0);
  if (plan.cashOnly) return dates.map(() => ({ safeWealth: 0, below: nothing, above: nothing }));
  if (!plannerOf(plan)?.method.gains) return undefined;
  return dates.map((t) => ({
    safeWealth: plan.safeWealth(t),
    below: plan.gainAt(t, 'negative'),
    above: plan.gainAt(t, 'positive'),
  }));
}

function drawingOrder(plan: Plan, rivals: readonly Rival[]): Pick<TradingSetup, 'order' | 'likely'> {
  const times = PROBES.map((share) => share * plan.horizon);
  const probes = times.flatMap((t) => PROBES.map((share) => plan.control(t, share * plan.safeWealth(t))));
  const held = [...probes, ...rivals.map(({ weights }) => weights)];
  const isLikely = (i: number): boolean => held.some((amounts) => amounts[i] !== 0);
  const all = [...plan.assets.keys()];
  const likely = all.filter(isLikely);
  return { order: [...likely, ...all.filter((i) => !isLikely(i))], likely: likely.length };
}

export function tradingSetup(plan: Plan, dates: number, rules: TradingRules, premiumScale: number): TradingSetup {
  const { problem } = plan;
  requireRoom(problem, dates);
  const grid = evenGrid(problem.horizon, dates);
  const rivals = rivalsOf(plan);
  const { order, likely } = drawingOrder(plan, rivals);
  const gains = gainsOf(plan, grid.slice(0, -1));
  const periods = periodsOf(problem, { grid, order, premiumScale });
  return { wealth: problem.wealth, rules, grid, periods, order, likely, gains, rivals };
}
