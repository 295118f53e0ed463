import { short } from '@conelq/model';
import { isoDate, periodsOn, weekday, type Day, type Window } from '../cells/calendar.ts';
import type { ValueKind } from '../history.ts';
import { option } from '../reading/option-name.ts';
import { fileError, type Source } from '../reading/source.ts';
import { closures } from './closures.ts';
import { EVERY_DAY, frequencyOf, irregular, isHole, type Frequency } from './frequency.ts';
import { seriesError, type Panel } from './panel.ts';
import type { Series } from './series.ts';

/** An asset's log value through time, whether it came as prices or as returns. */
export interface Track extends Pick<Series, 'isAdjusted' | 'tradeOnFalls'> {
  readonly name: string;
  readonly kind: ValueKind;
  readonly source: Source;
  /** The currencies that its file gives for it. */
  readonly currencies: readonly string[];
  readonly frequency?: Frequency;
  readonly days: readonly Day[];
  readonly levels: readonly number[];
  /** A missing return starts a new stretch, and levels can be compared only within one. */
  readonly stretches?: readonly number[];
  /** The file and line of its value on a day. */
  place(day: Day): string;
}

type Path = Pick<Track, 'days' | 'levels' | 'stretches'>;

const LOG_RETURN: Record<Exclude<ValueKind, 'prices'>, (value: number) => number> = {
  returns: Math.log1p,
  percent: (value) => Math.log1p(value / 100),
  gross: Math.log,
  log: (value) => value,
};
/** A return of more than e^this in one period is a bad cell, and would overflow what follows. */
const LARGEST_LOG_RETURN = 50;

/** The track of a series within the window, or the error for its first bad cell there. */
export function toTrack(panel: Panel, series: Series, tableKind: ValueKind, window: Window): Track {
  const within = (day: Day): boolean => day >= window.first && day <= window.last;
  const fault = series.faults.find(({ day }) => within(day));
  if (fault) throw seriesError(panel, series, fault.record, fault.complaint(fault.day));

  const kind = signedKind(panel, series, tableKind);
  const present: number[] = [];
  for (let at = 0; at < panel.days.length; at++) {
    if (within(panel.days[at]) && !Number.isNaN(series.values[at])) present.push(at);
  }
  const days = present.length === panel.days.length ? panel.days : present.map((at) => panel.days[at]);
  const frequency = days === panel.days ? panel.frequency : frequencyOf(days);
  const path =
    kind === 'prices'
      ? { days, levels: present.map((at) => logPrice(panel, series, at)) }
      : compound(panel, series, kind, present, frequency);
  const place = (day: Day): string => `${panel.source.name}, ${panel.place(series.records[panel.days.indexOf(day)])}`;
  const { name, currencies, isAdjusted, tradeOnFalls } = series;
  return { name, kind, source: panel.source, currencies, isAdjusted, tradeOnFalls, frequency, place, ...path };
}

/** A track with its values on other `days`, which are still in order. */
export function redated(track: Track, days: readonly Day[]): Track {
  return { ...track, days, place: (day) => track.place(track.days[days.indexOf(day)]) };
}

/** A track without the days that fail a test. Their returns become part of the next one. */
export function thinned(track: Track, keeps: (day: Day) => boolean): Track {
  const kept = <T>(values: readonly T[]): T[] => values.filter((_, k) => keeps(track.days[k]));
  const days = kept(track.days);
  const stretches = track.stretches && kept(track.stretches);
  return { ...track, days, levels: kept(track.levels), stretches, frequency: frequencyOf(days) };
}

/** A percent sign says what its cell is, whatever the rest of the table holds. */
function signedKind(panel: Panel, series: Series, tableKind: ValueKind): ValueKind {
  const { signs } = series;
  if (signs.with === undefined) return tableKind;
  if (signs.without !== undefined) {
    const complaint = 'has some values with a percent sign and some without. Write them all alike.';
    throw seriesError(panel, series, series.records[Math.max(signs.with, signs.without)], complaint);
  }
  const stated = panel.source.options.values ?? (tableKind === 'log' ? 'log' : 'percent');
  return stated === 'returns' ? 'percent' : stated;
}

function logPrice(panel: Panel, series: Series, at: number): number {
  const price = series.values[at];
  if (price > 0) return Math.log(price);
  const complaint =
    `has the price ${price} on ${isoDate(panel.days[at])}, which is not positive. Correct it or list it in ` +
    `${option('missing')}; if these are returns, say so with ${option('values')}.`;
  throw seriesError(panel, series, series.records[at], complaint);
}

function compound(
  panel: Panel,
  series: Series,
  kind: keyof typeof LOG_RETURN,
  present: readonly number[],
  own?: Frequency,
): Path {
  if (panel.intraday) {
    throw fileError(panel.source, 'UNSUPPORTED', 'it has several returns a day. Give one a day, or give prices.');
  }
  const frequency = own ?? irregular(panel.days);
  const path = { days: [] as Day[], levels: [] as number[], stretches: [] as number[] };
  const unit = series.signs.with !== undefined && kind !== 'percent' ? 100 : 1;
  let level = 0;
  let stretch = 0;
  const visit = (day: Day): void => {
    path.days.push(day);
    path.levels.push(level);
    path.stretches.push(stretch);
  };
  const wasClosed = closures(panel.days, present, frequency);
  for (const [k, at] of present.entries()) {
    const change = LOG_RETURN[kind](series.values[at] / unit);
    if (!(Math.abs(change) < LARGEST_LOG_RETURN)) {
      const cause = `has the return ${short(series.values[at])}, which ${change > 0 ? 'is impossibly large' : 'would lose everything'}`;
      const remedy = `Correct it, list it in ${option('missing')}, or set ${option('values')}.`;
      throw seriesError(panel, series, series.records[at], `${cause}. ${remedy}`);
    }
    const follows = k > 0 && wasClosed(present[k - 1], at);
    const start = follows ? panel.days[present[k - 1]] : startOfReturn(panel.days, at, frequency, path.days.at(-1));
    if (start !== path.days.at(-1)) {
      stretch++;
      visit(start);
    }
    level += change;
    visit(panel.days[at]);
  }
  return path;
}

/** A return starts on the date before its own: the series' or the table's if that is about one period earlier. */
function startOfReturn(days: readonly Day[], at: number, frequency: Frequency, previous = -Infinity): Day {
  const { period, spacing } = frequency;
  const day = days[at];
  const before = days[at - 1] ?? -Infinity;
  if (!period)
    return at > 0
      ? before
      : day - (spacing === 1 && weekday(day) === 1 && frequency.perYear < EVERY_DAY ? 3 : spacing || 1);
  const periods = (since: Day): number => Math.round((day - since) / spacing);
  if (periods(previous) <= 1) return previous;
  // The return after a hole in the table may span it, and is left to be dropped.
  if (periods(before) === 1 || (at > 0 && isHole(day - before, frequency))) return before;
  return periodsOn(period, day, -1);
}
