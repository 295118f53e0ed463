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

/** `x'Mx`. */
export function quadratic(M: Matrix, x: Vector): number {
  let total = 0;
  for (let i = 0; i < x.length; i++) if (x[i] !== 0) total += x[i] * dot(M[i], x);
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
