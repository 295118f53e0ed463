import { group } from 'd3-array';
import { option } from '../reading/option-name.ts';
import type { Source } from '../reading/source.ts';
import { share, steps } from '../series/statistics.ts';
import {
  calendarDay,
  FRIDAY,
  isoDate,
  isWeekend,
  SATURDAY,
  SUNDAY,
  THURSDAY,
  weekday,
  weekdayCounts,
  type Day,
} from './calendar.ts';
import { hasDay } from './date-shape.ts';
import { dependsOnOrder, FEWEST_TO_JUDGE_SPACING, REGULAR, SCATTERED, unbrokenShare, type DateCell } from './dates.ts';
import { shifted } from './shift.ts';

/** Better days for a column's distinct dates, if they show a known accident. */
type Mend = (source: Source, cells: readonly DateCell[], days: Day[]) => Day[] | undefined;

/** Midnight falls between 10:00 and 24:00 UTC in the zones east of Greenwich. */
const EARLIEST_EVE = 10 / 24;
/** A daily file has a time for each zone and season, and one with more has times within the day. */
const MOST_TIMES = 16;
const SUMMER_TIME = 1.01 / 24;
/** A mend must remove at least this many oddities, and leave at most this share of them. */
const FEWEST_ODDITIES = { turns: 2, weekends: 8 };
const ODDITIES_LEFT = 0.2;
const MONTHS = 12;

const MENDS: readonly Mend[] = [swappedDayAndMonth, yearsTakenForDays, midnightsInUtc, shiftAskedFor];

export function mendDates(source: Source, cells: readonly DateCell[], days: Day[]): Day[] {
  return MENDS.reduce((sofar, mend) => mend(source, cells, sofar) ?? sofar, days);
}

const partsOf = (day: Day): number[] => isoDate(day).split('-').map(Number);

/** A spreadsheet that expects the other order swaps day and month wherever the day is 12 or less. */
function swappedDayAndMonth(source: Source, cells: readonly DateCell[], days: Day[]): Day[] | undefined {
  const swap = ([year, month, day]: number[]): Day =>
    day > MONTHS ? calendarDay(year, month, day) : calendarDay(year, day, month);
  return reread(source, cells, days, swap, 'had their day and month swapped');
}

/** A spreadsheet takes Jan-24 for the 24th of January in the year in which it is opened. */
function yearsTakenForDays(source: Source, cells: readonly DateCell[], days: Day[]): Day[] | undefined {
  const year = partsOf(days[0])[0];
  const toMonth = ([own, month, day]: number[]): Day =>
    own === year && 2000 + day <= year ? calendarDay(2000 + day, month) : NaN;
  return reread(source, cells, days, toMonth, 'had their year taken for a day');
}

/** The days under another `reading` of their parts, if that clearly puts them in order. */
function reread(
  source: Source,
  cells: readonly DateCell[],
  days: Day[],
  reading: (parts: number[]) => Day,
  accident: string,
): Day[] | undefined {
  const { dateOrder } = source.options;
  if (dateOrder === 'ymd' || (dateOrder && cells.every(dependsOnOrder))) return undefined;
  const [turned, evenness] = [turns(days), unbrokenShare(days)];
  if ((turned === 0 && evenness > REGULAR) || !cells.every(({ shape }) => hasDay(shape))) return undefined;
  const other = days.map((day) => reading(partsOf(day)));
  if (other.some(Number.isNaN)) return undefined;

  const removes = (before: number, after: number, fewest: number): boolean =>
    before >= fewest && after <= ODDITIES_LEFT * before;
  const weekends = (some: Day[]): number => some.filter(isWeekend).length;
  const evened = days.length >= FEWEST_TO_JUDGE_SPACING && evenness < SCATTERED && turns(other) <= turned;
  const improves =
    evened ||
    removes(turned, turns(other), FEWEST_ODDITIES.turns) ||
    removes(weekends(days), weekends(other), FEWEST_ODDITIES.weekends);
  if (!improves || !(unbrokenShare(other) > REGULAR)) return undefined;
  const k = days.findIndex((day, at) => day !== other[at]);
  const remedy = cells.some(dependsOnOrder) ? '' : ` To keep them as written, set ${option('dateOrder')} to ymd.`;
  source.warn(
    `its dates seem to have ${accident} by a spreadsheet, and were put back: ${isoDate(days[k])} was read as ` +
      `${isoDate(other[k])}.${remedy}`,
  );
  return other;
}

/** How many steps go against the way that most go. */
function turns(days: readonly Day[]): number {
  const gaps = steps(days);
  return Math.min(gaps.filter((gap) => gap > 0).length, gaps.filter((gap) => gap < 0).length);
}

/**
 * Dates count as written, whatever their zone. But midnight east of Greenwich, once converted to UTC, falls on the
 * day before, so that the week seems to start a day early. Each time of day is judged apart, as it has its own zone.
 */
function midnightsInUtc(source: Source, cells: readonly DateCell[], days: Day[]): Day[] | undefined {
  const timeOf = (k: number): number => (cells[k].shape.utc ? cells[k].shape.time : 0);
  if (source.options.shift !== undefined || !days.some((_, k) => timeOf(k) >= EARLIEST_EVE)) return undefined;
  const byTime = [...group(days, (_, k) => timeOf(k))].filter(([time]) => time >= EARLIEST_EVE);
  const proven = byTime.filter(([, own]) => startsWeekEarly(own)).map(([time]) => time);
  if (proven.length === 0 || byTime.length > MOST_TIMES) return undefined;
  // A few days of the other season's time may hold no Sunday.
  const isEve = ([time, own]: [number, Day[]]): boolean =>
    proven.includes(time) ||
    (proven.some((other) => Math.abs(time - other) < SUMMER_TIME) &&
      share(own, (day) => weekday(day) === FRIDAY) === 0);
  const eves = new Set(byTime.filter(isEve).map(([time]) => time));
  source.warn(
    'its UTC times fall on the eve of each trading day, as local midnights do, and were moved to that day. ' +
      `To keep them as written, set ${option('shift')} to 0.`,
  );
  return days.map((day, k) => (eves.has(timeOf(k)) ? day + 1 : day));
}

/** Whether days run from Sunday to Thursday, or, for a market that opens on Sundays, from Saturday to Wednesday. */
function startsWeekEarly(days: readonly Day[]): boolean {
  const counts = weekdayCounts(days);
  const isRare = (...weekdays: number[]): boolean => weekdays.every((day) => counts[day] < counts[SUNDAY] / 4);
  const hasSundays = counts[SUNDAY] >= days.length / 10;
  return hasSundays && (isRare(FRIDAY, SATURDAY) || (isRare(THURSDAY, FRIDAY) && !isRare(SATURDAY)));
}

function shiftAskedFor(source: Source, _: readonly DateCell[], days: Day[]): Day[] | undefined {
  const periods = Number(source.options.shift ?? 0);
  if (periods === 0) return undefined;
  source.note(`dates shifted by ${periods}`);
  return shifted(days, periods);
}
