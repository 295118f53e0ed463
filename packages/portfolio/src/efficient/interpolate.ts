/** The index k of the interval from `ends[k]` to `ends[k + 1]` that holds `value`; the nearest one if none does. */
export function intervalOf(ends: ArrayLike<number>, value: number): number {
  let low = 0;
  let high = ends.length - 1;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (ends[middle] <= value) low = middle;
    else high = middle;
  }
  return low;
}

/** How far `value` is along interval k of `ends`, from 0 to 1. */
export function shareOf(ends: ArrayLike<number>, k: number, value: number): number {
  if (value >= ends[k + 1]) return 1;
  return value <= ends[k] ? 0 : (value - ends[k]) / (ends[k + 1] - ends[k]);
}

/** The broken line through the points (`xs[k]`, `ys[k]`), level beyond its ends, at `x`. */
export function interpolate(xs: ArrayLike<number>, ys: ArrayLike<number>, x: number): number {
  const k = intervalOf(xs, x);
  return ys[k] + shareOf(xs, k, x) * (ys[k + 1] - ys[k]);
}
