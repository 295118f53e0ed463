// Constraint rows stay sparse, so that thousands of bounds and caps on shares cost no more than their number.
import type { Row, Vector } from '@conelq/model';
import { largest, relative, sum, zeros } from '../kernels/vectors.ts';

/** `normal·x ≤ limit`, or `=` for an equality. */
export function rowOf(normal: Vector, limit: number, equality = false): Row {
  const indices = [...normal.keys()].filter((i) => normal[i] !== 0);
  return { indices, weights: indices.map((i) => normal[i]), total: 0, limit, equality };
}

/** `sum(x) ≤ limit`. */
export function capRow(limit: number): Row {
  return { indices: [], weights: [], total: 1, limit, equality: false };
}

/** `Hx`. */
export function alongRows(rows: readonly Row[], x: Vector): number[] {
  const all = sum(x);
  return rows.map(({ indices, weights, total }) => {
    let value = total * all;
    for (let k = 0; k < indices.length; k++) value += weights[k] * x[indices[k]];
    return value;
  });
}

/** `H'y`, for `size` variables. */
export function combination(rows: readonly Row[], y: Vector, size: number): number[] {
  const force = zeros(size);
  let all = 0;
  rows.forEach(({ indices, weights, total }, j) => {
    if (y[j] === 0) return;
    all += total * y[j];
    for (let k = 0; k < indices.length; k++) force[indices[k]] += weights[k] * y[j];
  });
  return all === 0 ? force : force.map((entry) => entry + all);
}

export function normalOf(row: Row, size: number): number[] {
  return combination([row], [1], size);
}

/** The size of a row's weights. */
export function lengthOf({ weights, total }: Row): number {
  return Math.max(largest(weights), Math.abs(total));
}

/** How far from the origin the farthest row lies. Zero for a cone. */
export function reach(rows: readonly Row[]): number {
  return rows.reduce((most, row) => {
    const distance = Math.abs(row.limit) / lengthOf(row);
    return Number.isFinite(distance) ? Math.max(most, distance) : most;
  }, 0);
}

/** `Hx - d`, relative to each row's terms at a point of the given size. Negative where a row has slack. */
export function excesses(rows: readonly Row[], x: Vector, size: number): number[] {
  return alongRows(rows, x).map((value, j) => {
    const { limit } = rows[j];
    return relative(value - limit, lengthOf(rows[j]) * size + Math.abs(limit));
  });
}

/** By how much x breaks each row, on the scale of {@link excesses}. */
export function violations(rows: readonly Row[], x: Vector, size: number): number[] {
  return excesses(rows, x, size).map((over, j) => (rows[j].equality ? Math.abs(over) : Math.max(over, 0)));
}
