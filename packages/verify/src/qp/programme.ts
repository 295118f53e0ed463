import type { Matrix, Row, Vector } from '@conelq/model';
import { largest, relative } from '../kernels/vectors.ts';
import { reach } from './rows.ts';

/** Minimise `x'Px + 2c'x` over the rows. P is positive semidefinite. */
export interface Programme {
  readonly P: Matrix;
  readonly c: Vector;
  readonly rows: readonly Row[];
}

/** A point with a multiplier for each row. At the optimum, `2Px + 2c + H'ν = 0`. */
export interface KktPoint {
  readonly x: Vector;
  readonly multipliers: Vector;
  /** Rows that hold with equality. The multiplier of every other row is zero. */
  readonly active: readonly number[];
}

export function curvature(P: Matrix): number {
  return largest(P.map((row, i) => row[i]));
}

/** The size against which errors in x are judged. It has a floor, since the optimum can be zero to rounding. */
export function pointSize(x: Vector, c: Vector, bend: number, rows: readonly Row[]): number {
  const floor = Math.min(relative(largest(c), bend), reach(rows) || Infinity);
  return Math.max(largest(x), Number.isFinite(floor) ? floor : 0);
}
