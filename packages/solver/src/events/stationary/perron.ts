import type { Matrix, Vector } from '@conelq/model';
import { sum } from '@conelq/numerics';

/** Enough to reach the last bit from any bracket that occurs. */
const BISECTIONS = 200;

/**
 * Solves `(shift·I - M)·G = c` for an M with no negative entry off its diagonal. Elimination in the given order has
 * positive pivots exactly when the shift is above M's Perron root; otherwise there is no result. Only the pivots are
 * differences, so entries of very different sizes keep their digits.
 */
export function resolve(M: Matrix, shift: number, c: Vector): number[] | undefined {
  const rows = M.map((row) => [...row]);
  const G = [...c];
  const size = G.length;
  for (let p = 0; p < size; p++) {
    const pivot = shift - rows[p][p];
    if (!(pivot > 0)) return undefined;
    G[p] /= pivot;
    for (let j = p + 1; j < size; j++) rows[p][j] /= pivot;
    for (let i = p + 1; i < size; i++) {
      const share = rows[i][p];
      if (share === 0) continue;
      G[i] += share * G[p];
      for (let j = p + 1; j < size; j++) rows[i][j] += share * rows[p][j];
    }
  }
  for (let p = size - 1; p >= 0; p--) for (let j = p + 1; j < size; j++) G[p] += rows[p][j] * G[j];
  return G;
}

/** The largest real eigenvalue of such an M. It lies between the largest diagonal entry and the largest row sum. */
export function perronRoot(M: Matrix): number {
  const zeros = M.map(() => 0);
  let low = Math.max(...M.map((row, i) => row[i]));
  let high = Math.max(...M.map(sum));
  for (let i = 0; i < BISECTIONS; i++) {
    const middle = low + (high - low) / 2;
    if (middle <= low || middle >= high) break;
    if (resolve(M, middle, zeros)) high = middle;
    else low = middle;
  }
  return low;
}

/** The rows of M that can be reached from one row, in rising order. */
export function reachedFrom(M: Matrix, first: number): number[] {
  const reached = new Set([first]);
  for (const i of reached) M[i].forEach((entry, j) => entry !== 0 && reached.add(j));
  return [...reached].sort((a, b) => a - b);
}

/** The Perron root of the part of M that can be reached from one row. */
export function rootFrom(M: Matrix, first: number): number {
  const kept = reachedFrom(M, first);
  return perronRoot(kept.map((i) => kept.map((j) => M[i][j])));
}
