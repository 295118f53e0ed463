import type { Vector } from '@conelq/model';
import { product } from '../kernels/matrices.ts';
import { largest, plus, relative } from '../kernels/vectors.ts';
import type { Claimed } from '../qp/conditions.ts';
import { pointSize } from '../qp/programme.ts';
import type { Terms } from '../riccati/equation.ts';

/** A gain as the claimed minimiser of `K'ΩK + 2sω'K`. */
export interface ClaimedGain extends Claimed {
  /** The size of the terms of `ΩK + sω`, by which `slope` is divided. */
  readonly sizeOfSlope: number;
}

export function claimedGain(terms: Terms, sign: number, G: number, K: Vector): ClaimedGain {
  const { DD, R, S, lean, rows, sizes } = terms;
  const [noise, cost, omega] = [product(DD, K), product(R, K), plus(S, lean, G)];
  const sizeOfSlope = largest(plus(cost.size, noise.size, G)) + G * sizes.lean + largest(S);
  const slope = plus(plus(cost.value, noise.value, G), omega, sign).map((entry) => relative(entry, sizeOfSlope));
  const bend = largest(R.map((row, i) => row[i] + G * DD[i][i]));
  return { x: K, size: pointSize(K, omega, bend, rows), slope, rows, sizeOfSlope };
}
