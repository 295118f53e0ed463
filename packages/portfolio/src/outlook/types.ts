import type { Bands, Estimated } from '@conelq/solver';
import type { TerminalWealth } from '../wealth/types.ts';

/** What may come of one strategy when its estimates are wrong. */
export interface StrategyOutlook {
  /** The chance of ending at or above the target. Its standard error is that of `probabilityBelowTarget`. */
  readonly chance: number;
  /** Wealth at the horizon, with the sampling error of each figure. */
  readonly terminalWealth: Estimated<
    TerminalWealth & {
      /** The 25% quantile. */
      readonly p25: number;
      /** The 75% quantile. */
      readonly p75: number;
    }
  >;
  /** Terminal wealth on each path, in rising order. JSON leaves it out. */
  outcomes(): Float64Array;
}

/**
 * What may come of following a plan on real trading dates, in a market whose drift is drawn once for each path from
 * `N(drift, driftError)`.
 */
export interface Outlook extends StrategyOutlook {
  /** The number of simulated paths. */
  readonly paths: number;
  /** The seed of the draws. */
  readonly seed: number;
  /** The number of trading dates. */
  readonly rebalance: number;
  /** Present when the outlook is far worse than the model's figures, or often passes through debt. It names a remedy. */
  readonly warning?: string;
  /** The plan's benchmarks that reach the target, under their names in the plan, on the same draws. */
  readonly benchmarks?: Readonly<Partial<Record<string, StrategyOutlook>>>;
  /** Quantiles of the plan's wealth at some of the trading dates, after that date's flows. JSON leaves it out. */
  bands(): Bands & { readonly times: readonly number[] };
}
