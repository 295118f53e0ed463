import { ConelqError, count, fieldError, grouped, LIMITS, short } from '@conelq/model';
import { evenGrid } from '@conelq/solver';
import { tradingDates } from '../simulation/rebalancing.ts';
import { requirePositive } from '../plan/terms.ts';
import type { WalkOptions } from './types.ts';

/** Log returns between dates, oldest first. A return starts on the previous one's date unless there is a hole. */
export interface DatedReturns {
  readonly assets: readonly string[];
  readonly returns: readonly (readonly number[])[];
  readonly dates: readonly string[];
  readonly startDates: readonly string[];
  readonly periodsPerYear: number;
  /** The column that the returns are in excess of, if any. */
  readonly cash?: string;
}

/** The spans of a backtest, counted in returns. */
export interface Calendar {
  readonly window: number;
  readonly horizon: number;
  readonly step: number;
  /** The index of each horizon's first return. */
  readonly starts: readonly number[];
  /** How many returns into a horizon each trade comes. */
  readonly trades: ReadonlySet<number>;
}

/** The default window is half of what the horizon leaves, in whole years where they fit, within these bounds. */
const DEFAULT_WINDOW = { fewestReturns: 24, mostYears: 10 };
const DEFAULT_STEP_YEARS = 1;
/** A history with this many returns a year is daily, even if holidays or a four-day week thin it. */
const FEWEST_TRADING_DAYS = 180;

function returnsIn(field: string, years: unknown, { periodsPerYear }: DatedReturns, least = 1): number {
  const returns = Math.round(requirePositive(field, years) * periodsPerYear);
  if (returns >= least) return returns;
  const cause = `must cover ${count(least, 'return')}, and this history has ${short(periodsPerYear)} a year`;
  throw fieldError('INVALID_VALUE', field, `${cause}. Give ${short(least / periodsPerYear, 3)} years or more.`);
}

function defaultWindow({ returns, periodsPerYear }: DatedReturns, horizon: number): number {
  const { fewestReturns, mostYears } = DEFAULT_WINDOW;
  const left = returns.length - horizon;
  const half = Math.min(Math.floor(left / periodsPerYear / 2), mostYears);
  const years = Math.max(half, Math.ceil(fewestReturns / periodsPerYear));
  return left < fewestReturns ? years : Math.min(years, left / periodsPerYear);
}

function tooShort(history: DatedReturns, window: number, horizon: number): ConelqError {
  const { returns, dates, startDates, periodsPerYear } = history;
  const years = (span: number): number => Math.floor((100 * span) / periodsPerYear) / 100;
  const [forHorizon, forWindow] = [window, horizon].map((taken) => years(returns.length - taken));
  const remedies = [
    ...(forHorizon > 0 ? [`shorten the horizon (--years) to ${forHorizon} or less`] : []),
    ...(forWindow > 0 && returns.length - horizon > 2 ? [`shorten the window (--window) to ${forWindow} or less`] : []),
    'use more history: only dates that all assets share count, so leaving out the youngest (--assets) may help',
  ];
  return new ConelqError(
    'INSUFFICIENT_DATA',
    `A backtest takes ${count(years(window), 'year')} to estimate from and ${years(horizon)} more to follow the ` +
      `plan, but the history has ${years(returns.length)} (${startDates[0]} to ${dates.at(-1)}). ` +
      `You can ${remedies.join(', or ')}.`,
    { field: 'years' },
  );
}

function tradesIn(horizon: number, { periodsPerYear }: DatedReturns, rebalance: WalkOptions['rebalance']): Set<number> {
  const everyDate = rebalance === 'daily' && periodsPerYear >= FEWEST_TRADING_DAYS;
  const wanted = everyDate ? horizon : tradingDates(rebalance ?? 'monthly', horizon / periodsPerYear);
  if (wanted > horizon && rebalance !== undefined) {
    const cause = `asks for ${count(wanted, 'trading date')}, but a horizon of this history has ${grouped(horizon)}`;
    throw fieldError('INVALID_VALUE', 'rebalance', `${cause}. Ask for fewer.`);
  }
  return new Set(evenGrid(horizon, Math.min(wanted, horizon)).slice(0, -1).map(Math.round));
}

/** Lays the windows over the history. It looks at the number of returns, and never at their values. */
export function calendarOf(history: DatedReturns, options: Omit<WalkOptions, 'target'>): Calendar {
  const horizon = returnsIn('years', options.years, history);
  const window = returnsIn('window', options.window ?? defaultWindow(history, horizon), history, 3);
  const yearly = Math.max(Math.round(DEFAULT_STEP_YEARS * history.periodsPerYear), 1);
  const step = options.step === undefined ? Math.min(yearly, horizon) : returnsIn('step', options.step, history);
  const spare = history.returns.length - window - horizon;
  if (spare < 0) throw tooShort(history, window, horizon);
  const length = Math.floor(spare / step) + 1;
  if (length > LIMITS.backtestWindows) {
    const cause = `gives ${grouped(length)} windows, and the limit is ${grouped(LIMITS.backtestWindows)}`;
    throw fieldError('LIMIT_EXCEEDED', 'step', `${cause}. Take a longer step.`);
  }
  const starts = Array.from({ length }, (_, k) => window + k * step);
  return { window, horizon, step, starts, trades: tradesIn(horizon, history, options.rebalance) };
}
