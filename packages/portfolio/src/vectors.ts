import type { Vector } from '@conelq/model';

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

export function sum(values: Vector): number {
  return values.reduce((total, entry) => total + entry, 0);
}

/** The largest absolute value. */
export function largest(values: Vector): number {
  return values.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
}
