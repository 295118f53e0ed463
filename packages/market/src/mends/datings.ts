import { listNames } from '@conelq/model';
import { groups } from 'd3-array';
import {
  dayOfMonth,
  FRIDAY,
  isoDate,
  isWeekend,
  MONDAY,
  periodEnd,
  SATURDAY,
  SUNDAY,
  weekday,
  type Day,
} from '../cells/calendar.ts';
import { memoised } from '../cells/memoised.ts';
import { option } from '../reading/option-name.ts';
import { agreementOf, isReal, WITNESSES } from '../series/correlation.ts';
import { share, spread, steps } from '../series/statistics.ts';
import { redated, type Track } from '../series/track.ts';

// Dates alone often leave two readings open. The one under which a series moves with the others is then the right one.

type Warn = (message: string) => void;

/** Another reading of a track's dates. It is `proven` if the dates themselves leave no doubt. */
interface Dating {
  readonly days: readonly Day[];
  readonly proven?: boolean;
  readonly cause: string;
}

/** Another reading must raise a correlation by this factor. */
const CLEARLY_STRONGER = 1.1;
/** A market may change its week once. One that changes back is following summer time. */
const FEWEST_CHANGES = 2;
/** A weekday that a market never has turns up in less than this share of its weeks, and a season has more. */
const STRAY_WEEKS = 0.1;
/** Nearly all dates of a series fall at its own place in the period. */
const USUAL = 0.8;
/** The first trading day of a month is at most this one. */
const FIRST_DAYS = 4;

/** Midnight in another zone puts a week on Sunday to Thursday, or on Tuesday to Saturday: always, or for a season. */
export function dayEarlyOrLate(tracks: readonly Track[], warn: Warn): readonly Track[] {
  const datingOf = memoised((days: readonly Day[]) => movedWeeks(days, 1) ?? movedWeeks(days, -1) ?? null);
  return settle(tracks, warn, ({ frequency, days }) => (frequency?.name === 'daily' && datingOf(days)) || undefined);
}

/** The days with each week that starts on Sunday moved on by a `step` of 1, or each that ends on Saturday back by -1. */
function movedWeeks(days: readonly Day[], step: 1 | -1): Dating | undefined {
  const [odd, lacking] = step > 0 ? [SUNDAY, FRIDAY] : [SATURDAY, MONDAY];
  if (!days.some((day) => weekday(day) === odd)) return undefined;
  const weeks = groups(days, (day) => day - weekday(day)).map(([, week]) => (step > 0 ? week : week.reverse()));
  const has = (week: readonly Day[], wanted: number): boolean => week.some((day) => weekday(day) === wanted);
  const isLong = (week: readonly Day[]): boolean => week.length > 5 || has(week, SATURDAY - odd);
  if (weeks.some(isLong) || share(weeks, (week) => has(week, odd)) < STRAY_WEEKS) return undefined;

  // A holiday may take both telling days from a week, which then goes with the one before.
  const told = weeks.map((week) => (has(week, odd) ? 1 : has(week, lacking) ? 0 : undefined));
  const states = told.filter((state) => state !== undefined);
  let isOff = states[0];
  const moved = weeks.flatMap((week, w) => {
    isOff = told[w] ?? isOff;
    // A week with both days changed over at its gap.
    const end = has(week, lacking) ? week.findIndex((day, k) => day !== week[0] + step * k) : week.length;
    return week.map((day, k) => (isOff && k < end ? day + step : day));
  });
  const how = step > 0 ? 'early, with Sundays in place of Fridays' : 'late, with Saturdays in place of Mondays';
  return {
    days: moved.sort((a, b) => a - b),
    proven: steps(states).filter(Boolean).length >= FEWEST_CHANGES,
    cause: `${states.includes(0) ? 'some of ' : ''}the dates are a day ${how}`,
  };
}

/** Whether a series is dated by the first days of its periods. A weekend may be the start of a week, or its end. */
function isDatedAtStart({ frequency, days }: Track): boolean {
  const isFirst = (day: Day): boolean =>
    frequency?.name === 'weekly' ? isWeekend(day) || weekday(day) === MONDAY : dayOfMonth(day) <= FIRST_DAYS;
  return frequency?.period !== undefined && share(days, isFirst) >= USUAL;
}

/** Many sites date a week or a month by its first day, and give its last price. */
export function periodsDatedByTheirStart(tracks: readonly Track[], warn: Warn): readonly Track[] {
  return settle(tracks, warn, (track) => {
    const { frequency, days } = track;
    if (!frequency?.period || !isDatedAtStart(track)) return undefined;
    const { name, period } = frequency;
    const close = (day: Day): Day =>
      name === 'weekly' ? day + ((FRIDAY - weekday(day) + 7) % 7) : periodEnd(period, day);
    return { days: days.map(close), cause: 'each period is dated by its start, and holds its close' };
  });
}

/** A value as of the first of a month is the close of the month before. */
export function periodsDatedByTheNext(tracks: readonly Track[], warn: Warn): readonly Track[] {
  return settle(tracks, warn, (track) => {
    if (track.frequency?.name === 'weekly' || !isDatedAtStart(track)) return undefined;
    const days = track.days.map((day) => (dayOfMonth(day) <= FIRST_DAYS ? day - dayOfMonth(day) : day));
    return { days, cause: 'each period is dated by the start of the next' };
  });
}

/** The tracks under their other datings, where those are proven or agree clearly better with the rest. */
function settle(
  tracks: readonly Track[],
  warn: Warn,
  datingOf: (track: Track) => Dating | undefined,
): readonly Track[] {
  const datings = tracks.map(datingOf);
  const witnesses = spread(
    tracks.filter((_, i) => !datings[i]),
    WITNESSES,
  );
  const doubtful = tracks.flatMap((track, i) => {
    const dating = datings[i];
    const isOpen = dating && track.source.options.shift === undefined && steps(dating.days).every((gap) => gap > 0);
    return isOpen ? [{ track, dating, moved: redated(track, dating.days) }] : [];
  });
  const mended = new Map<Track, Track>();
  for (const [source, own] of groups(doubtful, ({ track }) => track.source)) {
    for (const [cause, alike] of groups(own, ({ dating }) => dating.cause)) {
      const isShown = ({ track, dating, moved }: (typeof alike)[number]): boolean =>
        dating.proven || witnesses.some((witness) => agreesBetter(moved, track, witness));
      if (!spread(alike, WITNESSES).some(isShown)) continue;
      for (const { track, moved } of alike) mended.set(track, moved);
      const [{ track, moved }] = alike;
      const k = track.days.findIndex((day, at) => day !== moved.days[at]);
      warn(
        `${source.name}: for ${listNames(alike.map((one) => one.track.name))}, ${cause}, so ${isoDate(track.days[k])} ` +
          `was read as ${isoDate(moved.days[k])}. To keep them as written, set ${option('shift')} to 0.`,
      );
    }
  }
  return tracks.map((track) => mended.get(track) ?? track);
}

function agreesBetter(moved: Track, written: Track, witness: Track): boolean {
  const after = agreementOf(moved, witness);
  return isReal(after) && after.strength > CLEARLY_STRONGER * agreementOf(written, witness).strength;
}
