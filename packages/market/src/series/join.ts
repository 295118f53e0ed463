import { ConelqError, count, listNames } from '@conelq/model';
import { isoDate, periodEnd, type Day } from '../calendar.ts';
import { memoised } from '../memoised.ts';
import { option } from '../option-name.ts';
import type { ReadOptions } from '../options.ts';
import { median, steps } from '../statistics.ts';
import { FREQUENCIES, frequencyOf, irregular, isHole, type Frequency } from './frequency.ts';
import type { Track } from './track.ts';

/** Log returns between the dates that all the tracks share. */
export interface Joined {
  readonly frequency: Frequency;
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
  const joined: Joined = {
    frequency,
    returns: [],
    starts: [],
    ends: [],
    keyOf: byPeriod ? periodKey : (day) => day,
    warnings,
  };
  const holes: string[] = [];
  steps(matching.days).forEach((gap, k) => {
    const [start, end] = [matching.days[k], matching.days[k + 1]];
    const change = (values: readonly number[], i: number): number =>
      values[matching.indices[i][k + 1]] - values[matching.indices[i][k]];
    if (isHole(gap, frequency)) holes.push(`${isoDate(start)} to ${isoDate(end)}`);
    else if (tracks.every(({ stretches }, i) => change(stretches, i) === 0)) {
      joined.returns.push(tracks.map(({ levels }, i) => change(levels, i)));
      joined.starts.push(start);
      joined.ends.push(end);
    }
  });
  if (holes.length > 0)
    warnings.push(`Dropped ${count(holes.length, 'return')} spanning a hole in the dates: ${listNames(holes)}.`);
  if (joined.returns.length < 2) throw tooFewDates(tracks, matching.days.length);
  return joined;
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
  const lasts = tracks.map(({ days, frequency }) => {
    const indices: number[] = [];
    days.forEach((day, k) => (k === days.length - 1 || keyOf(days[k + 1]) !== keyOf(day)) && indices.push(k));
    // A finer series that stops early in its last period has no value for that period's end.
    const end = days[days.length - 1];
    if (thinnedTo && frequency && frequency.spacing < thinnedTo.spacing) {
      if (keyOf(end) - end >= frequency.spacing + SAME_CLOSE - 1) indices.pop();
    }
    return indices;
  });
  const tally = new Map<Day, number>();
  lasts.forEach((indices, i) => {
    for (const k of indices) {
      const key = keyOf(tracks[i].days[k]);
      tally.set(key, (tally.get(key) ?? 0) + 1);
    }
  });
  const indices = lasts.map((all, i) =>
    Int32Array.from(all.filter((k) => tally.get(keyOf(tracks[i].days[k])) === tracks.length)),
  );
  const latest = (at: number): Day =>
    tracks.reduce((day, { days }, i) => Math.max(day, days[indices[i][at]]), -Infinity);
  return { indices, days: Array.from(indices[0], (_, at) => latest(at)) };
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
