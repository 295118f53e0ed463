import { quote } from '@conelq/model';
import { calendarDay, isoDate, weekday, type Day } from './calendar.ts';
import { option } from '../reading/option-name.ts';
import { fileError, type Source } from '../reading/source.ts';
import { median, share, steps } from '../series/statistics.ts';
import type { DateOrder, DateShape } from './date-shape.ts';

/** One distinct spelling in a column of dates, and where it first appears. */
export interface DateCell {
  readonly text: string;
  readonly shape: DateShape;
  readonly record: number;
}

type Place = (record: number) => string;

interface Reading {
  readonly order: DateOrder;
  readonly days: Day[];
  readonly failures: number;
}

const ORDERS: readonly DateOrder[] = ['dmy', 'mdy', 'ymd'];
/** A two-digit year that ends a history is in this century when it is below this. */
const CENTURY_PIVOT = 50;
/** Shares of the time span that is free of holes: the right order gives the first, a wrong one less than the second. */
const REGULAR = 0.9;
const SCATTERED = 0.5;
const FEWEST_TO_JUDGE_SPACING = 13;

/** The day of each cell, under the one order of day, month and year that fits the whole column. */
export function resolveDates(source: Source, cells: readonly DateCell[], place: Place): Day[] {
  const given = source.options.dateOrder;
  const readings = (given ? [given] : cells.some(dependsOnOrder) ? ORDERS : ORDERS.slice(0, 1)).map((order) =>
    read(cells, order),
  );
  const fewest = Math.min(...readings.map(({ failures }) => failures));
  const best = readings.filter(({ failures }) => failures === fewest);
  if (fewest > 0) {
    const cell = cells[best[0].days.findIndex(Number.isNaN)];
    const hint = dependsOnOrder(cell)
      ? ` in the order ${best[0].order}. Correct it, or set ${option('dateOrder')}`
      : '. Correct it';
    throw fileError(source, 'INVALID_DATA', `${quote(cell.text)} is not a date${hint}.`, place(cell.record));
  }
  const same = (a: Reading, b: Reading): boolean => a.days.every((day, k) => day === b.days[k]);
  const distinct = best.filter((reading, i) => !best.slice(0, i).some((earlier) => same(earlier, reading)));
  return toLocalDays(source, cells, distinct.length === 1 ? distinct[0].days : settle(source, cells, distinct, place));
}

function dependsOnOrder({ shape }: DateCell): boolean {
  return shape.readings.dmy !== shape.readings.ymd;
}

function read(cells: readonly DateCell[], order: DateOrder): Reading {
  const parts = cells.map(({ shape }) => shape.readings[order] ?? (shape.named ? shape.readings.dmy : undefined));
  const fullYear = centuries(parts.map((date) => date?.[0] ?? NaN).filter((year) => year < 100));
  const days = parts.map((date) => (date ? calendarDay(fullYear(date[0]), date[1], date[2]) : NaN));
  return { order, days, failures: days.filter(Number.isNaN).length };
}

/** Places two-digit years in one unbroken run, which ends before the longest stretch of years that do not appear. */
function centuries(shortYears: readonly number[]): (year: number) => number {
  const years = [...new Set(shortYears)].sort((a, b) => a - b);
  const gaps = steps([...years, years[0] + 100]);
  const last = years[gaps.indexOf(Math.max(...gaps))];
  const century = last < CENTURY_PIVOT ? 2000 : 1900;
  return (year) => (year >= 100 ? year : year + (year <= last ? century : century - 100));
}

/** Among orders that all give real dates, the only one that puts them evenly in a row; else the user must say. */
function settle(source: Source, cells: readonly DateCell[], readings: readonly Reading[], place: Place): Day[] {
  const evenness = readings.map(({ days }) => (days.length < FEWEST_TO_JUDGE_SPACING ? NaN : unbrokenShare(days)));
  const someSorted = readings.some(({ days }) => isSorted(days));
  const likely = readings.filter(({ days }, i) => !(evenness[i] < SCATTERED) && (isSorted(days) || !someSorted));
  const named = cells.every(({ shape }) => shape.named);
  const chosen = likely.length === 1 && evenness[readings.indexOf(likely[0])] > REGULAR ? likely[0] : undefined;
  if (named) return (chosen ?? readings[0]).days;

  const k = readings[0].days.findIndex((day, at) => day !== readings[1].days[at]);
  const { text, record } = cells[k];
  if (chosen) {
    const choice = `${quote(text)} was read as ${isoDate(chosen.days[k])}, since only the order ${chosen.order}`;
    source.warn(`${choice} spaces the dates evenly. If that is wrong, set ${option('dateOrder')}.`);
    return chosen.days;
  }
  const meanings = readings.map(({ order, days }) => `${isoDate(days[k])} (${order})`).join(' or ');
  const cause = `the order of day and month is ambiguous: ${quote(text)} could be ${meanings}`;
  throw fileError(source, 'AMBIGUOUS_DATA', `${cause}. Say which with ${option('dateOrder')}.`, place(record));
}

function isSorted(days: readonly Day[]): boolean {
  const gaps = steps(days);
  return gaps.every((gap) => gap >= 0) || gaps.every((gap) => gap <= 0);
}

function unbrokenShare(days: readonly Day[]): number {
  const gaps = steps([...new Set(days)].sort((a, b) => a - b));
  const longest = Math.max(10, 2.5 * median(gaps));
  const total = (some: number[]): number => some.reduce((sum, gap) => sum + gap, 0);
  return total(gaps.filter((gap) => gap <= longest)) / total(gaps);
}

/**
 * Dates count as written, whatever their zone. But midnight east of Greenwich, once converted to UTC, falls on the
 * day before, which shows as a week from Sunday to Thursday and would misalign the file with every other.
 */
function toLocalDays(source: Source, cells: readonly DateCell[], days: Day[]): Day[] {
  const late = cells.map(({ shape }) => Boolean(shape.utc) && shape.time >= 0.5);
  if (!late.includes(true)) return days;
  const moved = days.map((day, k) => (late[k] ? day + 1 : day));
  const onWeekend = (day: Day): boolean => weekday(day) % 6 === 0;
  if (moved.some(onWeekend) || share(days, onWeekend) < 0.1) return days;
  source.warn('its UTC times fall on the eve of each trading day, as local midnights do, and were moved to that day.');
  return moved;
}
