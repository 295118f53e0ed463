import { type Fraction, fraction } from 'mathjs';

export type { Fraction };

/** More bits than a double holds, so that cutting a quotient to them costs less than its rounding does. */
const QUOTIENT_BITS = 64;
/** Moves a double by at least two units in its last place. */
const NUDGE = 2 * Number.EPSILON;

export function ratio(numerator: bigint, denominator = 1n): Fraction {
  return fraction(numerator, denominator);
}

/**
 * The exact value of a double, which is a whole number over a power of two: 0.1 is 3602879701896397/2⁵⁵, not 1/10.
 * mathjs's own conversion looks for a nearby simple fraction, and takes 1e-9 for 0.
 */
export function exact(value: number): Fraction {
  if (!Number.isFinite(value)) throw new RangeError(`${value} is not a fraction.`);
  let [whole, doublings] = [value, 0n];
  for (; !Number.isInteger(whole); doublings++) whole *= 2;
  return ratio(BigInt(whole), 1n << doublings);
}

export function sign(value: Fraction): number {
  return value.n === 0n ? 0 : Number(value.s);
}

export function dot(a: readonly Fraction[], b: readonly Fraction[]): Fraction {
  return a.reduce((total, entry, i) => (entry.n === 0n ? total : total.add(entry.mul(b[i]))), ratio(0n));
}

/** The number of binary digits, to within four. */
export function bitLength(whole: bigint): number {
  return 4 * whole.toString(16).length;
}

/** `numerator / denominator` to within a unit in the last place, even if neither fits in a double. */
export function quotient(numerator: bigint, denominator: bigint): number {
  const shift = QUOTIENT_BITS + bitLength(denominator) - bitLength(numerator);
  const half = Math.trunc(shift / 2);
  return numerator === 0n ? 0 : Number((numerator << BigInt(shift)) / denominator) * 2 ** -half * 2 ** (half - shift);
}

export function approximate(value: Fraction): number {
  return quotient(value.s * value.n, value.d);
}

/**
 * A double just above (`direction` 1) or below (-1) a value that is not negative. It is checked exactly, with a unit
 * to spare, so that the shortest decimal that prints it is on the same side.
 */
export function roundedOutwards(value: Fraction, direction: 1 | -1): number {
  const step = (bound: number): number =>
    Math.max(0, bound + direction * Math.max(bound * NUDGE, 2 * Number.MIN_VALUE));
  let bound = approximate(value);
  while (direction * exact(bound).compare(value) < 0) bound = step(bound);
  return step(bound);
}

/** Fractions over powers of two, as whole numbers over their common denominator. */
export function overCommonDenominator(values: readonly Fraction[]): { numerators: bigint[]; denominator: bigint } {
  const denominator = values.reduce((most, { d }) => (d > most ? d : most), 1n);
  return { numerators: values.map(({ s, n, d }) => s * n * (denominator / d)), denominator };
}
