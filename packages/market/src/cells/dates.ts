import { quote } from '@conelq/model';
import { calendarDay, isoDate, type Day } from './calendar.ts';
import { option } from '../reading/option-name.ts';
import { fileError, type Source } from '../reading/source.ts';
import { median, steps } from '../series/statistics.ts';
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
export const REGULAR = 0.9;
export const SCATTERED = 0.5;
export const FEWEST_TO_JUDGE_SPACING = 13;

/** The day of each cell, under the one order of day, month and year that fits the whole column. */
export function resolveDates(source: Source, written: readonly DateCell[], place: Place): Day[] {
  const cells = inOneEra(source, withDottedPeriods(source, written), place);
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
  return distinct.length === 1 ? distinct[0].days : settle(source, cells, distinct, place);
}

export function dependsOnOrder({ shape }: DateCell): boolean {
  return shape.readings.dmy !== shape.readings.ymd;
}

function respelled(source: Source, cell: DateCell, text: string): DateCell {
  return { ...cell, shape: source.dateShape(text) ?? cell.shape };
}

/** 1901.1 is October where January is 1901.01, and the first quarter where no period is above 4. */
function withDottedPeriods(source: Source, cells: readonly DateCell[]): readonly DateCell[] {
  if (!cells.every(({ text }) => /^\d{4}[.,]\d\d?$/.test(text))) return cells;
  const periods = new Set(cells.map(({ text }) => text.slice(5)));
  const padded = [...periods].some((period) => period.startsWith('0'));
  const quarterly = [...periods].sort().join() === '1,2,3,4' && cells.length > periods.size;
  return cells.map((cell) => {
    if (quarterly) return respelled(source, cell, cell.text.replace(/[.,]/, 'Q'));
    const isOctober = cell.text.slice(5) === '1' && (padded || (periods.has('11') && !periods.has('2')));
    return isOctober ? respelled(source, cell, `${cell.text}0`) : cell;
  });
}

/** Among Taiwan's years from 100, those of two digits are of the same era. */
function inOneEra(source: Source, cells: readonly DateCell[], place: Place): readonly DateCell[] {
  const marked = cells.find(({ shape }) => shape.era);
  const era = marked?.shape.era;
  if (!marked || !era) return cells;
  if (era === 'Hijri') {
    const cause = `${quote(marked.text)} seems to be in the Persian or Islamic calendar, which is not read`;
    throw fileError(source, 'UNSUPPORTED', `${cause}. Give Gregorian dates.`, place(marked.record));
  }
  source.note(`years of the ${era} calendar`);
  if (era !== 'Minguo') return cells;
  return cells.map((cell) => (/^\d\d\D/.test(cell.text) ? respelled(source, cell, `0${cell.text}`) : cell));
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

/** The share of the days' span that is free of holes. */
export function unbrokenShare(days: readonly Day[]): number {
  const gaps = steps([...new Set(days)].sort((a, b) => a - b));
  const longest = Math.max(10, 2.5 * median(gaps));
  const total = (some: number[]): number => some.reduce((sum, gap) => sum + gap, 0);
  return total(gaps.filter((gap) => gap <= longest)) / total(gaps);
}
