import { estimate, ESTIMATE_KEYS, sliceHistory, type EstimateOptions, type History } from '@conelq/market/estimate';
import { requireKnownOptions } from '@conelq/model';
import { WALK_KEYS, walkForward, type Backtest, type WalkOptions } from '@conelq/portfolio';

/** The options of `backtest`: the investor's terms, how to walk through history, and how to estimate. */
export interface BacktestOptions extends WalkOptions, Omit<EstimateOptions, 'rate' | 'inflation'> {}

/**
 * Walks forward through a history from `readHistory`: estimates on a trailing window, follows the plan over the next
 * horizon on the real prices, and rolls on. Constant mix, buy and hold and equal weights run beside it. No decision
 * uses a later price. The result has the keys of `conelq backtest --json`.
 */
export function backtest(history: History, options: BacktestOptions): Backtest {
  requireKnownOptions(options, [...WALK_KEYS, ...ESTIMATE_KEYS]);
  const { covariance, drift, estimator, prior, expect, rate } = options;
  const estimators = { covariance, drift, estimator, prior, expect, rate };
  // Its figures are not used: this checks the estimator's options and every return, those that end no window too.
  estimate(history, estimators);
  return walkForward(history, options, (start, end) => estimate(sliceHistory(history, start, end), estimators));
}
