import { ConelqError, count, short } from '@conelq/model';
import { listedSteps, requireProgress } from '@conelq/solver';
import { percentSlip, termDoubts } from '../advice/slips.ts';
import { Draws } from '../outlook/draws.ts';
import { requireTradingCost } from '../simulation/account.ts';
import { calendarOf, type Calendar, type DatedReturns } from './calendar.ts';
import { modelCalibration, outlookCalibration } from './calibration.ts';
import { replay, type Course } from './replay.ts';
import { decide } from './strategies.ts';
import { mapStrategies, summarise, windowWarnings } from './summary.ts';
import { settleTerms, TERM_KEYS, type EstimatedMarket } from '../plan/terms.ts';
import type { Backtest, BacktestWindow, WalkOptions } from './types.ts';

export const WALK_KEYS = [...TERM_KEYS, 'window', 'step', 'rebalance', 'tradingCost', 'seed', 'onProgress'] as const;

/** Rounding the horizon to whole periods earns a warning when it changes by more than this share. */
const NOTICEABLE_ROUNDING = 0.01;
/** A 5% quantile from this many paths has a true chance within about 0.35 of a percentage point of that. */
const OUTLOOK_PATHS = 4_000;
const HINDSIGHT = 'Every window was given your views (--expect), which nobody held then. That is hindsight.';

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
    if (!(error instanceof ConelqError) || /^(maxShare|expect)/.test(error.details.field ?? '')) throw error;
    throw new ConelqError(error.code, `With the estimates from ${from} to ${to}: ${error.message}`, error.details);
  }
}

/** One window, and the doubts about its estimates. It is plain data, which a worker can send. */
export interface WindowRun {
  readonly result: BacktestWindow;
  readonly doubts: readonly string[];
  readonly expect?: EstimatedMarket['expect'];
}

/** A backtest whose windows can be run in any order, or on several threads. */
export interface PreparedWalk {
  /** The number of windows. */
  readonly windows: number;
  run(window: number): WindowRun;
  /** The result, from the runs of all the windows in order. */
  conclude(runs: readonly WindowRun[]): Backtest;
}

function runWindow(
  history: DatedReturns,
  estimator: WindowEstimator,
  { window, horizon, trades }: Calendar,
  { draws, ...rules }: Pick<Course, 'terms' | 'tradingCost'> & { readonly draws: Draws },
  first: number,
): WindowRun {
  const estimatedFrom = history.startDates[first - window];
  const dates = [history.startDates[first], ...history.dates.slice(first, first + horizon)];
  const { rate, inflation = 0 } = rules.terms;
  const added = ((history.cash === undefined ? 0 : rate) - inflation) / history.periodsPerYear;
  return within(estimatedFrom, history.dates[first - 1], () => {
    const market = estimator(first - window, first);
    const { decisions, ...promise } = decide(market, rules.terms, { draws, dates: trades.size, alone: true });
    const growth = history.returns.slice(first, first + horizon).map((row) => row.map((r) => Math.exp(r + added)));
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
    return { result, doubts: market.warnings, expect: market.expect };
  });
}

function estimateWarnings(runs: readonly WindowRun[]): string[] {
  const doubtful = runs.filter(({ doubts }) => doubts.length > 0);
  const last = doubtful.at(-1);
  if (!last) return [];
  const share = `${doubtful.length} of ${count(runs.length, 'window')}`;
  return [`The estimates are doubtful in ${share}. For the last, up to ${last.result.start}: ${last.doubts.join(' ')}`];
}

/** Checks the options, and lays the windows over the history. */
export function prepareWalk(history: DatedReturns, options: WalkOptions, estimator: WindowEstimator): PreparedWalk {
  const asked = settleTerms(options);
  const tradingCost = requireTradingCost(options.tradingCost);
  requireProgress(options);
  const calendar = calendarOf(history, options);
  const draws = new Draws({ paths: OUTLOOK_PATHS, seed: options.seed });
  const [years, window, step] = [calendar.horizon, calendar.window, calendar.step].map(
    (n) => n / history.periodsPerYear,
  );
  const terms = { ...asked, years };

  function conclude(runs: readonly WindowRun[]): Backtest {
    const windows = runs.map(({ result }) => result);
    const reached = windows.filter(({ reachable }) => reachable);
    const mixed = reached.length > 0 && reached.length < windows.length;
    const independentWindows = Math.ceil(windows.length / Math.ceil(calendar.horizon / calendar.step));
    const rounded = Math.abs(years / asked.years - 1) > NOTICEABLE_ROUNDING;
    const [{ cash }, { expect }] = [history, runs[0]];
    return {
      kind: 'backtest',
      assets: history.assets,
      settings: {
        ...{ ...terms, window, step, rebalance: calendar.trades.size, tradingCost },
        ...(cash !== undefined && { cash }),
        ...(expect && { expect }),
      },
      summary: summarise(windows, terms.target),
      unreachableWindows: windows.length - reached.length,
      ...(mixed && { summaryWhereReachable: summarise(reached, terms.target) }),
      calibration: modelCalibration(windows, terms.target),
      outlookCalibration: outlookCalibration(windows, draws),
      independentWindows,
      warnings: [
        ...termDoubts(terms),
        ...percentSlip('--trading-cost', tradingCost),
        ...(rounded
          ? [`The horizon was rounded to ${count(calendar.horizon, 'return')}, or ${short(years, 4)} years.`]
          : []),
        ...(expect ? [HINDSIGHT] : []),
        ...windowWarnings(windows, independentWindows),
        ...estimateWarnings(runs),
      ],
      windows,
    };
  }

  return {
    windows: calendar.starts.length,
    run: (k) => runWindow(history, estimator, calendar, { terms, tradingCost, draws }, calendar.starts[k]),
    conclude,
  };
}

/** Estimates on a trailing window, follows each strategy over the next horizon, and rolls on. */
export function walkForward(history: DatedReturns, options: WalkOptions, estimator: WindowEstimator): Backtest {
  const { windows, run, conclude } = prepareWalk(history, options, estimator);
  return conclude(
    Array.from({ length: windows }, (_, k) => {
      const done = run(k);
      options.onProgress?.(k + 1, windows);
      return done;
    }),
  );
}
