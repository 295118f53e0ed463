import { ConelqError, count, short } from '@conelq/model';
import { listedSteps, requireProgress } from '@conelq/solver';
import { percentSlip } from '../advice/slips.ts';
import { Draws } from '../outlook/draws.ts';
import { requireTradingCost } from '../simulation/account.ts';
import { calendarOf, type Calendar, type DatedReturns } from './calendar.ts';
import { modelCalibration, outlookCalibration } from './calibration.ts';
import { replay, type Course } from './replay.ts';
import type { Aim } from './strategies.ts';
import { historyWarnings, mapStrategies, summarise } from './summary.ts';
import type { EstimatedMarket, SettledTerms } from '../plan/terms.ts';
import type { Backtest, BacktestOf, BacktestWindow, WalkOptions } from './types.ts';

/** Rounding the horizon to whole periods earns a warning when it changes by more than this share. */
const NOTICEABLE_ROUNDING = 0.01;
/** A 5% quantile from this many paths has a true chance within about half a percentage point of that. */
const OUTLOOK_PATHS = 2_000;
const HINDSIGHT = 'Every window was given your views (--expect), which nobody held then. That is hindsight.';
/** The fields whose errors are the same in every window. */
const ABOUT_TERMS = /^(maxShare|expect|floor|payments|constraints)/;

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
    if (!(error instanceof ConelqError) || ABOUT_TERMS.test(error.details.field ?? '')) throw error;
    throw new ConelqError(error.code, `With the estimates from ${from} to ${to}: ${error.message}`, error.details);
  }
}

/** One window, and the doubts about its estimates. It is plain data, which a worker can send. */
export interface WindowRun<Name extends string = 'plan'> {
  readonly result: BacktestWindow<Name>;
  readonly doubts: readonly string[];
  readonly expect?: EstimatedMarket['expect'];
}

/** A backtest whose windows can be run in any order, or on several threads. */
export interface PreparedWalk<Result = Backtest> {
  /** The number of windows. */
  readonly windows: number;
  run(window: number): WindowRun;
  /** The result, from the runs of all the windows in order. */
  conclude(runs: readonly WindowRun[]): Result;
}

function runWindow<Name extends string, Terms extends SettledTerms>(
  history: DatedReturns,
  estimator: WindowEstimator,
  calendar: Calendar,
  { aim, draws, ...rules }: Pick<Course, 'tradingCost'> & { aim: Aim<Name, Terms>; terms: Terms; draws: Draws },
  first: number,
): WindowRun<Name> {
  const { window, horizon, trades } = calendar;
  const estimatedFrom = history.startDates[first - window];
  const dates = [history.startDates[first], ...history.dates.slice(first, first + horizon)];
  const { rate, inflation = 0 } = rules.terms;
  const added = ((history.cash === undefined ? 0 : rate) - inflation) / history.periodsPerYear;
  return within(estimatedFrom, history.dates[first - 1], () => {
    const market = estimator(first - window, first);
    const { decisions, flows, ...promise } = aim.decide(market, rules.terms, calendar, draws);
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
        ...replay(trader, { ...rules, growth, trades, flows }),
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

/** Checks the options that every aim has, and lays the windows over the history. */
export function layWalk<Name extends string, Terms extends SettledTerms>(
  history: DatedReturns,
  options: Omit<WalkOptions, 'target'>,
  estimator: WindowEstimator,
  aim: Aim<Name, Terms>,
): PreparedWalk<BacktestOf<Name, Terms>> {
  const asked = aim.terms;
  const tradingCost = requireTradingCost(options.tradingCost);
  requireProgress(options);
  const calendar = calendarOf(history, options);
  const draws = new Draws({ paths: OUTLOOK_PATHS, seed: options.seed });
  const [years, window, step] = [calendar.horizon, calendar.window, calendar.step].map(
    (n) => n / history.periodsPerYear,
  );
  const terms = { ...asked, years };

  function conclude(runs: readonly WindowRun<Name>[]): BacktestOf<Name, Terms> {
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
      calibration: modelCalibration(windows, terms.target || terms.wealth),
      outlookCalibration: outlookCalibration(windows, draws),
      independentWindows,
      warnings: [
        ...percentSlip('--trading-cost', tradingCost),
        ...(rounded
          ? [`The horizon was rounded to ${count(calendar.horizon, 'return')}, or ${short(years, 4)} years.`]
          : []),
        ...(expect ? [HINDSIGHT] : []),
        ...aim.warnings(terms, windows),
        ...historyWarnings(windows, independentWindows),
        ...estimateWarnings(runs),
      ],
      windows,
    };
  }

  return {
    windows: calendar.starts.length,
    run: (k) => runWindow(history, estimator, calendar, { aim, terms, tradingCost, draws }, calendar.starts[k]),
    conclude,
  };
}
