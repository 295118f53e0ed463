import { ConelqError, count, listNames } from '@conelq/model';
import { range } from 'd3-array';
import { isoDate, type Day } from '../cells/calendar.ts';
import { option } from '../reading/option-name.ts';
import type { ReadOptions } from '../options.ts';
import { median, steps } from './statistics.ts';
import { coversAYear, FREQUENCIES, frequencyOf, irregular, isHole, type Frequency } from './frequency.ts';
import { bestMatch, change, keysAt } from './matching.ts';
import type { Track } from './track.ts';

/** Log returns between the dates that all the tracks share. */
export interface Joined {
  readonly frequency: Frequency;
  /** A list for each track. */
  readonly returns: number[][];
  readonly starts: Day[];
  readonly ends: Day[];
  /** What dates were matched by: the day itself, or the end of its period. */
  readonly keyOf: (day: Day) => Day;
  /** If dates were matched by period: for each track, its own date in each one. */
  readonly ownDays?: readonly (readonly Day[])[];
  readonly warnings: string[];
}

export function join(tracks: readonly Track[], options: ReadOptions): Joined {
  const warnings: string[] = [];
  const coarsest = coarsestFrequency(tracks, options);
  const { byPeriod, ...matching } = bestMatch(tracks, coarsest, options.resample !== undefined);
  if (coarsest?.period) warnings.push(...describeThinning(tracks, coarsest, options));
  if (matching.days.length < 3) throw tooFewDates(tracks, matching.days.length);

  const frequency = byPeriod && coarsest ? coarsest : sharedFrequency(matching.days, options);
  const spans = range(matching.days.length - 1);
  const holes = new Set(spans.filter((k) => isHole(matching.days[k + 1] - matching.days[k], frequency)));
  const isBroken = (k: number): boolean =>
    tracks.some(({ stretches }, i) => stretches && change(stretches, matching.indices[i], k) !== 0);
  const kept = spans.filter((k) => !holes.has(k) && !isBroken(k));
  if (holes.size > 0) {
    const list = [...holes].map((k) => `${isoDate(matching.days[k])} to ${isoDate(matching.days[k + 1])}`);
    warnings.push(`Dropped ${count(holes.size, 'return')} spanning a hole in the dates: ${listNames(list)}.`);
  }
  if (kept.length < 2) throw tooFewDates(tracks, matching.days.length);
  return {
    frequency,
    returns: tracks.map(({ levels }, i) => kept.map((k) => change(levels, matching.indices[i], k))),
    starts: kept.map((k) => matching.days[k]),
    ends: kept.map((k) => matching.days[k + 1]),
    keyOf: keysAt(byPeriod ? coarsest : undefined),
    ...(byPeriod && { ownDays: tracks.map(({ days }, i) => Array.from(matching.indices[i], (at) => days[at])) }),
    warnings,
  };
}

function coarsestFrequency(tracks: readonly Track[], { resample }: ReadOptions): Frequency | undefined {
  const [own] = tracks.flatMap(({ frequency }) => frequency ?? []).sort((a, b) => b.spacing - a.spacing);
  const wanted = FREQUENCIES.find(({ name }) => name === resample);
  if (!wanted || !own || own.spacing <= wanted.spacing) return wanted ?? own;
  throw new ConelqError(
    'INVALID_VALUE',
    `The data is ${own.name}, so ${option('resample')} cannot make it ${resample}.`,
    {
      field: 'resample',
    },
  );
}

function describeThinning(tracks: readonly Track[], frequency: Frequency, options: ReadOptions): string[] {
  const names = (some: readonly Track[]): string => listNames(some.map(({ name }) => name));
  const finer = tracks.filter((track) => track.frequency && track.frequency.name !== frequency.name);
  if (finer.length === 0 || options.resample) return [];
  return [`The frequencies differ, so ${names(finer)} was thinned to ${frequency.name} like the rest.`];
}

function sharedFrequency(days: readonly Day[], { periodsPerYear }: ReadOptions): Frequency {
  const frequency = frequencyOf(days);
  if (frequency) return frequency;
  if (periodsPerYear || coversAYear(days[0], days[days.length - 1])) return irregular(days, periodsPerYear);
  throw new ConelqError(
    'AMBIGUOUS_DATA',
    `The dates are typically ${count(median(steps(days)), 'day')} apart, which is not daily, weekly, monthly, quarterly or ` +
      `yearly. Give ${option('periodsPerYear')}, or thin them with ${option('resample')}.`,
  );
}

function tooFewDates(tracks: readonly Track[], shared: number): ConelqError {
  const latest = tracks.reduce((a, b) => (b.days[0] > a.days[0] ? b : a));
  const earliest = tracks.reduce((a, b) => (b.days[b.days.length - 1] < a.days[a.days.length - 1] ? b : a));
  const extents = [...new Set([latest, earliest])].map(
    ({ name, days }) => `${name} runs from ${isoDate(days[0])} to ${isoDate(days[days.length - 1])}`,
  );
  const sharing =
    tracks.length > 1
      ? `the assets have ${count(shared, 'date')} in common`
      : `there are only ${count(shared, 'date')}`;
  return new ConelqError(
    'INSUFFICIENT_DATA',
    `An estimate takes at least 2 returns, but ${sharing}: ${extents.join(', and ')}. Use a longer history` +
      (tracks.length > 1 ? `, or choose other assets with ${option('assets')}.` : '.'),
  );
}
