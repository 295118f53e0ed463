/** What rounding can leave of a short sum that should be zero. */
export const ROUNDING = 8 * Number.EPSILON;

/** A time within rounding of `t > 0` and below it, at which right-continuous data has its limit from the left. */
export function justBefore(t: number): number {
  return t * (1 - Number.EPSILON);
}
