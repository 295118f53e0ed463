import { ConelqError, count, listNames } from '@conelq/model';
import { range } from 'd3-array';
import { isoDate, periodEnd, type Day } from '../cells/calendar.ts';
import { memoised } from '../cells/memoised.ts';
import { option } from '../reading/option-name.ts';
import type { ReadOptions } from '../options.ts';
import { median, steps } from './statistics.ts';
import { FREQUENCIES, frequencyOf, irregular, isHole, type Frequency } from './frequency.ts';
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
  readonly warnings: string[];
}

/** For each shared date or period, the index of every track's value there. */
interface Matching {
  readonly days: Day[];
  readonly indices: Int32Array[];
}

/** Dates are matched exactly unless that keeps less than this share of what matching by period would. */
const ENOUGH_MATCHES = 0.9;
/** A weekend and two holidays: dates this close stand for the same close. */
const SAME_CLOSE = 4;

export function join(tracks: readonly Track[], options: ReadOptions): Joined {
  const warnings: string[] = [];
  const coarsest = coarsestFrequency(tracks, options);
  const periodKey = memoisedEnds(coarsest);
  let matching = match(tracks, (day) => day);
  let byPeriod = false;
  if (coarsest?.period && (tracks.length > 1 || options.resample)) {
    const periodic = match(tracks, periodKey, coarsest);
    byPeriod = options.resample !== undefined || matching.days.length < ENOUGH_MATCHES * periodic.days.length;
    if (byPeriod) matching = periodic;
    warnings.push(...describeMatching(tracks, matching, coarsest, options));
  }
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
    keyOf: byPeriod ? periodKey : (day) => day,
    warnings,
  };
}

/** How a track's values change from the kth shared date to the next. */
function change(values: ArrayLike<number>, indices: Int32Array, k: number): number {
  return values[indices[k + 1]] - values[indices[k]];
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

function memoisedEnds(frequency?: Frequency): (day: Day) => Day {
  const period = frequency?.period;
  return period ? memoised((day: Day) => periodEnd(period, day)) : (day) => day;
}

/** The keys that every track has, each with the track's last value under it. */
function match(tracks: readonly Track[], keyOf: (day: Day) => Day, thinnedTo?: Frequency): Matching {
  const first = Math.min(...tracks.map(({ days }) => keyOf(days[0])));
  const last = Math.max(...tracks.map(({ days }) => keyOf(days[days.length - 1])));
  const tally = new Int32Array(last - first + 1);
  const lasts = tracks.map((track) => lastUnderEachKey(track, keyOf, thinnedTo));
  lasts.forEach((own, i) => {
    const { days } = tracks[i];
    for (let at = 0; at < own.length; at++) tally[keyOf(days[own[at]]) - first]++;
  });
  const shared = tally.filter((holders) => holders === tracks.length).length;
  const latest = new Array<Day>(shared).fill(-Infinity);
  const indices = lasts.map((own, i) => {
    const { days } = tracks[i];
    for (let at = 0, kept = 0; at < own.length; at++) {
      const day = days[own[at]];
      if (tally[keyOf(day) - first] < tracks.length) continue;
      latest[kept] = Math.max(latest[kept], day);
      own[kept++] = own[at];
    }
    return own.subarray(0, shared);
  });
  return { indices, days: latest };
}

function lastUnderEachKey({ days, frequency }: Track, keyOf: (day: Day) => Day, thinnedTo?: Frequency): Int32Array {
  const indices = new Int32Array(days.length);
  const end = days.length - 1;
  let length = 0;
  for (let k = 0; k < end; k++) if (keyOf(days[k + 1]) !== keyOf(days[k])) indices[length++] = k;
  // A finer series that stops early in its last period has no value for that period's end.
  const isFiner = thinnedTo && frequency && frequency.spacing < thinnedTo.spacing;
  if (!isFiner || keyOf(days[end]) - days[end] < frequency.spacing + SAME_CLOSE - 1) indices[length++] = end;
  return indices.subarray(0, length);
}

function describeMatching(
  tracks: readonly Track[],
  matching: Matching,
  frequency: Frequency,
  options: ReadOptions,
): string[] {
  const names = (some: readonly Track[]): string => listNames(some.map(({ name }) => name));
  const finer = tracks.filter((track) => track.frequency && track.frequency.name !== frequency.name);
  const early = tracks.filter(
    ({ days }, i) => median(matching.days.map((day, at) => day - days[matching.indices[i][at]])) >= SAME_CLOSE,
  );
  const warnings: string[] = [];
  if (finer.length > 0 && !options.resample) {
    warnings.push(`The frequencies differ, so ${names(finer)} was thinned to ${frequency.name} like the rest.`);
  }
  if (early.length > 0) {
    warnings.push(
      `The ${frequency.name} dates of ${names(early)} fall earlier than the others', and were matched by calendar period. ` +
        `That is right if each row holds its period's closing value; if not, the correlations are wrong.`,
    );
  }
  return warnings;
}

function sharedFrequency(days: readonly Day[], { periodsPerYear }: ReadOptions): Frequency {
  const frequency = frequencyOf(days);
  if (frequency || periodsPerYear) return frequency ?? irregular(days, periodsPerYear);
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
