/** Where row i of a lower triangle starts. Each row has room past its diagonal, and starts at an even place. */
export function rowStart(i: number): number {
  return (((i + 2) * (i + 2)) >> 1) - 2;
}

/** For `factor`: no pivot counts as zero, and one that rounding has wiped out is raised to the size of that rounding. */
export const RAISE_PIVOTS = -1;

/**
 * The loops that take O(n²) or more. Matrices and `inverses` must come from the workspace that these kernels came
 * with. Other vectors may be anywhere. L is a triangle laid out by `rowStart`, and `inverses` are its diagonal's.
 */
export interface Kernels {
  /**
   * Turns rows `first` to `size - 1` of M into those of L with `M = LL'`, given the rows of L above them. A pivot of at
   * most `dependent` times its diagonal entry gives a column of zeros.
   */
  factor(L: Float64Array, inverses: Float64Array, first: number, size: number, dependent: number): void;
  /** Solves `Ly = b` in place for the first `count` entries. */
  forward(L: Float64Array, inverses: Float64Array, b: Float64Array, count: number): void;
  /** The same for `L'x = b`. */
  backward(L: Float64Array, inverses: Float64Array, b: Float64Array, count: number): void;
  /** One and then the other. */
  solve(L: Float64Array, inverses: Float64Array, b: Float64Array, count: number): void;
  /** `out += M'x` for a square M, row after row. It reads only the rows at which x is not zero. */
  addProduct(M: Float64Array, size: number, x: Float64Array, out: Float64Array): void;
  /** `out += Mx`, only at the entries where x is zero. It reads only those rows. */
  addProductAtZeros(M: Float64Array, size: number, x: Float64Array, out: Float64Array): void;
  /** Adds `PP'` to a triangle, where P has `count` rows, a multiple of four, and an even `width`. */
  addGram(P: Float64Array, count: number, width: number, triangle: Float64Array): void;
}
