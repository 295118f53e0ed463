import type { StrategyOutlook } from '../outlook/types.ts';
import type { BenchmarkRisks, GridError } from '../plan/types.ts';

/** Options of `frontier`. Give at most one of: `targets`; `std`; any of `points`, `from` and `to`. */
export interface FrontierOptions {
  /** How many evenly spaced targets to list. The default is 11. */
  readonly points?: number;
  /** The first target. The default, and the least, is what cash alone gives. */
  readonly from?: number;
  /** The last target. The default is twice as far above cash as the problem's own target, if that is reachable. */
  readonly to?: number;
  /** The targets themselves, in place of a range. */
  readonly targets?: readonly number[];
  /** One or more standard deviations of terminal wealth. Each gives the point whose plan has it. */
  readonly std?: number | readonly number[];
  /** `false` leaves the benchmarks out, which is faster. */
  readonly benchmarks?: boolean;
  /** `false` leaves out each point's outlook, which is faster. */
  readonly outlook?: boolean;
  /** Called with the points done and their total. Under a cap on leverage a point can take seconds. */
  readonly onProgress?: (done: number, total: number) => void;
}

/** The best plan for one target. */
export interface FrontierPoint {
  /** The expected terminal wealth. */
  readonly target: number;
  /** The standard deviation of terminal wealth. */
  readonly std: number;
  /** The 5% quantile of terminal wealth. */
  readonly p05: number;
  /** The terminal wealth λ that the policy steers towards. */
  readonly lambda: number;
  /** `E∫u'Ru dt`. */
  readonly expectedPenalty: number;
  /** What may come of the plan when its estimates are wrong, as in its own `outlook`. It needs a `driftError`. */
  readonly outlook?: Pick<StrategyOutlook, 'chance'> & Partial<Pick<StrategyOutlook, 'terminalWealth'>>;
  /** Under a cap on leverage: the estimated error that the grid leaves. */
  readonly gridError?: GridError;
  /** The static strategies with the same mean, for a constant market with no contributions. */
  readonly benchmarks?: BenchmarkRisks;
}

/** The least variance for each expected terminal wealth. */
export interface Frontier {
  /** Tells the kinds of result apart. */
  readonly kind: 'frontier';
  /** Wealth today. */
  readonly wealth: number;
  /** The final time T. */
  readonly horizon: number;
  /** The terminal wealth from cash and contributions alone, where the frontier starts. */
  readonly riskFreeWealth: number;
  /** The bound on reachable targets, if there is one: under a cap on leverage, or when no allowed holding beats cash. */
  readonly highestTarget?: number;
  /** Why some or all points have no `benchmarks`, as a sentence, when they were wanted. */
  readonly benchmarksNote?: string;
  /** The `riskNote` of a plan, if any point's plan has one. */
  readonly riskNote?: string;
  /** Why some or all points have no `outlook`. */
  readonly outlookNote?: string;
  /** Present if each point's `p05` comes from a seeded simulation, as with regimes, jumps or discrete time. */
  readonly p05Method?: 'simulated';
  /** What was done about targets that cash exceeds, if any was asked for. */
  readonly warnings?: readonly string[];
  /** The points, in the order asked for. */
  readonly points: readonly FrontierPoint[];
}
