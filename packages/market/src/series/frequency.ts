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
const TRADING_DAYS = 252;
/** In daily data, a gap of more days than this is a hole; in other data, one of more than two periods. */
const LONGEST_DAILY_GAP = 10;
const LONGEST_GAP_IN_PERIODS = 2;
/** The median gap may be off a frequency's spacing by this share. */
const SPACING_TOLERANCE = 0.15;
/** A day of the week counts as traded when it has this share of the dates (1/7 in full). */
const TRADED_SHARE = 0.07;

const periodic = (name: keyof typeof PERIODS, perYear: number): Frequency => ({
  name,
  perYear,
  spacing: DAYS_A_YEAR / perYear,
  period: PERIODS[name],
});

export const FREQUENCIES: readonly Frequency[] = [
  periodic('weekly', 52),
  { name: 'fortnightly', perYear: 26, spacing: 14 },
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
  if (isDaily) return { name: 'daily', perYear: tradesEveryDay(days) ? 365 : TRADING_DAYS, spacing: 1 };
  const gap = median(gaps);
  // A short monthly history may have February's 28 days as its median gap.
  const fourWeekly = gaps.length > 2 && share(gaps, (other) => other === 28) > 0.8;
  return FREQUENCIES.find(
    ({ name, spacing }) => Math.abs(gap / spacing - 1) <= SPACING_TOLERANCE && (name !== 'four-weekly' || fourWeekly),
  );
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
