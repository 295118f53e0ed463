import type { Matrix, Vector } from '@conelq/model';

export function dot(a: Vector, b: Vector): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** `Σ|aᵢbᵢ|`: the size against which the rounding of `dot(a, b)` is judged. */
export function dotSize(a: Vector, b: Vector): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += Math.abs(a[i] * b[i]);
  return sum;
}

/** The largest absolute entry; NaN if any entry is. */
export function largest(a: Vector): number {
  let most = 0;
  for (let i = 0; i < a.length; i++) most = Math.max(most, Math.abs(a[i]));
  return most;
}

export function sum(a: Vector): number {
  return a.reduce((total, entry) => total + entry, 0);
}

export function scaled(a: Vector, factor: number): number[] {
  return a.map((entry) => entry * factor);
}

/** `a + factor·b`. */
export function plus(a: Vector, b: Vector, factor = 1): number[] {
  return a.map((entry, i) => entry + factor * b[i]);
}

export function times(M: Matrix, x: Vector): number[] {
  return M.map((row) => dot(row, x));
}

/** `x'Mx`, for a symmetric M. */
export function quadratic(M: Matrix, x: Vector): number {
  const held: number[] = [];
  for (let i = 0; i < x.length; i++) if (x[i] !== 0) held.push(i);
  let total = 0;
  for (let a = 0; a < held.length; a++) {
    const row = M[held[a]];
    let earlier = 0;
    for (let b = 0; b < a; b++) earlier += row[held[b]] * x[held[b]];
    total += x[held[a]] * (2 * earlier + row[held[a]] * x[held[a]]);
  }
  return total;
}

/** `|x|'|M||x|`: the size against which the rounding of `quadratic(M, x)` is judged. */
export function quadraticSize(M: Matrix, x: Vector): number {
  return x.reduce((total, entry, i) => (entry === 0 ? total : total + Math.abs(entry) * dotSize(M[i], x)), 0);
}

export function zeros(size: number): number[] {
  return new Array<number>(size).fill(0);
}

export function identity(size: number): number[][] {
  return zeros(size).map((_, i) => zeros(size).with(i, 1));
}

/** `M + amount·I`. */
export function withRidge(M: Matrix, amount: number): Matrix {
  return amount === 0 ? M : M.map((row, i) => row.with(i, row[i] + amount));
}

/** `amount / size`, where no amount is no residual even at size zero. */
export function relative(amount: number, size: number): number {
  return amount === 0 ? 0 : amount / size;
}

export function equal(a: Vector, b: Vector): boolean {
  return a === b || (a.length === b.length && a.every((entry, i) => entry === b[i]));
}

/** The largest absolute entry of `a - factor·b`. */
export function distanceBetween(a: Vector, b: Vector, factor = 1): number {
  let most = 0;
  for (let i = 0; i < a.length; i++) most = Math.max(most, Math.abs(a[i] - factor * b[i]));
  return most;
}

/** The different values, in rising order. */
export function rising(values: Iterable<number>): number[] {
  return [...new Set(values)].sort((a, b) => a - b);
}

/** The index of the last of the rising values that is at most `level`; -1 if there is none. */
export function lastAtMost(values: ArrayLike<number>, level: number): number {
  let [low, high] = [-1, values.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (values[middle] <= level) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** At most `most` of the items, evenly spread, with the first among them. */
export function spread<Item>(items: readonly Item[], most: number): readonly Item[] {
  if (items.length <= most) return items;
  return Array.from({ length: most }, (_, i) => items[Math.floor((i * items.length) / most)]);
}
