// Matrices with no negative entry off the diagonal, such as the flows among branches.
import type { Matrix, Vector } from '@conelq/model';
import { dot, sum, zeros } from '../../kernels/vectors.ts';

/**
 * The solution of `(shift·I - M)·x = c`, or nothing unless the shift is above M's Perron root. The leading minors are
 * then all positive, so Doolittle's factors need no pivoting, and a small entry of x keeps its digits.
 */
export function resolvent(M: Matrix, shift: number, c: Vector): Vector | undefined {
  const [size, upper]: [number, number[][]] = [M.length, []];
  for (const [i, entries] of M.entries()) {
    const row = [...entries.map((entry, j) => (i === j ? shift - entry : -entry)), c[i]];
    upper.forEach((above, k) => {
      const factor = row[k] / above[k];
      if (factor !== 0) for (let j = k + 1; j <= size; j++) row[j] -= factor * above[j];
    });
    if (!(row[i] > 0)) return undefined;
    upper.push(row);
  }
  const x = zeros(size);
  for (let i = size - 1; i >= 0; i--) x[i] = (upper[i][size] - dot(x, upper[i])) / upper[i][i];
  return x;
}

/** The largest real eigenvalue: the least shift above which the resolvent exists, by bisection to the last bit. */
export function perronRoot(M: Matrix): number {
  const none = zeros(M.length);
  let [low, high] = [Math.max(...M.map((row, i) => row[i])), Math.max(...M.map(sum))];
  if (resolvent(M, low + Number.EPSILON * Math.abs(low) + Number.MIN_VALUE, none)) return low;
  for (let middle = (low + high) / 2; low < middle && middle < high; middle = (low + high) / 2) {
    [low, high] = resolvent(M, middle, none) ? [low, middle] : [middle, high];
  }
  return high;
}

/** The rows and columns of M at the given places. */
export function among(M: Matrix, places: readonly number[]): Matrix {
  return places.map((i) => places.map((j) => M[i][j]));
}

/** The rows that can be reached from one, in rising order. */
export function reachable(M: Matrix, from: number): number[] {
  const found = [from];
  for (const i of found) found.push(...[...M.keys()].filter((j) => M[i][j] !== 0 && !found.includes(j)));
  return found.sort((a, b) => a - b);
}
