import { Cholesky, dot, gram as products, largest, rowStart } from '@conelq/numerics';
import { Dimension, matrix } from '../coefficient/shapes.ts';
import { fieldError, short } from '../messages/messages.ts';
import type { Matrix, Vector } from '../problem/base.ts';
import { combination } from './labels.ts';

/** The tolerances apply to the matrix scaled to a unit diagonal, so no choice of units changes a verdict. */
const TOLERANCE = {
  asymmetry: 1e-10,
  /** An eigenvalue above minus this counts as not negative. */
  negative: 1e-10,
  /** An eigenvalue below this, times the size, counts as zero. */
  singular: 16 * Number.EPSILON,
  /** The scale of a row whose diagonal entry is not positive, as a share of the largest one. */
  emptyRow: 1e-4,
  /** Entries of a direction below this share of its largest are rounding. */
  direction: 1e-6,
};

/** Data that varies is checked at each use, and a small factor costs more to allocate than to find. */
const SMALL_FACTOR = new Cholesky(11, 0);

/** Rows are compared with columns in bands of this many, which stay in the processor's cache. */
const BAND = 32;

function isSymmetric(M: Matrix): boolean {
  for (let left = 0; left < M.length; left += BAND) {
    for (let i = left; i < M.length; i++) {
      const row = M[i];
      const end = Math.min(left + BAND, i);
      for (let j = left; j < end; j++) if (row[j] !== M[j][i]) return false;
    }
  }
  return true;
}

/** M with rounding between its two triangles averaged out. Throws if they differ by more than rounding. */
export function symmetric(M: Matrix, field: string): Matrix {
  if (isSymmetric(M)) return M;
  for (let i = 0; i < M.length; i++) {
    for (let j = 0; j < i; j++) {
      const scale = Math.max(Math.sqrt(Math.abs(M[i][i])) * Math.sqrt(Math.abs(M[j][j])), Math.abs(M[i][j]));
      if (Math.abs(M[i][j] - M[j][i]) > TOLERANCE.asymmetry * scale) {
        const entries = `entry [${j}][${i}] is ${M[j][i]} and entry [${i}][${j}] is ${M[i][j]}`;
        throw fieldError('NOT_SYMMETRIC', field, `must be symmetric, but ${entries}.`);
      }
    }
  }
  return M.map((row, i) => row.map((entry, j) => entry / 2 + M[j][i] / 2));
}

/** `M·M'`. */
export function gram(M: Matrix, field: string): Matrix {
  const product = products(M.map((row) => Float64Array.from(row)));
  if (product.every((row, i) => row[i] !== Infinity)) return product;
  throw fieldError('OVERFLOW', field, 'is too large to square. Use smaller units.');
}

/** A direction in which the scaled M has a curvature of at most `floor`, found by Cholesky; none if there is none. */
export function directionBelow(M: Matrix, floor: number): Vector | undefined {
  const top = M.reduce((most, row, i) => Math.max(most, Math.abs(row[i])), 0) || Number.MIN_VALUE ** 0.5;
  const scales = M.map((row, i) => Math.sqrt(row[i] > 0 ? row[i] : TOLERANCE.emptyRow * top));
  const L = M.length <= SMALL_FACTOR.capacity ? SMALL_FACTOR : new Cholesky(M.length, 0);
  const inverses = Float64Array.from(scales, (scale) => 1 / scale);
  M.forEach((row, i) => {
    const [{ entries }, at, own] = [L, rowStart(i), inverses[i]];
    for (let j = 0; j <= i; j++) entries[at + j] = row[j] * own * inverses[j];
    entries[at + i] -= floor;
  });
  L.factor(M.length);
  const failed = L.leadingRank();
  if (failed === M.length) return undefined;
  // The curvature in this direction is the pivot that failed.
  const weights = L.regression(failed);
  const v = scales.map((_, i) => (i < failed ? -weights[i] : Number(i === failed)));
  const least = TOLERANCE.direction * largest(v);
  const kept = v.map((entry, i) => (Math.abs(entry) < least ? 0 : entry / scales[i]));
  const first = kept.find((entry) => entry !== 0) ?? 1;
  return kept.map((entry) => entry / first);
}

/** A direction v with v'Mv = 0 to rounding, or less; none if M is positive definite. */
export function flatDirection(M: Matrix): Vector | undefined {
  return directionBelow(M, TOLERANCE.singular * M.length);
}

/** Throws unless M ⪰ 0, giving a combination of `names` on which its quadratic form is negative. */
export function requireSemidefinite(
  M: Matrix,
  names: readonly string[],
  field: string,
  subject = '',
  remedy = '',
): void {
  const v = directionBelow(M, -TOLERANCE.negative);
  if (!v) return;
  const form = M.reduce((sum, row, i) => sum + v[i] * dot(row, v), 0);
  const found = `its quadratic form is ${short(form, 3)} in the direction ${combination(v, names, 3)}`;
  throw fieldError('NOT_DEFINITE', field, `${subject}must be positive semidefinite, but ${found}. ${remedy}`.trim());
}

/** `raw`, if it is a symmetric, semidefinite matrix with a row and a column for each asset. */
export function requireCovariance(raw: unknown, assets: readonly string[], field: string): Matrix {
  const size = new Dimension('asset', assets.length);
  const M = symmetric(matrix(size, size)(raw, field), field);
  requireSemidefinite(M, assets, field);
  return M;
}

/** A combination of `names` in which both semidefinite matrices are flat; none if their sum is definite. */
export function sharedFlatDirection(first: Matrix, second: Matrix, names: readonly string[]): string | undefined {
  const trace = (M: Matrix): number => M.reduce((sum, row, i) => sum + row[i], 0) || 1;
  // Any positive weights give the same answer in exact arithmetic; these keep one matrix from drowning the other.
  const [a, b] = [trace(first), trace(second)];
  const v = flatDirection(first.map((row, i) => row.map((entry, j) => entry / a + second[i][j] / b)));
  return v && combination(v, names, 3);
}
