import type { ReadOptions } from '../options.ts';
import type { Track } from '../series/track.ts';
import { dayEarlyOrLate, periodsDatedByTheirStart, periodsDatedByTheNext } from './datings.ts';
import { filledWeekends, weekendsAtPeriodEnds } from './weekends.ts';

/** Tracks that pair up better, if their calendars show a known accident. It tells `warn` what it did. */
export type Mend = (
  tracks: readonly Track[],
  warn: (message: string) => void,
  options: ReadOptions,
) => readonly Track[];

const MENDS: readonly Mend[] = [
  filledWeekends,
  dayEarlyOrLate,
  periodsDatedByTheirStart,
  periodsDatedByTheNext,
  weekendsAtPeriodEnds,
];

export const mendCalendars: Mend = (tracks, warn, options) =>
  MENDS.reduce((sofar, mend) => mend(sofar, warn, options), tracks);
