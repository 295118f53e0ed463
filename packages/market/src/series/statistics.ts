import { quickselect, range } from 'd3-array';

/** For a normal variable, σ is this multiple of the median absolute value. */
export const SIGMA_PER_MEDIAN = 1.48;

/** The lower median, which is always one of the values; NaN if there are none. */
export function median(values: readonly number[]): number {
  const middle = (values.length - 1) >> 1;
  return quickselect(values.slice(), middle)[middle] ?? NaN;
}

/** The median of the values without their signs. */
export function medianSize(values: readonly number[]): number {
  const sizes = new Float64Array(values.length);
  for (let k = 0; k < sizes.length; k++) sizes[k] = Math.abs(values[k]);
  return sizes.sort()[(sizes.length - 1) >> 1] ?? NaN;
}

export function mean(values: readonly number[]): number {
  let sum = 0;
  for (let k = 0; k < values.length; k++) sum += values[k];
  return sum / values.length;
}

/** The root of the mean square; NaN if there are no values. */
export function quadraticMean(values: readonly number[]): number {
  return Math.sqrt(mean(values.map((value) => value ** 2)));
}

/** The share of `items` that pass `test`; 0 if there are none. */
export function share<T>(items: readonly T[], test: (item: T, index: number) => boolean): number {
  let passed = 0;
  for (let k = 0; k < items.length; k++) if (test(items[k], k)) passed++;
  return passed / Math.max(1, items.length);
}

/** `combine` of each value and the one after it. */
export function steps(values: readonly number[], combine = (a: number, b: number): number => b - a): number[] {
  return values.slice(1).map((value, k) => combine(values[k], value));
}

/** The median size of a price's step, in logarithms. Steps to or from a gap or a zero are left out. */
export function typicalMove(prices: readonly number[]): number {
  return median(steps(prices, (a, b) => Math.abs(Math.log(b / a))).filter(Number.isFinite));
}

/** At most `most` items, evenly spread from the first to the last. */
export function spread<T>(items: readonly T[], most: number): readonly T[] {
  if (items.length <= most) return items;
  return Array.from({ length: most }, (_, k) => items[Math.round((k * (items.length - 1)) / (most - 1))]);
}

/** Indices below `length`: the first `each` of them, and as many again that are evenly spread to the last. */
export function openingAndSpread(length: number, each: number): number[] {
  const later = range(each).map((k) => Math.round((k * (length - 1)) / (each - 1)));
  return [...range(Math.min(length, each)), ...new Set(later.filter((index) => index >= each))];
}

/** The correlation of each value with the next: near 1 for a level, and near 0 for returns. NaN if none varies. */
export function persistence(values: readonly number[]): number {
  const centre = mean(values);
  const centred = values.map((value) => value - centre);
  return mean(steps(centred, (a, b) => a * b)) / mean(centred.map((value) => value ** 2));
}
