/** A list of numbers. */
export type Vector = readonly number[];

/** A matrix as a list of rows. */
export type Matrix = readonly Vector[];

/** `a'b` over the length of `a`, for lists of any kind. A hot loop over typed arrays takes `denseDot`. */
export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/** The sum of the entries. */
export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

/** The largest absolute entry. */
export function largest(values: ArrayLike<number>): number {
  let most = 0;
  for (let i = 0; i < values.length; i++) most = Math.max(most, Math.abs(values[i]));
  return most;
}
