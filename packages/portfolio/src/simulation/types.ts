import type { Bands, Estimated, SamplingOptions, SimulationRun } from '@conelq/solver';
import type { Outlook } from '../outlook/types.ts';
import type { Benchmarks, TerminalWealth, UnreachableBenchmark } from '../plan/types.ts';

/** How often holdings change: the number of evenly spaced trading dates in the horizon, or a frequency. */
export type Rebalancing = number | 'daily' | 'weekly' | 'monthly' | 'quarterly' | 'yearly';

/** The options of `simulate` for a plan. */
export interface PlanSimulationOptions extends SamplingOptions {
  /**
   * The trading dates, of which today is the first. A frequency takes the time unit to be the year. The default is 12
   * dates for each unit of time, but no fewer than 12 and no more than 1,200.
   */
  readonly rebalance?: Rebalancing;
  /** The share of each purchase and sale that is lost, such as 0.001. The default is 0. */
  readonly tradingCost?: number;
  /**
   * Prices earn this multiple of each asset's drift in excess of the rate, while the plan still trusts its own market.
   * 0.5 shows what estimates that are twice too high would cost. From -2 to 2; the default is 1.
   */
  readonly premiumScale?: number;
}

/** Means over the paths of what a strategy did on the way. */
export interface TradingFigures {
  /** The money bought and sold, the first purchase included. */
  readonly traded: number;
  /** The money lost to the trading cost. */
  readonly costs: number;
  /** The chance of being in debt on some trading date after today, or at the end. */
  readonly probabilityOfDebt: number;
}

/** What became of one strategy. */
export interface SimulatedStrategy {
  /** Wealth at the horizon. */
  readonly terminalWealth: Estimated<TerminalWealth>;
  /** Trading and debt on the way. */
  readonly trading: Estimated<TradingFigures>;
  /** The share of paths that end in each interval of the simulation's `histogramEdges`. */
  readonly histogram: readonly number[];
}

/** A benchmark, run on the plan's price paths. */
export interface SimulatedBenchmark extends SimulatedStrategy {
  /** The strategy can have the target as its mean. */
  readonly reachable: true;
  /** What the theory gives, without trading costs. */
  readonly exact: Pick<TerminalWealth, 'mean' | 'std'>;
}

/** A plan followed on simulated prices, with trades on some dates only. */
export interface PlanSimulation extends SimulationRun, SimulatedStrategy {
  /** Tells this apart from a linear-quadratic simulation. */
  readonly problemKind: 'portfolio';
  /** Present in discrete time, where the trading dates are the problem's own steps. */
  readonly time?: 'discrete';
  /** Wealth today. */
  readonly wealth: number;
  /** The plan's target. */
  readonly target: number;
  /** The number of trading dates. */
  readonly rebalance: number;
  /** The proportional trading cost. */
  readonly tradingCost: number;
  /** The multiple of the market's excess drifts that prices earned. */
  readonly premiumScale: number;
  /** What the theory gives, with continuous and free trading in the plan's own market. */
  readonly exact: {
    /** Wealth at the horizon. */
    readonly terminalWealth: TerminalWealth;
    /** Present if only its mean and deviation are exact. */
    readonly tails?: 'simulated';
  };
  /** The plan's own `outlook`, which allows for error in the estimates as these paths do not. */
  readonly outlook?: Outlook;
  /** Why there is no `outlook`, when there is none. */
  readonly outlookNote?: string;
  /** The plan's benchmarks, if it has any. */
  readonly benchmarks?: Readonly<Record<keyof Benchmarks, SimulatedBenchmark | UnreachableBenchmark>>;
  /** Why there are no `benchmarks`, when there are none. */
  readonly benchmarksNote?: string;
  /** The ends of the equal intervals of each `histogram`. They leave out the outer 0.5% of outcomes on each side. */
  readonly histogramEdges: readonly number[];
  /** The first price paths, at `times`: each strategy's wealth, and the plan's money in risky assets. */
  readonly samplePaths: readonly ({
    /** The plan's wealth, before that date's trades. */
    readonly plan: readonly number[];
    /** The plan's money in risky assets, after them. */
    readonly invested: readonly number[];
    /** The regime, if the market has regimes. */
    readonly regime?: readonly string[];
  } & Readonly<Partial<Record<keyof Benchmarks, readonly number[]>>>)[];
  /** Quantiles of the plan's wealth over time. */
  readonly bands: Bands;
}
