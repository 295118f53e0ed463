/** What rounding can leave of a short sum that should be zero. */
export const ROUNDING = 8 * Number.EPSILON;
