import { grouped } from '@conelq/model';
import { extent, nice, ticks } from 'd3-array';
import { utcTicks } from 'd3-time';
import { widest } from './text.ts';

/** What an axis measures. */
export interface Axis {
  readonly name: string;
  readonly unit?: string;
  /** `percent` shows shares, and `date` takes milliseconds since 1970. The default is `linear`. */
  readonly type?: 'linear' | 'log' | 'percent' | 'date';
  /** Ends the axis at the data, and not at the next round number. */
  readonly tight?: boolean;
  /** Marks only whole numbers, as for a count of steps. */
  readonly whole?: boolean;
  /** Values that the axis covers even if the data does not. */
  readonly include?: readonly number[];
}

/** An axis fitted to its data. Plot sees only positions, which are linear and of moderate size whatever the values. */
export interface Scale {
  readonly title: string;
  readonly domain: readonly [number, number];
  readonly ticks: readonly number[];
  /** The position of a value; NaN for one that has none, which leaves a gap in a line. */
  position(value: number): number;
  label(position: number): string;
}

/** Values that differ by less than this share of their size are drawn as equal, so that rounding is not magnified. */
const FLAT = 1e-7;
/** The room given to each side of a flat line, as a share of its level. */
const FLAT_MARGIN = 0.1;
/** Values between these powers of ten are written out. */
const PLAIN_POWERS = { least: -3, most: 5 };
const POWER_NAMES: Readonly<Record<number, string>> = { 6: 'millions', 9: 'billions', 12: 'trillions' };
/** Below this power of ten, numbers start to lose their digits. */
const LEAST_NORMAL_POWER = -306;
const LABEL_GAP = 14;
/** Data whose sizes differ by more than this factor gets a logarithmic axis. */
const WIDE_RANGE = 1e4;
const DAY = 86_400_000;

/** `log` for values, none of them negative, that span several orders of magnitude. */
export function typeFor(values: readonly number[]): 'log' | 'linear' {
  const [least = 1, most = 1] = extent(values.filter((value) => value > 0));
  return most / least > WIDE_RANGE && values.every((value) => value >= 0) ? 'log' : 'linear';
}

function span(values: readonly number[]): [number, number] {
  const [least = 0, most = 0] = extent(values.filter(Number.isFinite));
  const size = Math.max(Math.abs(least), Math.abs(most));
  if (most - least > FLAT * size) return [least, most];
  const margin = FLAT_MARGIN * size || 1;
  return [least - margin, most + margin];
}

function titleOf({ name, unit }: Axis, remark?: string): string {
  const units = [unit, remark].filter(Boolean).join(', ');
  return units ? `${name} (${units})` : name;
}

/** The fewest decimals that write each of the evenly spaced `marks` exactly. */
export function decimalsFor(marks: readonly number[]): number {
  const step = marks.length > 1 ? marks[1] - marks[0] : 1;
  return Math.max(0, -Math.floor(Math.log10(step * (1 + FLAT))));
}

const withMinus = (text: string): string => text.replace(/^-/, '−');

function linearScale(axis: Axis, values: readonly number[], count: number): Scale {
  const [least, most] = span(values);
  const magnitude = Math.floor(Math.log10(Math.max(Math.abs(least), Math.abs(most))));
  const plain = magnitude >= PLAIN_POWERS.least && magnitude <= PLAIN_POWERS.most;
  const power = plain ? 0 : Math.max(LEAST_NORMAL_POWER, 3 * Math.floor(magnitude / 3));
  const percent = plain && axis.type === 'percent';
  const position = (value: number): number => (percent ? 100 * value : value / Number(`1e${power}`));
  const ends: [number, number] = [position(least), position(most)];
  const domain = axis.tight ? ends : nice(...ends, 2 * count);
  const marks = ticks(...domain, count).filter((mark) => !(plain && axis.whole) || Number.isInteger(mark));
  return {
    title: titleOf(axis, plain ? undefined : `in ${POWER_NAMES[power] ?? `units of 1e${power}`}`),
    domain,
    ticks: marks,
    position,
    label: (at) => withMinus(grouped(at, decimalsFor(marks))) + (percent ? '%' : ''),
  };
}

function logScale(axis: Axis, values: readonly number[], count: number): Scale {
  const position = (value: number): number => (value >= 10 ** LEAST_NORMAL_POWER ? Math.log10(value) : NaN);
  const [least, most] = span(values.map(position));
  const domain = [Math.floor(least), Math.ceil(most)] as const;
  const plain = domain[0] >= PLAIN_POWERS.least - 1 && domain[1] <= PLAIN_POWERS.most + 1;
  return {
    title: titleOf(axis, 'log scale'),
    domain,
    ticks: ticks(...domain, count).filter(Number.isInteger),
    position,
    label: (power) => (plain || power === 0 ? grouped(10 ** power, Math.max(0, -power)) : `1e${power}`),
  };
}

function dateScale(axis: Axis, values: readonly number[], count: number): Scale {
  const domain = span(values);
  const days = utcTicks(new Date(domain[0]), new Date(domain[1]), count).filter((date) => Number(date) % DAY === 0);
  const allEndIn = (end: string): boolean => days.every((date) => date.toISOString().slice(0, 10).endsWith(end));
  const length = allEndIn('-01-01') ? 'YYYY'.length : allEndIn('-01') ? 'YYYY-MM'.length : 'YYYY-MM-DD'.length;
  return {
    title: titleOf(axis),
    domain,
    ticks: days.map(Number),
    position: (value) => value,
    label: (at) => new Date(at).toISOString().slice(0, length),
  };
}

/** A scale that covers `values`, with about `count` ticks. */
export function scaleFor(axis: Axis, values: readonly number[], count: number): Scale {
  const make = axis.type === 'log' ? logScale : axis.type === 'date' ? dateScale : linearScale;
  return make(axis, [...values, ...(axis.include ?? [])], count);
}

/** The same for a horizontal axis `length` pixels long, with as many ticks as have room for their labels. */
export function horizontalScale(axis: Axis, values: readonly number[], length: number, count = 7): Scale {
  const scale = scaleFor(axis, values, count);
  const [first, second = Infinity] = scale.ticks;
  const gap = (length * (second - first)) / (scale.domain[1] - scale.domain[0]);
  const crowded = gap < widest(scale.ticks.map(scale.label)) + LABEL_GAP;
  if (!crowded || count === 1) return scale;
  const sparser = horizontalScale(axis, values, length, count - 1);
  // One tick gives no scale, so the outer two of a crowded set are better.
  const outer = scale.ticks.filter((_, i, all) => i === 0 || i === all.length - 1);
  return sparser.ticks.length > 1 ? sparser : { ...scale, ticks: outer };
}
