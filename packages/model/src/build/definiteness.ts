import { fieldError, short } from '../messages.ts';
import type { Matrix, Vector } from '../problem.ts';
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

/** M with rounding between its two triangles averaged out. Throws if they differ by more than rounding. */
export function symmetric(M: Matrix, field: string): Matrix {
  let exact = true;
  for (let i = 0; i < M.length; i++) {
    for (let j = 0; j < i; j++) {
      if (M[i][j] === M[j][i]) continue;
      exact = false;
      const scale = Math.max(Math.sqrt(Math.abs(M[i][i])) * Math.sqrt(Math.abs(M[j][j])), Math.abs(M[i][j]));
      if (Math.abs(M[i][j] - M[j][i]) > TOLERANCE.asymmetry * scale) {
        const entries = `entry [${j}][${i}] is ${M[j][i]} and entry [${i}][${j}] is ${M[i][j]}`;
        throw fieldError('NOT_SYMMETRIC', field, `must be symmetric, but ${entries}.`);
      }
    }
  }
  return exact ? M : M.map((row, i) => row.map((entry, j) => entry / 2 + M[j][i] / 2));
}

/** `M·M'`. */
export function gram(M: Matrix, field: string): Matrix {
  const rows = M.map((row) => Float64Array.from(row));
  const product = rows.map(() => new Array<number>(rows.length).fill(0));
  rows.forEach((row, i) => {
    for (let j = 0; j <= i; j++) product[i][j] = product[j][i] = dot(row, rows[j], 0, row.length);
    if (product[i][i] === Infinity) throw fieldError('OVERFLOW', field, 'is too large to square. Use smaller units.');
  });
  return product;
}

/** As four sums that do not wait for one another, since this is most of the time that a large matrix takes. */
function dot(a: Float64Array, b: Float64Array, from: number, to: number): number {
  let first = 0,
    second = 0,
    third = 0,
    fourth = 0,
    k = from;
  for (; k + 3 < to; k += 4) {
    first += a[k] * b[k];
    second += a[k + 1] * b[k + 1];
    third += a[k + 2] * b[k + 2];
    fourth += a[k + 3] * b[k + 3];
  }
  for (; k < to; k++) first += a[k] * b[k];
  return first + second + (third + fourth);
}

/** The direction whose curvature is the pivot on which the factor L has just failed, in its last row. */
function failingDirection(L: readonly Float64Array[], scales: Vector): Vector {
  const last = L.length - 1;
  const v = scales.map((_, i): number => (i === last ? 1 : 0));
  for (let j = last - 1; j >= 0; j--) {
    for (let i = j + 1; i <= last; i++) v[j] -= (L[i][j] * v[i]) / L[j][j];
  }
  const largest = v.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
  const kept = v.map((entry, i) => (Math.abs(entry) < TOLERANCE.direction * largest ? 0 : entry / scales[i]));
  const first = kept.find((entry) => entry !== 0) ?? 1;
  return kept.map((entry) => entry / first);
}

/** A direction in which the scaled M has a curvature of at most `floor`, found by Cholesky; none if there is none. */
function directionBelow(M: Matrix, floor: number): Vector | undefined {
  const largest = M.reduce((most, row, i) => Math.max(most, Math.abs(row[i])), 0) || Number.MIN_VALUE ** 0.5;
  const scales = M.map((row, i) => Math.sqrt(row[i] > 0 ? row[i] : TOLERANCE.emptyRow * largest));
  const L: Float64Array[] = [];
  const starts: number[] = [];
  for (let i = 0; i < M.length; i++) {
    const row = new Float64Array(i + 1);
    // Leading zeros stay zero, which makes the usual diagonal matrix cheap.
    const start = M[i].findIndex((entry, j) => entry !== 0 || j === i);
    for (let j = start; j < i; j++) {
      row[j] = (M[i][j] / scales[i] / scales[j] - dot(row, L[j], Math.max(start, starts[j]), j)) / L[j][j];
    }
    const pivot = M[i][i] / scales[i] / scales[i] - floor - dot(row, row, start, i);
    L.push(row);
    starts.push(start);
    if (!(pivot > 0)) return failingDirection(L, scales);
    row[i] = Math.sqrt(pivot);
  }
  return undefined;
}

/** A direction v with v'Mv = 0 to rounding, or less; none if M is positive definite. */
export function flatDirection(M: Matrix): Vector | undefined {
  return directionBelow(M, TOLERANCE.singular * M.length);
}

/** Throws unless M ⪰ 0, giving a combination of `names` on which its quadratic form is negative. */
export function requireSemidefinite(M: Matrix, names: readonly string[], field: string, subject = ''): void {
  const v = directionBelow(M, -TOLERANCE.negative);
  if (!v) return;
  const form = M.reduce((sum, row, i) => sum + v[i] * row.reduce((inner, entry, j) => inner + entry * v[j], 0), 0);
  const found = `its quadratic form is ${short(form, 3)} in the direction ${combination(v, names, 3)}`;
  throw fieldError('NOT_DEFINITE', field, `${subject}must be positive semidefinite, but ${found}.`);
}

/** A combination of `names` in which both semidefinite matrices are flat; none if their sum is definite. */
export function sharedFlatDirection(first: Matrix, second: Matrix, names: readonly string[]): string | undefined {
  const trace = (M: Matrix): number => M.reduce((sum, row, i) => sum + row[i], 0) || 1;
  // Any positive weights give the same answer in exact arithmetic; these keep one matrix from drowning the other.
  const [a, b] = [trace(first), trace(second)];
  const v = flatDirection(first.map((row, i) => row.map((entry, j) => entry / a + second[i][j] / b)));
  return v && combination(v, names, 3);
}
