import erfc from '@stdlib/math-base-special-erfc';
import erfcinv from '@stdlib/math-base-special-erfcinv';

/** The chance that a standard normal is above z. */
export function chanceAbove(z: number): number {
  return erfc(z / Math.SQRT2) / 2;
}

/** The level that a standard normal is above with the given chance. */
export function scoreAbove(chance: number): number {
  return Math.SQRT2 * erfcinv(2 * chance);
}
