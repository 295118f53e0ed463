/** The hot loops over vectors. Each sees typed arrays alone, since V8 slows a loop that has seen several kinds of array. */
import type { Matrix } from './vectors.ts';

/** Copies a square matrix, row after row. */
export function flatten(matrix: Matrix, out: Float64Array): void {
  const n = matrix.length;
  for (let i = 0; i < n; i++) {
    const row = matrix[i];
    // A loop that has seen a frozen array is slow on all others, so each kind has its own.
    if (Object.isFrozen(row)) for (let j = 0; j < n; j++) out[i * n + j] = row[j];
    else for (let j = 0, at = i * n; j < n; j++) out[(at + j) | 0] = row[j];
  }
}

/** `a'b` over the first `length` entries, as four sums that do not wait for one another. */
export function denseDot(a: Float64Array, b: Float64Array, length = a.length): number {
  const n = length | 0;
  let first = 0,
    second = 0,
    third = 0,
    fourth = 0,
    i = 0;
  for (; i < n - 3; i += 4) {
    first += a[i] * b[i];
    second += a[i + 1] * b[i + 1];
    third += a[i + 2] * b[i + 2];
    fourth += a[i + 3] * b[i + 3];
  }
  for (; i < n; i++) first += a[i] * b[i];
  return first + second + (third + fourth);
}

/** `a'b` over the listed entries. */
export function dotOver({ items, length }: IndexList, a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < length; i++) sum += a[items[i]] * b[items[i]];
  return sum;
}

/** `out += Σ factors[r]·rows[r]` over the first `count` rows and `length` columns. Four rows share each store. */
export function addRows(
  rows: readonly Float64Array[],
  factors: Float64Array,
  count: number,
  out: Float64Array,
  length = out.length,
): void {
  const n = length | 0;
  let r = 0;
  for (; r + 4 <= count; r += 4) {
    const a = rows[r],
      b = rows[r + 1],
      c = rows[r + 2],
      d = rows[r + 3];
    const ofA = factors[r],
      ofB = factors[r + 1],
      ofC = factors[r + 2],
      ofD = factors[r + 3];
    for (let j = 0; j < n; j++) out[j] += ofA * a[j] + ofB * b[j] + (ofC * c[j] + ofD * d[j]);
  }
  for (; r < count; r++) {
    const row = rows[r],
      factor = factors[r];
    for (let j = 0; j < n; j++) out[j] += factor * row[j];
  }
}

/** Makes vectors of one length from shared buffers, since allocating a buffer costs more than a short product. */
export function vectorsOf(length: number, perBuffer: number): () => Float64Array {
  let buffer: ArrayBuffer,
    used = perBuffer;
  const bytes = length * Float64Array.BYTES_PER_ELEMENT;
  return () => {
    if (used === perBuffer) [buffer, used] = [new ArrayBuffer(bytes * perBuffer), 0];
    return new Float64Array(buffer, bytes * used++, length);
  };
}

/** A plain array with no negative zero in it. */
export function plain(values: Float64Array): number[] {
  const list = new Array<number>(values.length);
  for (let i = 0; i < values.length; i++) list[i] = values[i] + 0;
  return list;
}

/** A list of indices whose storage is allocated once. */
export class IndexList {
  readonly items: Int32Array;
  length = 0;

  constructor(capacity: number) {
    this.items = new Int32Array(capacity);
  }

  push(index: number): void {
    this.items[this.length++] = index;
  }

  removeAt(position: number): void {
    this.items.copyWithin(position, position + 1, this.length--);
  }
}
