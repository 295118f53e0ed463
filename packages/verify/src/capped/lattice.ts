// A grid for y, what cash and contributions would make of wealth by the horizon. Under holdings u it moves by
// `b'u/ρ·dt + u'σ/ρ·dW`, and a plan keeps it between 0 and λ. The scheme is central in y, and so exact for the mean
// and the variance of a step, and trapezoidal in time. Its error is of second order in both.
import type { Vector } from '@conelq/model';
import { zeros } from '../kernels/vectors.ts';

/** A multiple of four, so that every other one makes a coarser grid, twice. The longest is under 0.3% of the horizon. */
const STEPS = 400;
/** Steps grow from nothing over about this share of their number, while the law is still a spike. */
const GRADING = 0.1;
/** Cells to a standard deviation of `log(y/(λ - y))` at the start. They grow from two deviations away. */
const RESOLUTION = 24;
const WIDEST_DEVIATION = 1.5;
/** The grid reaches down to this share of the start, and up to within these shares of the first gap and of λ. */
const REACH = { lowest: 1e-4, gap: 1e-5, lambda: 1e-11 };

/** Times and levels of y. Each level is kept as its gap to λ, which has more digits. The two ends absorb. */
export interface Lattice {
  readonly lambda: number;
  readonly times: Vector;
  /** Falling from λ to 0. */
  readonly gaps: Vector;
  /** The index of today's level. */
  readonly start: number;
}

/** The drift and the variance rate of y at each level, at one time. */
export interface Motions {
  readonly drift: Float64Array;
  readonly variance: Float64Array;
}

/** The rates at which a chain with those moments leaves each level. */
export interface Generator {
  readonly up: Float64Array;
  readonly down: Float64Array;
}

/** `deviation` is about that of y over the horizon, and `premium` is θ²T, at which the gap to λ closes. */
export function layOut(
  horizon: number,
  start: number,
  lambda: number,
  deviation: number,
  premium: number,
  fineness = 1,
): Lattice {
  const [resolution, steps] = [fineness * RESOLUTION, Math.min(fineness, 2) * STEPS];
  const first = lambda - start;
  const scale = Math.min(WIDEST_DEVIATION, deviation / start + deviation / first);
  const nearest = Math.min(first / 2, Math.max(REACH.gap * first * Math.exp(-premium), REACH.lambda * lambda));
  const odds = (y: number, gap: number): number => Math.log(y / gap) - Math.log(start / first);
  const cells = (distance: number): number =>
    4 * Math.floor((resolution / 2) * Math.asinh(Math.abs(distance) / (2 * scale)));
  const [below, above] = [cells(odds(REACH.lowest * start, lambda)), cells(odds(lambda, nearest))];
  const inner = zeros(below + above + 1).map((_, i) => {
    const shift = 2 * scale * Math.sinh((i - below) / (2 * resolution));
    return lambda / (1 + (start / first) * Math.exp(shift));
  });
  const evenly = (from: number, to: number): number[] => [1, 2, 3].map((k) => from + ((to - from) * k) / 4);
  const gaps = [lambda, ...evenly(lambda, inner[0]), ...inner, ...evenly(inner[inner.length - 1], 0), 0];
  const times = zeros(steps + 1).map((_, k) =>
    Math.min(horizon, (horizon * (k / steps) ** 2 * (1 + GRADING)) / (k / steps + GRADING)),
  );
  return { lambda, times: times.with(steps, horizon), gaps, start: below + 4 };
}

export function everyOther<Item>(items: ArrayLike<Item>): Item[] {
  return Array.from({ length: (items.length + 1) / 2 }, (_, i) => items[2 * i]);
}

export function coarser({ lambda, times, gaps, start }: Lattice): Lattice {
  return { lambda, times: everyOther(times), gaps: everyOther(gaps), start: start / 2 };
}

export function generatorOf({ gaps }: Lattice, { drift, variance }: Motions): Generator {
  const [up, down] = [new Float64Array(gaps.length), new Float64Array(gaps.length)];
  for (let i = 1; i < gaps.length - 1; i++) {
    const [under, over] = [gaps[i - 1] - gaps[i], gaps[i] - gaps[i + 1]];
    up[i] = (variance[i] + drift[i] * under) / (over * (over + under));
    down[i] = (variance[i] - drift[i] * over) / (under * (over + under));
  }
  return { up, down };
}

/** One trapezoidal step of length h, from where `from` holds to where `to` does: of values back, or of chances on. */
export function step(values: Float64Array, from: Generator, to: Generator, h: number, forward: boolean): Float64Array {
  const last = values.length - 1;
  const lower = ({ up, down }: Generator, i: number): number =>
    i === 0 ? 0 : (h / 2) * (forward ? up[i - 1] : down[i]);
  const upper = ({ up, down }: Generator, i: number): number =>
    i === last ? 0 : (h / 2) * (forward ? down[i + 1] : up[i]);
  const [next, carried] = [new Float64Array(last + 1), new Float64Array(last + 1)];
  for (let i = 0; i <= last; i++) {
    const [before, after] = [Math.max(i - 1, 0), Math.min(i + 1, last)];
    const kept = values[i] * (1 - (h / 2) * (from.up[i] + from.down[i]));
    const known = kept + lower(from, i) * values[before] + upper(from, i) * values[after];
    const pivot = 1 + (h / 2) * (to.up[i] + to.down[i]) - lower(to, i) * carried[before];
    next[i] = (known + lower(to, i) * next[before]) / pivot;
    carried[i] = upper(to, i) / pivot;
  }
  for (let i = last - 1; i >= 0; i--) next[i] += carried[i] * next[i + 1];
  return next;
}

/** `(λ - y)²` at each level. */
export function terminalValue({ gaps }: Lattice): Float64Array {
  return Float64Array.from(gaps, (gap) => gap * gap);
}

/** `E[(λ - y(T))²]` from today under a policy. */
export function valueUnder(lattice: Lattice, policy: readonly Generator[]): number {
  const { times, start } = lattice;
  let value = terminalValue(lattice);
  for (let k = times.length - 1; k > 0; k--)
    value = step(value, policy[k], policy[k - 1], times[k] - times[k - 1], false);
  return value[start];
}

/** The chance of each level at each time under a policy. */
export function chancesUnder({ times, gaps, start }: Lattice, policy: readonly Generator[]): Float64Array[] {
  const chances: Float64Array[] = [Float64Array.from(gaps, (_, i) => Number(i === start))];
  for (let k = 1; k < times.length; k++)
    chances.push(step(chances[k - 1], policy[k - 1], policy[k], times[k] - times[k - 1], true));
  return chances;
}
