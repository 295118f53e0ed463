import { requireNumber } from '@conelq/model';

/** What the numbers in a file are: prices, or returns written as 0.012, 1.2, 1.012 or ln 1.012. */
export type ValueKind = 'prices' | 'returns' | 'percent' | 'gross' | 'log';

/** The returns of some assets over the same periods, oldest first. It is plain data, and survives JSON. */
export interface History {
  /** The assets' names, in the order of each row of `returns`. */
  readonly assets: readonly string[];
  /** `returns[k][i]` is the log return of asset i from `startDates[k]` to `dates[k]`. */
  readonly returns: readonly (readonly number[])[];
  /** The day on which each return ends, as YYYY-MM-DD. */
  readonly dates: readonly string[];
  /** The day on which each return starts: the previous one's end, unless a return between them was dropped. */
  readonly startDates: readonly string[];
  /** Returns in a year: 252 for trading days, 365 with weekends, 52, 12, 4 or 1; or their count, if that differs. */
  readonly periodsPerYear: number;
  /** Whether any asset came as prices. If none did, `startDates[0]` is inferred and is not a date in the files. */
  readonly hasPrices: boolean;
  /** The column of risk-free returns, if `returns` are in excess of one: each log return less the column's. */
  readonly cash?: string;
  /** One line on what was understood: assets, dates, frequency, kind of value and rows dropped. */
  readonly summary: string;
  /** What the user should look at before trusting the data. */
  readonly warnings: readonly string[];
}

/**
 * The returns from index `start` up to but not including `end`, sharing their rows with `history`.
 * Its `summary` and `warnings` still describe the files as a whole.
 */
export function sliceHistory(history: History, start: number, end: number = history.returns.length): History {
  const { length } = history.returns;
  requireNumber('start', start, `a whole number from 0 to ${length}`, (k) => isIndex(k, 0, length));
  requireNumber('end', end, `a whole number from ${start} to ${length}`, (k) => isIndex(k, start, length));
  return {
    ...history,
    returns: history.returns.slice(start, end),
    dates: history.dates.slice(start, end),
    startDates: history.startDates.slice(start, end),
  };
}

function isIndex(index: number, least: number, most: number): boolean {
  return Number.isInteger(index) && index >= least && index <= most;
}
