import { fieldError, quote } from '@conelq/model';
import { utcMonday, utcMonth, utcYear, type TimeInterval } from 'd3-time';

/** Dates are whole days since 1970-01-01, with no time zone. */
export type Day = number;

export const DAY_MILLISECONDS = 86_400_000;
/** Excel counts days from 1899-12-30. */
export const SERIAL_OF_1970 = 25_569;
export const [SUNDAY, MONDAY, TUESDAY, THURSDAY, FRIDAY, SATURDAY] = [0, 1, 2, 4, 5, 6];

/** The calendar periods that a history can be thinned to. */
export const PERIODS = {
  weekly: utcMonday,
  monthly: utcMonth,
  quarterly: utcMonth.every(3) as TimeInterval,
  'half-yearly': utcMonth.every(6) as TimeInterval,
  yearly: utcYear,
} as const;

const toDate = (day: Day): Date => new Date(day * DAY_MILLISECONDS);

/** The day, or NaN if the calendar has none such. Without a day of the month, the month's last. */
export function calendarDay(year: number, month: number, day?: number): Day {
  const [first, next] = [Date.UTC(year, month - 1) / DAY_MILLISECONDS, Date.UTC(year, month) / DAY_MILLISECONDS];
  const result = day === undefined ? next - 1 : first + day - 1;
  return year >= 100 && month >= 1 && month <= 12 && result >= first && result < next ? result : NaN;
}

export function isoDate(day: Day): string {
  return toDate(day).toISOString().slice(0, 10);
}

/** 0 for Sunday to 6 for Saturday. */
export function weekday(day: Day): number {
  return (((day + THURSDAY) % 7) + 7) % 7;
}

export function dayOfMonth(day: Day): number {
  return toDate(day).getUTCDate();
}

/** From April to October, when the clocks of most of Europe and North America are an hour ahead. */
export function isSummer(day: Day): boolean {
  const month = toDate(day).getUTCMonth() + 1;
  return month >= 4 && month <= 10;
}

export function weekdayName(number: number): string {
  return `${['Sun', 'Mon', 'Tues', 'Wednes', 'Thurs', 'Fri', 'Satur'][number]}day`;
}

export function isWeekend(day: Day): boolean {
  return weekday(day) === SUNDAY || weekday(day) === SATURDAY;
}

/** How many of the days fall on each weekday, from Sunday. */
export function weekdayCounts(days: readonly Day[]): number[] {
  const counts = new Array<number>(7).fill(0);
  for (const day of days) counts[weekday(day)]++;
  return counts;
}

/** The last day of the period that holds `day`. */
export function periodEnd(period: TimeInterval, day: Day): Day {
  return period.ceil(toDate(day + 1)).getTime() / DAY_MILLISECONDS - 1;
}

/** The same place a number of `periods` later, or earlier: that period's end if `day` is an end, and never past it. */
export function periodsOn(period: TimeInterval, day: Day, periods: number): Day {
  const end = period.offset(period.floor(toDate(day)), periods + 1).getTime() / DAY_MILLISECONDS - 1;
  if (day === periodEnd(period, day)) return end;
  return Math.min(end, period.offset(toDate(day), periods).getTime() / DAY_MILLISECONDS);
}

/** The days that the `from` and `to` options keep, both included. */
export interface Window {
  readonly first: Day;
  readonly last: Day;
}

export function parseWindow(from?: string | number, to?: string | number): Window {
  const first = from === undefined ? -Infinity : bound('from', String(from), 1, 1);
  const last = to === undefined ? Infinity : bound('to', String(to), 12);
  if (first > last) throw fieldError('INVALID_VALUE', 'from', `is ${from}, which is later than to, ${to}.`);
  return { first, last };
}

function bound(field: string, text: string, usualMonth: number, usualDay?: number): Day {
  const [, year, month, day] = /^(\d{4})(?:[-/](\d\d?)(?:[-/](\d\d?))?)?$/.exec(text.trim()) ?? [];
  const result = calendarDay(Number(year), month ? Number(month) : usualMonth, day ? Number(day) : usualDay);
  if (!Number.isNaN(result)) return result;
  const expected = 'a date written YYYY, YYYY-MM or YYYY-MM-DD';
  throw fieldError('INVALID_VALUE', field, `must be ${expected}, but found ${quote(text)}.`);
}
