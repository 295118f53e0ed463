import type { Matrix, Vector } from '@conelq/model';
import { memoised } from './memo.ts';
import { dot, dotSize, equal, zeros } from './vectors.ts';

/** With a unit diagonal, a matrix counts as definite if its least eigenvalue is above this. */
const DEFINITE = 1e-12;
/** Up to this size a product costs less than looking for it among earlier ones. */
const SMALL = 16;
/** One for each branch. */
const PRODUCTS_KEPT = 2;

/** `Mx`, and `|M||x|`, against which its rounding is judged. */
export interface Product {
  readonly value: Vector;
  readonly size: Vector;
}

/** A row between its first and last entries that are not zero, which makes a diagonal matrix cheap. */
interface Span {
  readonly from: number;
  readonly entries: Float64Array;
}

const spansOf = memoised((M: Matrix) =>
  M.map((row): Span => {
    const from = Math.max(0, row.findIndex(Boolean));
    return { from, entries: Float64Array.from(row.slice(from, row.findLastIndex(Boolean) + 1)) };
  }),
);

const recentProducts = memoised<Matrix, [x: Vector, product: Product][]>(() => []);

function smallProduct(M: Matrix, x: Vector): Product {
  return { value: M.map((row) => dot(row, x)), size: M.map((row) => dotSize(row, x)) };
}

/** Row by row, with two pairs of sums side by side. */
function denseProduct(M: Matrix, vector: Vector): Product {
  const [x, value, size] = [Float64Array.from(vector), zeros(vector.length), zeros(vector.length)];
  spansOf(M).forEach(({ from, entries }, i) => {
    let even = 0;
    let odd = 0;
    let evenSize = 0;
    let oddSize = 0;
    for (let j = 0; j < entries.length; j += 2) {
      const first = entries[j] * x[from + j];
      const second = j + 1 < entries.length ? entries[j + 1] * x[from + j + 1] : 0;
      even += first;
      odd += second;
      evenSize += Math.abs(first);
      oddSize += Math.abs(second);
    }
    value[i] = even + odd;
    size[i] = evenSize + oddSize;
  });
  return { value, size };
}

/** Column by column where most of x is zero. */
function largeProduct(M: Matrix, x: Vector): Product {
  if (2 * x.filter(Boolean).length > x.length) return denseProduct(M, x);
  const [value, size] = [new Float64Array(x.length), new Float64Array(x.length)];
  spansOf(M).forEach(({ from, entries }, i) => {
    const weight = x[i];
    if (weight === 0) return;
    for (let j = 0; j < entries.length; j++) {
      const term = weight * entries[j];
      value[from + j] += term;
      size[from + j] += Math.abs(term);
    }
  });
  return { value: Array.from(value), size: Array.from(size) };
}

/** The product of a symmetric matrix and a vector. A gain that stays the same through time is multiplied once. */
export function product(M: Matrix, x: Vector): Product {
  if (x.length <= SMALL) return smallProduct(M, x);
  const recent = recentProducts(M);
  const known = recent.find(([earlier]) => equal(earlier, x))?.[1];
  if (known) return known;
  recent.unshift([[...x], largeProduct(M, x)]);
  recent.length = Math.min(recent.length, PRODUCTS_KEPT);
  return recent[0][1];
}

/** `Σ aₖbₖ` for k from `from` to before `to`. Four sums run side by side, which the processor overlaps. */
function partialDot(a: Float64Array, b: Float64Array, from: number, to: number): number {
  let [first, second, third, fourth, k] = [0, 0, 0, 0, from];
  for (; k + 3 < to; k += 4) {
    first += a[k] * b[k];
    second += a[k + 1] * b[k + 1];
    third += a[k + 2] * b[k + 2];
    fourth += a[k + 3] * b[k + 3];
  }
  for (; k < to; k++) first += a[k] * b[k];
  return first + second + third + fourth;
}

/** `DD'`. */
export const gram = memoised((D: Matrix): Matrix => {
  if (D.length <= SMALL) return D.map((a) => D.map((b) => dot(a, b)));
  const [rows, spans, DD] = [D.map((row) => Float64Array.from(row)), spansOf(D), D.map(() => zeros(D.length))];
  const end = ({ from, entries }: Span): number => from + entries.length;
  for (let i = 0; i < D.length; i++) {
    for (let j = 0; j <= i; j++) {
      const [from, to] = [Math.max(spans[i].from, spans[j].from), Math.min(end(spans[i]), end(spans[j]))];
      DD[i][j] = DD[j][i] = partialDot(rows[i], rows[j], from, to);
    }
  }
  return DD;
});

/** The rows of L in `LL' = M`, with M's diagonal first multiplied by `stretch`. Nothing unless that is definite. */
export function cholesky(M: Matrix, stretch = 1): Float64Array[] | undefined {
  const L: Float64Array[] = [];
  for (const [i, entries] of M.entries()) {
    const [row, from] = [new Float64Array(i + 1), Math.max(0, entries.findIndex(Boolean))];
    for (let j = from; j < i; j++) row[j] = (entries[j] - partialDot(row, L[j], from, j)) / L[j][j];
    row[i] = Math.sqrt(stretch * entries[i] - partialDot(row, row, from, i));
    if (!(row[i] > 0)) return undefined;
    L.push(row);
  }
  return L;
}

/** `v'(LL')⁻¹v`. */
export function inverseForm(L: readonly Float64Array[], v: Vector): number {
  const y = Float64Array.from(v);
  L.forEach((row, i) => (y[i] = (y[i] - partialDot(row, y, 0, i)) / row[i]));
  return partialDot(y, y, 0, y.length);
}

/** `Lz`. */
export function lowerProduct(L: readonly Float64Array[], z: Float64Array): number[] {
  return L.map((row) => partialDot(row, z, 0, row.length));
}

export const isDefinite = memoised((M: Matrix): boolean => cholesky(M, 1 - DEFINITE) !== undefined);
