// Linear equations whose coefficients may have kinks, in continuous or in discrete time.
import { type Matrix, short, type Vector } from '@conelq/model';
import { cached } from '../../kernels/memo.ts';
import { dotSize, identity, largest, lastAtMost, plus, relative, scaled, times } from '../../kernels/vectors.ts';
import { inside } from '../../riccati/equation.ts';
import { Inconclusive } from '../../run/check.ts';
import type { Calendar } from '../system/system.ts';

/** The relative error allowed in a step, before extrapolation takes most of it away. */
const STEP_TOLERANCE = 1e-11;
/** A step this short, relative to the time itself, is taken whatever its error. */
const SHORTEST_STEP = 8 * Number.EPSILON;
/** Beyond one for each stretch that is asked for. */
const MOST_HALVINGS = 60_000;
/** A Taylor series serves for an exponent up to this size. */
const SMALL_EXPONENT = 1 / 2;
/** Enough for each entry to be reached from every other, however small it is. */
const MOST_TERMS = 24;

/** `y' = Ly`, or in discrete time `y ↦ Ly`. Run from a later time to an earlier, the equation is `-y' = Ly`. */
export interface Linear {
  at(t: number): Matrix;
  /** The size against which the error in each entry is judged. */
  sizes(y: Vector): Vector;
}

function taylor(L: Matrix, share: number, y: Vector): Vector {
  let [total, term] = [y, y];
  for (let k = 1; k <= MOST_TERMS; k++) {
    term = scaled(times(L, term), share / k);
    total = plus(total, term);
    if (term.every((entry, i) => Math.abs(entry) <= Number.EPSILON * Math.abs(total[i]))) break;
  }
  return total;
}

/** `exp(L)·y`: in a few Taylor steps, or by repeated squaring if that is less work. */
function exponential(L: Matrix, y: Vector): Vector {
  // An entry that feeds no other, or that none feeds, may have any unit, and says nothing of the pace.
  const inLoop = L.map((row, i) => row.some(Boolean) && L.some((other) => other[i] !== 0)).map(Number);
  const pace = largest(L.map((row, i) => inLoop[i] * dotSize(row, inLoop)));
  const parts = Math.max(1, Math.ceil(pace / SMALL_EXPONENT));
  if (!Number.isFinite(parts)) return scaled(y, NaN);
  if (parts <= 2 * y.length) {
    for (let i = 0; i < parts; i++) y = taylor(L, 1 / parts, y);
    return y;
  }
  const squarings = Math.ceil(Math.log2(parts));
  let columns = identity(y.length).map((unit) => taylor(L, 2 ** -squarings, unit));
  const applied = (x: Vector): Vector => columns.reduce((total, column, j) => plus(total, column, x[j]), scaled(x, 0));
  for (let i = 0; i < squarings; i++) columns = columns.map(applied);
  return applied(y);
}

/** A fourth-order Magnus step without commutators, from L at its start, middle and end. It is exact for a constant L. */
function magnus([first, middle, last]: readonly Matrix[], h: number, y: Vector): Vector {
  const blend = (early: number, late: number): Matrix =>
    middle.map((row, i) => row.map((entry, j) => h * (early * first[i][j] + entry / 3 + late * last[i][j])));
  return exponential(blend(-1 / 12, 1 / 4), exponential(blend(1 / 4, -1 / 12), y));
}

/** Carries a state from one time to another, in either direction. No break may lie strictly between them. */
export type Carry = (y: Vector, from: number, to: number) => Vector;

export function carrier({ discrete, breaks, horizon }: Calendar, { at, sizes }: Linear): Carry {
  let halvings = 0;
  const across = (read: Linear['at'], y: Vector, from: number, to: number, whole?: Vector): Vector => {
    const step = (start: Vector, a: number, b: number): Vector =>
      magnus([a, (a + b) / 2, b].map(read), Math.abs(b - a), start);
    const middle = (from + to) / 2;
    const half = step(y, from, middle);
    const end = step(half, middle, to);
    const [error, size] = [plus(end, whole ?? step(y, from, to), -1), sizes(end)];
    const agree = error.every((entry, i) => relative(Math.abs(entry), size[i]) <= STEP_TOLERANCE);
    if (agree) return plus(end, error, 1 / 15);
    if (!Number.isFinite(largest(y))) return y;
    if (Math.abs(to - from) <= SHORTEST_STEP * Math.max(from, to, Number.EPSILON * horizon)) return end;
    if (++halvings > MOST_HALVINGS)
      throw new Inconclusive(
        `The policy changes so fast near t = ${short(from)} that an integral needs too many steps.`,
      );
    return across(read, across(read, y, from, middle, half), middle, to);
  };
  const continuous: Carry = (y, from, to) => {
    const end = Math.max(from, to);
    const jumpsAtEnd = breaks[lastAtMost(breaks, end)] === end;
    const read = cached((t: number) => at(jumpsAtEnd ? inside(t, end) : t));
    return from === to ? y : across(read, y, from, to);
  };
  const stepped: Carry = (y, from, to) => {
    for (let k = from; k < to; k++) y = times(at(k), y);
    for (let k = from - 1; k >= to; k--) y = times(at(k), y);
    return y;
  };
  return (y, from, to) => {
    const end = (discrete ? stepped : continuous)(y, from, to);
    if (Number.isFinite(largest(end))) return end;
    throw new Inconclusive(`An integral leaves the range of double precision near t = ${short(to)}.`);
  };
}

/** The state at any time, given its value at the first of `stops`, which rise or fall. It is kept at each of them. */
export function pathThrough(carry: Carry, stops: readonly number[], first: Vector): (t: number) => Vector {
  const direction = Math.sign(stops[stops.length - 1] - stops[0]) || 1;
  const [order, states] = [scaled(stops, direction), [first]];
  return (t) => {
    const index = lastAtMost(order, direction * t);
    for (let k = states.length; k <= index; k++) states.push(carry(states[k - 1], stops[k - 1], stops[k]));
    return carry(states[index], stops[index], t);
  };
}
