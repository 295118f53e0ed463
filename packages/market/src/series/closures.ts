import { weekday, type Day } from '../cells/calendar.ts';
import { isHole, tradedWeekdays, type Frequency } from './frequency.ts';
import { share } from './statistics.ts';

/** A market has at least this many holidays in a history, and on this share of its days. Fewer blanks are lost values. */
const FEWEST_HOLIDAYS = { days: 3, share: 0.01 };
/**
 * At least this share of closures last a day. Returns that were worked out from prices with gaps also lack the one
 * after each gap, and so are never blank for one day alone.
 */
const SINGLE_DAYS = 0.25;

/**
 * In a table of daily returns, a blank is either a lost return or a day on which that market was closed, so that its
 * next return covers the day too. This gives a test of whether the market was closed between two of its rows.
 * `present` are the rows of `days` on which it has a return.
 */
export function closures(
  days: readonly Day[],
  present: readonly number[],
  frequency: Frequency,
): (from: number, to: number) => boolean {
  const traded = tradedWeekdays(present.map((at) => days[at]));
  if (frequency.name !== 'daily' || present.length === days.length || traded.length < 5) return () => false;
  const blanks = (from: number, to: number): number =>
    days.slice(from + 1, to).filter((day) => traded.includes(weekday(day))).length;
  const isBrief = (from: number, to: number): boolean => !isHole(days[to] - days[from], frequency);
  const runs = present.flatMap((at, k) => (k > 0 && isBrief(present[k - 1], at) && blanks(present[k - 1], at)) || []);
  const keepsHolidays =
    runs.length >= FEWEST_HOLIDAYS.days &&
    runs.reduce((sum, run) => sum + run) >= FEWEST_HOLIDAYS.share * present.length &&
    share(runs, (run) => run === 1) >= SINGLE_DAYS;
  return (from, to) => isBrief(from, to) && (keepsHolidays || blanks(from, to) === 0);
}
