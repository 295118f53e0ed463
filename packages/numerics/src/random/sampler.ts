import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plusFromState } from 'pure-rand/generator/xoroshiro128plus';
import { Cholesky } from '../dense/cholesky.ts';
import type { Matrix } from '../dense/vectors.ts';

/** A Cholesky pivot that is this small a share of its variance is rounding. */
const DEPENDENT = 1e-13;

/** MurmurHash3's finaliser: every bit of the result depends on every bit of the 32-bit input. */
function scramble(word: number): number {
  const first = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return second ^ (second >>> 16);
}

/**
 * Independent standard normal draws, by Marsaglia's polar method. `seed` is a safe integer, and each 32-bit `stream` of
 * a seed is a sequence of its own. Both are hashed, since the generator starts poorly from small numbers.
 */
export function normalSampler(seed: number, stream = 0): () => number {
  const words = [seed | 0, Math.floor(seed / 2 ** 32), stream];
  const state = [1, 2, 3, 4].map(
    (lane) => words.reduce((hash, word) => scramble(hash ^ word) + lane, scramble(lane)) | 0,
  );
  const generator = xoroshiro128plusFromState(state);
  let spare = 0;
  let hasSpare = false;
  return () => {
    hasSpare = !hasSpare;
    if (!hasSpare) return spare;
    for (;;) {
      const u = 2 * uniformFloat64(generator) - 1;
      const v = 2 * uniformFloat64(generator) - 1;
      const square = u * u + v * v;
      if (square >= 1 || square === 0) continue;
      const scale = Math.sqrt((-2 * Math.log(square)) / square);
      spare = v * scale;
      return u * scale;
    }
  };
}

/** The rows of a lower-triangular L with `LL' = covariance`, which may be singular. Row i has i + 1 entries. */
export function choleskyRows(covariance: Matrix): Float64Array[] {
  const factor = new Cholesky(covariance.length, DEPENDENT).load(covariance.length, (i, j) => covariance[i][j]);
  return covariance.map((_, i) => factor.row(i));
}

/** Replaces the first `size` independent standard normal `draws` by those of `L·draws`, given the rows of L. */
export function correlate(factor: readonly Float64Array[], draws: Float64Array, size = factor.length): void {
  for (let i = size - 1; i >= 0; i--) {
    const row = factor[i];
    let total = 0;
    for (let k = 0; k <= i; k++) total += row[k] * draws[k];
    draws[i] = total;
  }
}
