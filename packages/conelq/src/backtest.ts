import { estimate, ESTIMATE_KEYS, sliceHistory, type EstimateOptions, type History } from '@conelq/market/estimate';
import { requireKnownOptions } from '@conelq/model';
import { prepareWalk, WALK_KEYS, type Backtest, type WalkOptions } from '@conelq/portfolio';
import type { GoalBacktest, GoalWalkOptions } from '@conelq/portfolio';
import { estimatorsFor } from './estimators.ts';
import { requireAllBlocks, runWhole, type Prepared } from './prepared.ts';

/** The options of `backtest`: the investor's terms, how to walk through history, and how to estimate. */
export interface BacktestOptions extends WalkOptions, Omit<EstimateOptions, 'rate' | 'inflation'> {}

/** The options of `backtest` for a goal. The estimators are `prior` and `correlation` unless others are given. */
export interface GoalBacktestOptions extends GoalWalkOptions, Omit<EstimateOptions, 'rate' | 'inflation'> {}

/** `backtest` in parts, for running on several threads. Each block is one window. */
export function prepareBacktest(
  history: History,
  options: BacktestOptions | GoalBacktestOptions,
): Prepared<Backtest | GoalBacktest> {
  requireKnownOptions(options, [...WALK_KEYS, ...ESTIMATE_KEYS]);
  const usual = options.estimator ? {} : estimatorsFor(options);
  const { covariance = usual.covariance, drift = usual.drift, estimator, prior, expect, rate } = options;
  const estimators = { covariance, drift, estimator, prior, expect, rate };
  // Its figures are not used: this checks the estimator's options and every return, those that end no window too.
  estimate(history, estimators);
  const walk = prepareWalk(history, options, (start, end) => estimate(sliceHistory(history, start, end), estimators));
  const runs: Parameters<typeof walk.conclude>[0][number][] = [];
  return {
    blocks: walk.windows,
    block: walk.run,
    add(run) {
      runs.push(run as (typeof runs)[number]);
      options.onProgress?.(runs.length, walk.windows);
    },
    result() {
      requireAllBlocks(runs.length, walk.windows);
      return walk.conclude(runs);
    },
  };
}

/** Walks forward with the plan for a goal, beside the best constant mix, the best glide path and equal weights. */
export function backtest(history: History, options: GoalBacktestOptions): GoalBacktest;
/**
 * Walks forward through a history from `readHistory`: estimates on a trailing window, follows the plan over the next
 * horizon on the real prices, and rolls on. Constant mix, buy and hold and equal weights run beside it. No decision
 * uses a later price. The result has the keys of `conelq backtest --json`.
 */
export function backtest(history: History, options: BacktestOptions): Backtest;
export function backtest(history: History, options: BacktestOptions | GoalBacktestOptions): Backtest | GoalBacktest {
  return runWhole(prepareBacktest(history, options));
}
