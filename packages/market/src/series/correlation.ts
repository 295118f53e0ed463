import { range } from 'd3-array';
import { bestMatch, change } from './matching.ts';
import { mean } from './statistics.ts';
import type { Track } from './track.ts';

/** Returns are cut off at this multiple of their mean size, so that a crash or a bad cell decides nothing. */
const CUT_OFF = 3;
/** A correlation is real if chance gives one so strong less often than this, over all that are looked at. */
const CHANCE = 1e-5;
const FEWEST_RETURNS = 20;
const WEAKEST = 0.25;
/** To settle how a calendar is dated, so many of its tracks are compared with so many others. */
export const WITNESSES = 4;

/** A correlation, without its sign, and the number of returns behind it. */
export interface Agreement {
  readonly strength: number;
  readonly returns: number;
}

/** Returns about their mean, with the extreme ones cut off. */
export function tamed(returns: readonly number[]): Float64Array {
  const centre = mean(returns);
  let size = 0;
  for (let k = 0; k < returns.length; k++) size += Math.abs(returns[k] - centre);
  const limit = (CUT_OFF * size) / returns.length;
  const result = new Float64Array(returns.length);
  for (let k = 0; k < result.length; k++) result[k] = Math.max(-limit, Math.min(limit, returns[k] - centre));
  return result;
}

/** How the tamed returns `a` at each of `rows` agree with `b` at `lag` rows later. */
export function agreement(a: Float64Array, b: Float64Array, rows: readonly number[], lag = 0): Agreement {
  let product = 0;
  let first = 0;
  let second = 0;
  for (let k = 0; k < rows.length; k++) {
    const x = a[rows[k]];
    const y = b[rows[k] + lag];
    product += x * y;
    first += x * x;
    second += y * y;
  }
  return { strength: Math.min(1, Math.abs(product) / Math.sqrt(first * second)) || 0, returns: rows.length };
}

/** Whether one of a number of `trials` is beyond chance. Fisher's z passes x with a chance below exp(-x²/2). */
export function isReal({ strength, returns }: Agreement, trials = 1): boolean {
  if (strength < WEAKEST || returns < FEWEST_RETURNS) return false;
  return Math.atanh(strength) ** 2 * (returns - 3) > 2 * Math.log(trials / CHANCE);
}

/** How two tracks agree when they are joined. */
export function agreementOf(one: Track, other: Track): Agreement {
  const spacing = ({ frequency }: Track): number => frequency?.spacing ?? 0;
  const { days, indices } = bestMatch([one, other], (spacing(other) > spacing(one) ? other : one).frequency);
  const rows = range(days.length - 1);
  const [a, b] = [one, other].map(({ levels }, i) => tamed(rows.map((k) => change(levels, indices[i], k))));
  return agreement(a, b, rows);
}
