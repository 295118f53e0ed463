import { listNames } from '@conelq/model';
import { FRIDAY, isWeekend, SATURDAY, SUNDAY, TUESDAY, weekday, type Day } from '../cells/calendar.ts';
import type { ReadOptions } from '../options.ts';
import { EVERY_DAY, tradedWeekdays } from '../series/frequency.ts';
import { share } from '../series/statistics.ts';
import { thinned, type Track } from '../series/track.ts';

const FEWEST_WEEKS = 4;
/** Filled values follow their pattern in at least this share of weeks, and real ones in at most the second. */
const [FILLED, TRADED] = [0.9, 0.5];
/** The steps of a straight line differ, through rounding, by less than this share of their sum. */
const STRAIGHT = 0.1;

/** Whether the three moves into two days and out of them are those of a gap filled from before, after, or both. */
function looksFilled(into: number, between: number, out: number): boolean {
  if (between === 0 && (into === 0 || out === 0)) return true;
  return Math.max(into, between, out) - Math.min(into, between, out) <= STRAIGHT * Math.abs(into + between + out);
}

/** The share of weeks in which the weekday `first` and the next look filled. */
function filledShare({ days, levels }: Track, first: number): number {
  const weeks = days.flatMap((day, k) => (weekday(day) === first && days[k + 2] - days[k - 1] === 3 ? [k] : []));
  const move = (k: number): number => levels[k] - levels[k - 1];
  return weeks.length < FEWEST_WEEKS ? NaN : share(weeks, (k) => looksFilled(move(k), move(k + 1), move(k + 2)));
}

/** A market that is closed at weekends, but has values there, would be paired with others' real weekend moves. */
export function filledWeekends(tracks: readonly Track[], warn: (message: string) => void): Track[] {
  const mended = tracks.map((track) => {
    if (track.frequency?.perYear !== EVERY_DAY || !(filledShare(track, TUESDAY) <= TRADED)) return track;
    const first = [SATURDAY, FRIDAY].find((day) => filledShare(track, day) >= FILLED);
    return first === undefined ? track : thinned(track, (day) => weekday(day) !== first && weekday(day - 1) !== first);
  });
  const names = mended.filter((track, i) => track !== tracks[i]).map(({ name }) => name);
  if (names.length > 0) {
    warn(`${listNames(names)}: the values at weekends were filled in, not traded, so those days were left out.`);
  }
  return mended;
}

/** Beside a market that ends its week on Friday, one that never closes is taken on Friday too when both are thinned. */
export function weekendsAtPeriodEnds(
  tracks: readonly Track[],
  _: unknown,
  { resample }: ReadOptions,
): readonly Track[] {
  const isAlwaysOpen = ({ frequency }: Track): boolean => frequency?.perYear === EVERY_DAY;
  const isWorkingDay = (day: Day): boolean => !isWeekend(day);
  const restsAtWeekends = ({ frequency, days }: Track): boolean =>
    frequency?.name === 'daily' && tradedWeekdays(days).every((day) => day !== SATURDAY && day !== SUNDAY);
  if (!resample || !tracks.some(isAlwaysOpen) || !tracks.some(restsAtWeekends)) return tracks;
  return tracks.map((track) => (isAlwaysOpen(track) ? thinned(track, isWorkingDay) : track));
}
