import { ConelqError, count, short } from '@conelq/model';
import { listedSteps, requireProgress } from '@conelq/solver';
import { percentSlip } from '../advice/slips.ts';
import { requireTradingCost } from '../simulation/account.ts';
import { calendarOf, type Calendar, type DatedReturns } from './calendar.ts';
import { replay, type Course } from './replay.ts';
import { decide } from './strategies.ts';
import { calibrationOf, mapStrategies, summarise, windowWarnings } from './summary.ts';
import { settleTerms, TERM_KEYS, type EstimatedMarket } from '../plan/terms.ts';
import type { Backtest, BacktestWindow, WalkOptions } from './types.ts';

export const WALK_KEYS = [...TERM_KEYS, 'window', 'step', 'rebalance', 'tradingCost', 'onProgress'] as const;

/** Rounding the horizon to whole periods earns a warning when it changes by more than this share. */
const NOTICEABLE_ROUNDING = 0.01;

/** Estimates a market from the returns with indices from `start` up to but not including `end`. */
export type WindowEstimator = (
  start: number,
  end: number,
) => EstimatedMarket & { readonly warnings: readonly string[] };

/** Runs `work`. An error about the data says which window it comes from. */
function within<Result>(from: string, to: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof ConelqError) || error.details.field === 'maxShare') throw error;
    throw new ConelqError(error.code, `With the estimates from ${from} to ${to}: ${error.message}`, error.details);
  }
}

function runWindow(
  history: DatedReturns,
  estimator: WindowEstimator,
  { window, horizon, trades }: Calendar,
  rules: Pick<Course, 'terms' | 'tradingCost'>,
  first: number,
): { result: BacktestWindow; doubts: readonly string[] } {
  const estimatedFrom = history.startDates[first - window];
  const dates = [history.startDates[first], ...history.dates.slice(first, first + horizon)];
  return within(estimatedFrom, history.dates[first - 1], () => {
    const market = estimator(first - window, first);
    const { decisions, ...promise } = decide(market, rules.terms);
    const growth = history.returns.slice(first, first + horizon).map((row) => row.map(Math.exp));
    const result = {
      estimatedFrom,
      start: dates[0],
      end: dates[horizon],
      ...promise,
      holes: growth.filter((_, k) => history.startDates[first + k] !== dates[k]).length,
      dates: listedSteps(horizon).map((k) => dates[k]),
      strategies: mapStrategies(decisions, ({ trader, ...decided }) => ({
        ...decided,
        ...replay(trader, { ...rules, growth, trades }),
      })),
    };
    return { result, doubts: market.warnings };
  });
}

function estimateWarnings(runs: readonly ReturnType<typeof runWindow>[]): string[] {
  const doubtful = runs.filter(({ doubts }) => doubts.length > 0);
  const last = doubtful.at(-1);
  if (!last) return [];
  const share = `${doubtful.length} of ${count(runs.length, 'window')}`;
  return [`The estimates are doubtful in ${share}. For the last, up to ${last.result.start}: ${last.doubts.join(' ')}`];
}

/** Estimates on a trailing window, follows each strategy over the next horizon, and rolls on. */
export function walkForward(history: DatedReturns, options: WalkOptions, estimator: WindowEstimator): Backtest {
  const asked = settleTerms(options);
  const tradingCost = requireTradingCost(options.tradingCost);
  requireProgress(options);
  const calendar = calendarOf(history, options);
  const [years, window, step] = [calendar.horizon, calendar.window, calendar.step].map(
    (n) => n / history.periodsPerYear,
  );
  const terms = { ...asked, years };

  const runs = calendar.starts.map((first, k) => {
    const run = runWindow(history, estimator, calendar, { terms, tradingCost }, first);
    options.onProgress?.(k + 1, calendar.starts.length);
    return run;
  });
  const windows = runs.map(({ result }) => result);
  const reached = windows.filter(({ reachable }) => reachable);
  const mixed = reached.length > 0 && reached.length < windows.length;
  const independentWindows = Math.ceil(windows.length / Math.ceil(calendar.horizon / calendar.step));
  const rounded = Math.abs(years / asked.years - 1) > NOTICEABLE_ROUNDING;
  return {
    kind: 'backtest',
    assets: history.assets,
    settings: { ...terms, window, step, rebalance: calendar.trades.size, tradingCost },
    summary: summarise(windows, terms.target),
    unreachableWindows: windows.length - reached.length,
    ...(mixed && { summaryWhereReachable: summarise(reached, terms.target) }),
    calibration: calibrationOf(windows, terms.target),
    independentWindows,
    warnings: [
      ...percentSlip('--rate', terms.rate),
      ...percentSlip('--trading-cost', tradingCost),
      ...(rounded
        ? [`The horizon was rounded to ${count(calendar.horizon, 'return')}, or ${short(years, 4)} years.`]
        : []),
      ...windowWarnings(windows, independentWindows),
      ...estimateWarnings(runs),
    ],
    windows,
  };
}
