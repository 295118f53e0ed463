// Exact fractions that are not reduced as they go. Reducing is most of the time that a fraction library takes.
import { Inconclusive } from '../run/check.ts';

/** `top/under`, with `under > 0`. */
export interface Ratio {
  readonly top: bigint;
  readonly under: bigint;
}

/** Fractions over one denominator. */
export interface Ratios {
  readonly tops: readonly bigint[];
  readonly under: bigint;
}

/** More bits than a double holds, so that cutting a quotient to them costs less than its rounding does. */
const QUOTIENT_BITS = 64;
/** Moves a double by at least two units in its last place. */
const NUDGE = 2 * Number.EPSILON;
const LARGEST_DENOMINATOR = 1n << 200_000n;

export const ZERO: Ratio = { top: 0n, under: 1n };

export const abs = (whole: bigint): bigint => (whole < 0n ? -whole : whole);

function gcd(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, a % b];
  return abs(a);
}

function lcm(a: bigint, b: bigint): bigint {
  if (a === b || b === 1n) return a;
  const multiple = (a / gcd(a, b)) * b;
  if (multiple > LARGEST_DENOMINATOR) throw new Inconclusive('The exact fractions grew past the limit on length.');
  return multiple;
}

/** The exact value of a double, which is a whole number over a power of two: 0.1 is 3602879701896397/2⁵⁵, not 1/10. */
export function exact(value: number): Ratio {
  if (!Number.isFinite(value)) throw new Inconclusive('A number left the range of double precision.');
  let [whole, doublings] = [value, 0];
  for (; !Number.isInteger(whole); doublings++) whole *= 2;
  return { top: BigInt(whole), under: 1n << BigInt(doublings) };
}

export function together(values: readonly Ratio[]): Ratios {
  const under = values.reduce((common, value) => lcm(common, value.under), 1n);
  return { tops: values.map((value) => (value.top === 0n ? 0n : value.top * (under / value.under))), under };
}

export function apart({ tops, under }: Ratios): Ratio[] {
  return tops.map((top) => ({ top, under }));
}

export const exactList = (values: readonly number[]): Ratios => together(values.map(exact));

export function add(a: Ratio, b: Ratio): Ratio {
  const { tops, under } = together([a, b]);
  return { top: tops[0] + tops[1], under };
}

export const negated = ({ top, under }: Ratio): Ratio => ({ top: -top, under });
export const subtract = (a: Ratio, b: Ratio): Ratio => add(a, negated(b));
export const multiply = (a: Ratio, b: Ratio): Ratio => ({ top: a.top * b.top, under: a.under * b.under });

/** `a/b`, for `b > 0`. */
export const divide = (a: Ratio, b: Ratio): Ratio => ({ top: a.top * b.under, under: a.under * b.top });

export const atMost = (a: Ratio, b: Ratio): boolean => a.top * b.under <= b.top * a.under;
export const same = (a: Ratio, b: Ratio): boolean => a.top * b.under === b.top * a.under;

/** The sum of products over the length of `a`. */
export function dot(a: readonly bigint[], b: readonly bigint[]): bigint {
  return a.reduce((total, entry, i) => (entry === 0n ? total : total + entry * b[i]), 0n);
}

/** The number of binary digits, to within four. */
export function bitLength(whole: bigint): number {
  return 4 * whole.toString(16).length;
}

/** The value to within a unit in the last place, even if neither of its parts fits in a double. */
export function approximate({ top, under }: Ratio): number {
  if (top === 0n) return 0;
  const shift = QUOTIENT_BITS + bitLength(under) - bitLength(top);
  const half = Math.trunc(shift / 2);
  return Number((top << BigInt(shift)) / under) * 2 ** -half * 2 ** (half - shift);
}

export const approximateList = (values: Ratios): number[] => apart(values).map(approximate);

/**
 * A double just above (`direction` 1) or below (-1) a value. It is checked exactly, with a unit to spare, so that the
 * shortest decimal that prints it is on the same side. Zero stays as it is.
 */
export function roundedOutwards(value: Ratio, direction: 1 | -1): number {
  if (value.top === 0n) return 0;
  const step = (bound: number): number => bound + direction * Math.max(Math.abs(bound) * NUDGE, 2 * Number.MIN_VALUE);
  let bound = approximate(value);
  while (!(direction > 0 ? atMost(value, exact(bound)) : atMost(exact(bound), value))) bound = step(bound);
  return step(bound);
}

/** In lowest terms, as `-7/16` or `3`. */
export function written({ top, under }: Ratio): string {
  if (top === 0n) return '0';
  const factor = gcd(top, under);
  return under === factor ? `${top / factor}` : `${top / factor}/${under / factor}`;
}
