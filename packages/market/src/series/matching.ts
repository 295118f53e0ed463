import { periodEnd, type Day } from '../cells/calendar.ts';
import { memoised } from '../cells/memoised.ts';
import type { Frequency } from './frequency.ts';
import type { Track } from './track.ts';

/** For each shared date or period, the index of every track's value there. */
interface Matching {
  readonly days: Day[];
  readonly indices: Int32Array[];
}

/** Dates are matched exactly unless that keeps less than this share of what matching by period would. */
const ENOUGH_MATCHES = 0.9;
/** A weekend and two holidays: dates this close stand for the same close. */
export const SAME_CLOSE = 4;

/** What dates are matched by at a frequency: the end of their period, or the day itself. */
export function keysAt(frequency?: Frequency): (day: Day) => Day {
  const period = frequency?.period;
  return period ? memoised((day: Day) => periodEnd(period, day)) : (day) => day;
}

/** How a track's values change from the kth shared date to the next. */
export function change(values: ArrayLike<number>, indices: Int32Array, k: number): number {
  return values[indices[k + 1]] - values[indices[k]];
}

/** The tracks' shared days; or their shared periods of the `coarsest` frequency, if `thin` or the days are too few. */
export function bestMatch(
  tracks: readonly Track[],
  coarsest?: Frequency,
  thin = false,
): Matching & { byPeriod: boolean } {
  const exact = { ...match(tracks, keysAt()), byPeriod: false };
  if (!coarsest?.period || (tracks.length === 1 && !thin)) return exact;
  const periodic = { ...match(tracks, keysAt(coarsest), coarsest), byPeriod: true };
  return thin || exact.days.length < ENOUGH_MATCHES * periodic.days.length ? periodic : exact;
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
  if (!thinnedTo || !frequency || !isUnfinished(days, keyOf(days[end]), frequency, thinnedTo)) indices[length++] = end;
  return indices.subarray(0, length);
}

/** Whether a series stops early in its last period, so that it has no value for that period's `end`. */
function isUnfinished(days: readonly Day[], end: Day, { spacing }: Frequency, thinnedTo: Frequency): boolean {
  const [before, last] = days.slice(-2);
  if (spacing < thinnedTo.spacing) return end - (last ?? before) >= spacing + SAME_CLOSE - 1;
  return last - before < spacing / 2 && end - last > spacing / 2;
}
