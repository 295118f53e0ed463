import type { TimeInterval } from 'd3-time';
import { FRIDAY, PERIODS, SATURDAY, SUNDAY, weekdayCounts, type Day } from '../cells/calendar.ts';
import { median, share, steps } from './statistics.ts';

/** How often a series has a value. */
export interface Frequency {
  readonly name: string;
  readonly perYear: number;
  /** The usual number of days between values. */
  readonly spacing: number;
  /** The calendar period that holds one value, if there is one. */
  readonly period?: TimeInterval;
}

export const DAYS_A_YEAR = 365.25;
export const EVERY_DAY = 365;
const TRADING_DAYS = 252;
/** In daily data, a gap of more days than this is a hole; in other data, one of more than two periods. */
const LONGEST_DAILY_GAP = 14;
const LONGEST_GAP_IN_PERIODS = 2;
/** The median gap may be off a frequency's spacing by this share. */
const SPACING_TOLERANCE = 0.15;
/** A day of the week counts as traded when it has this share of the dates (1/7 in full). */
const TRADED_SHARE = 0.07;

/** The count of returns in a year replaces the usual number if it is off by more than this share. */
const COUNT_TOLERANCE = 0.05;
/** A calendar year's first and last trading days are at least this far apart. */
const SHORTEST_YEAR = 360;

const periodic = (name: keyof typeof PERIODS, perYear: number): Frequency => ({
  name,
  perYear,
  spacing: DAYS_A_YEAR / perYear,
  period: PERIODS[name],
});

export const FREQUENCIES: readonly Frequency[] = [
  periodic('weekly', 52),
  { name: 'fortnightly', perYear: 26, spacing: 14 },
  { name: 'twice-monthly', perYear: 24, spacing: DAYS_A_YEAR / 24 },
  { name: 'four-weekly', perYear: 13, spacing: 28 },
  periodic('monthly', 12),
  periodic('quarterly', 4),
  periodic('half-yearly', 2),
  periodic('yearly', 1),
];

/** The frequency of days in order, or undefined if their spacing is none of the usual ones. */
export function frequencyOf(days: readonly Day[]): Frequency | undefined {
  const gaps = steps(days);
  const isDaily = share(gaps, (gap) => gap === 1) >= 0.5;
  if (isDaily) return { name: 'daily', perYear: tradesEveryDay(days) ? EVERY_DAY : TRADING_DAYS, spacing: 1 };
  const gap = median(gaps);
  // A short monthly history may have February's 28 days as its median gap.
  // The 1st and 15th of each month are a fortnight apart every other time.
  const fits: Record<string, boolean> = {
    'four-weekly': gaps.length > 2 && share(gaps, (other) => other === 28) > 0.8,
    fortnightly: share(gaps, (other) => other === 14) > 0.7,
  };
  return FREQUENCIES.find(
    ({ name, spacing }) => Math.abs(gap / spacing - 1) <= SPACING_TOLERANCE && fits[name] !== false,
  );
}

/** Returns from each of `starts` to the same place in `ends`. */
interface Spans {
  readonly frequency: Frequency;
  readonly starts: readonly Day[];
  readonly ends: readonly Day[];
}

/** How many returns there are for each year that they cover. */
export function countedPerYear({ frequency, starts, ends }: Spans): number {
  const days = ends.reduce((sum, end, k) => sum + end - starts[k], 0);
  // Where the returns over weekends are missing, the rest cover a day each, and yet a week has no more trading days.
  const weekdays = frequency.name === 'daily' ? tradedWeekdays([...new Set([...starts, ...ends])]).length : 7;
  return DAYS_A_YEAR * Math.min(ends.length / days, weekdays / 7);
}

export function coversAYear(first: Day, last: Day): boolean {
  return last - first >= SHORTEST_YEAR;
}

/** The usual number of returns in a year, unless a year or more of history shows another. */
export function periodsPerYear(spans: Spans): number {
  const { frequency, starts, ends } = spans;
  if (!coversAYear(starts[0], ends[ends.length - 1])) return frequency.perYear;
  const counted = countedPerYear(spans);
  const isUsual = frequency.name !== 'irregular' && Math.abs(counted / frequency.perYear - 1) <= COUNT_TOLERANCE;
  return isUsual ? frequency.perYear : counted;
}

/** A frequency for days that have no usual one, at `perYear` values a year or as many as they have. */
export function irregular(days: readonly Day[], perYear?: number): Frequency {
  const spacing = median(steps(days));
  return { name: 'irregular', perYear: perYear ?? DAYS_A_YEAR / spacing, spacing };
}

export function isHole(gap: number, { spacing }: Frequency): boolean {
  const longest = Math.max(LONGEST_DAILY_GAP, (LONGEST_GAP_IN_PERIODS + 0.5) * spacing);
  return gap > longest;
}

/** The days of the week, from Sunday as 0, that have their share of the dates. */
export function tradedWeekdays(days: readonly Day[]): number[] {
  return weekdayCounts(days).flatMap((dates, number) => (dates >= TRADED_SHARE * days.length ? [number] : []));
}

function tradesEveryDay(days: readonly Day[]): boolean {
  const traded = tradedWeekdays(days);
  return [FRIDAY, SATURDAY, SUNDAY].every((number) => traded.includes(number));
}
