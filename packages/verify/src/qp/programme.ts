import { denseRow, type Matrix, type Row, type Vector } from '@conelq/model';
import { CholeskyDecomposition, Matrix as Dense } from 'ml-matrix';
import { dot, largest, relative } from '../kernels/vectors.ts';

/** With a unit diagonal, a matrix counts as definite if its least eigenvalue is above this. */
const DEFINITE = 1e-12;

/** `normal·x ≤ limit`, with `=` for an equality. */
export interface DenseRow {
  readonly normal: Vector;
  readonly limit: number;
  readonly equality: boolean;
}

/** Minimise `x'Px + 2c'x` over the rows. P is positive semidefinite. */
export interface Programme {
  readonly P: Matrix;
  readonly c: Vector;
  readonly rows: readonly DenseRow[];
}

/** A point with a multiplier for each row. At the optimum, `2Px + 2c + H'ν = 0`. */
export interface KktPoint {
  readonly x: Vector;
  readonly multipliers: Vector;
  /** Linearly independent rows that hold with equality. The multiplier of every other row is zero. */
  readonly active: readonly number[];
}

export function denseRows(rows: readonly Row[], size: number): DenseRow[] {
  return rows.map((row) => ({ normal: denseRow(row, size), limit: row.limit, equality: row.equality }));
}

export function curvature(P: Matrix): number {
  return largest(P.map((row, i) => row[i]));
}

export function isDefinite(M: Matrix): boolean {
  if (M.some((row, i) => !(row[i] > 0))) return false;
  const roots = M.map((row, i) => Math.sqrt(row[i]));
  const unit = M.map((row, i) =>
    row.map((entry, j) => (i === j ? 1 - DEFINITE : (entry + M[j][i]) / 2 / (roots[i] * roots[j]))),
  );
  return new CholeskyDecomposition(new Dense(unit)).isPositiveDefinite();
}

/** How far from the origin the farthest row lies. Zero for a cone. */
export function reach(rows: readonly DenseRow[]): number {
  return rows.reduce((most, { normal, limit }) => {
    const distance = Math.abs(limit) / largest(normal);
    return Number.isFinite(distance) ? Math.max(most, distance) : most;
  }, 0);
}

/** The size against which errors in x are judged. It has a floor, since the optimum can be zero to rounding. */
export function pointSize({ P, c, rows }: Programme, x: Vector): number {
  const floor = Math.min(relative(largest(c), curvature(P)), reach(rows) || Infinity);
  return Math.max(largest(x), Number.isFinite(floor) ? floor : 0);
}

/** `normal·x - limit`, relative to the row's terms at a point of the given size. Negative where the row has slack. */
export function excess({ normal, limit }: DenseRow, x: Vector, size: number): number {
  return relative(dot(normal, x) - limit, largest(normal) * size + Math.abs(limit));
}

/** By how much x breaks the row, on the scale of {@link excess}. */
export function violation(row: DenseRow, x: Vector, size: number): number {
  const over = excess(row, x, size);
  return row.equality ? Math.abs(over) : Math.max(over, 0);
}
