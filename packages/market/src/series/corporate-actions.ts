import { count, listNames, quote, short } from '@conelq/model';
import { isoDate, type Day } from '../cells/calendar.ts';
import type { Cell } from '../cells/grid.ts';
import { isMissing, spell } from '../cells/number.ts';
import type { Mark } from '../cells/numbers.ts';
import { option } from '../reading/option-name.ts';
import { fileError, type Source } from '../reading/source.ts';
import { title, type Column } from '../table/columns.ts';
import { DAYS_A_YEAR } from './frequency.ts';
import type { Series } from './series.ts';
import { median, medianSize, share, SIGMA_PER_MEDIAN, steps } from './statistics.ts';

/** An asset's prices on the days that it has one, and the other cells of those rows. */
export interface Quotes {
  readonly name: string;
  readonly days: readonly Day[];
  /** They are adjusted in place. */
  readonly prices: number[];
  readonly mark: Mark;
  cells(column: Column): Cell[];
}

/** A split shows in the prices, or is seen not to, when it is this many of their usual moves. */
const VISIBLE = 4;
/** A column of splits has no split on at least this share of rows. Otherwise it is a running product of them. */
const EVENTLESS = 0.5;
/** A deep fall leaves less than this share of a price. Of a series that has many, only the first are looked up. */
const [DEEP_FALL, MOST_FALLS] = [0.85, 20];
const USUAL_TRADE_ROWS = 20;

const numberIn = (cell: Cell, mark: Mark): number => (isMissing(cell) ? 0 : (spell(cell)?.[mark] ?? NaN));

/** The logarithm of a ratio that is written 1.5, 3:2, 3/2 or 3-for-2; 0 for a row without one. */
function logRatio(cell: Cell, mark: Mark): number {
  const [, after, before] = /^(\d[\d.]*)[\s-]*(?::|\/|for)[\s-]*(\d[\d.]*)$/i.exec(String(cell)) ?? [];
  const ratio = after ? Number(after) / Number(before) : numberIn(cell, mark);
  return ratio > 0 && ratio < Infinity ? Math.log(ratio) : 0;
}

/** The logarithm of the split on each row. A running factor holds its value from one row to the next. */
function splitsOf(quotes: Quotes, column: Column): number[] {
  const logs = quotes.cells(column).map((cell) => logRatio(cell, quotes.mark));
  const repeats = logs.filter((log, k) => log !== 0 && log === logs[k - 1]).length;
  const isRunning = repeats > EVENTLESS * logs.filter(Boolean).length || share(logs, (log) => log === 0) < EVENTLESS;
  return [0, ...(isRunning ? steps(logs) : logs.slice(1))];
}

/**
 * Takes out of the prices each split that they show. Some files list splits beside prices that are already adjusted,
 * and some give the ratio upside down, so the prices decide both. It returns the adjustment to each row's price.
 */
export function undoSplits(source: Source, quotes: Quotes, column: Column): number[] {
  const { name, days, prices } = quotes;
  const splits = splitsOf(quotes, column);
  const moves = [0, ...steps(prices, (a, b) => Math.log(b / a))];
  const usual = SIGMA_PER_MEDIAN * medianSize(moves);
  const rows = splits.flatMap((split, k) => (split === 0 ? [] : [k]));
  const isPlain = (k: number): boolean => Math.abs(splits[k]) > VISIBLE * usual;
  const shows = (k: number): boolean => Math.abs(moves[k]) > Math.abs(splits[k]) / 2;
  const [shown] = rows.filter((k) => isPlain(k) && shows(k));
  const dated = (some: number[]): string => listNames(some.map((k) => isoDate(days[k])));

  if (shown === undefined || source.options.column) {
    const doubtful = shown === undefined && rows.some(isPlain) ? [] : rows.filter(shows);
    if (doubtful.length > 0) {
      source.warn(
        `${quote(title(column))} gives a split or an adjustment of ${name} on ${dated(doubtful)}, which was not applied. If the prices lack it, use adjusted ones.`,
      );
    }
    return prices.map(() => 1);
  }
  const applied = new Set(rows.filter((k) => !isPlain(k) || shows(k)));
  const direction = -Math.sign(moves[shown] * splits[shown]);
  let log = 0;
  const factors = splits.map((split, k) => Math.exp((log += applied.has(k) ? direction * split : 0)));
  factors.forEach((factor, k) => (prices[k] *= factor));
  source.warn(
    `the prices of ${name} were adjusted for ${count(applied.size, 'split')} in ${quote(title(column))}, on ` +
      `${dated([...applied])}. To read them as written, name their column with ${option('column')}.`,
  );
  return factors;
}

/** On each day of a deep fall, the volume as a multiple of that of the days before. `volumes` finds its cells. */
export function tradeOnFalls(
  { values }: Series,
  days: readonly Day[],
  mark: Mark,
  volumes: (rows: readonly number[]) => Cell[],
): Map<Day, number> {
  const trade = new Map<Day, number>();
  const filled: number[] = [];
  for (let at = 0; at < values.length && trade.size < MOST_FALLS; at++) {
    if (!(values[at] > 0)) continue;
    if (values[at] < DEEP_FALL * values[filled[filled.length - 1]]) {
      const [own, ...before] = volumes([at, ...filled.slice(-USUAL_TRADE_ROWS)]).map((cell) => numberIn(cell, mark));
      trade.set(days[at], own / median(before));
    }
    filled.push(at);
  }
  return new Map([...trade].filter(([, multiple]) => multiple > 0 && multiple < Infinity));
}

/**
 * The payouts on each row, as a share of its price. A file does not say whether its prices already include them, so
 * they are put back only on request, and the result is otherwise the yearly yield that may be missing.
 */
export function applyPayouts(
  source: Source,
  quotes: Quotes,
  columns: readonly Column[],
  factors?: readonly number[],
): number {
  const { name, days, prices, mark } = quotes;
  const amounts = columns.map((column) => quotes.cells(column));
  let growth = 1;
  const adjusted = prices.map((price, k) => {
    const paid = k === 0 ? 0 : amounts.reduce((sum, cells) => sum + numberIn(cells[k], mark), 0);
    if (!(paid >= 0) && source.options.dividends === 'add') {
      throw fileError(
        source,
        'INVALID_DATA',
        `the payout of ${name} on ${isoDate(days[k])} is not an amount. Correct it.`,
      );
    }
    if (paid > 0) growth *= 1 + (paid * (factors?.[k] ?? 1)) / price;
    return price * growth;
  });
  if (source.options.dividends !== 'add') return (Math.log(growth) * DAYS_A_YEAR) / (days[days.length - 1] - days[0]);
  adjusted.forEach((price, k) => (prices[k] = price));
  source.note('dividends added');
  return 0;
}

export function warnOfPayouts(source: Source, yields: readonly (readonly [name: string, yearly: number])[]): void {
  if (yields.length === 0 || source.options.dividends) return;
  const sizes = listNames(yields.map(([name, yearly]) => `${short(100 * yearly, 2)}% a year for ${name}`));
  source.warn(
    `its dividends, ${sizes}, were not added to the prices. Set ${option('dividends')} to add if each is paid on its ` +
      'row and the prices leave them out, or to ignore if the prices include them.',
  );
}
