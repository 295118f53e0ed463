import type { Matrix, Vector } from '../problem/base.ts';
import { list, matrix, scalar, vector, type Dimension, type Shape } from './shapes.ts';

/** A square matrix, its diagonal, or one number that stands for that multiple of the identity. */
export type Square = number | Vector | Matrix;

export function isDense(given: Square): given is Matrix {
  return typeof given !== 'number' && typeof given[0] !== 'number';
}

export function diagonalOf(given: number | Vector, size: number): Vector {
  return typeof given === 'number' ? new Array<number>(size).fill(given) : given;
}

export function denseOf(given: Square, size: number): Matrix {
  if (isDense(given)) return given;
  return diagonalOf(given, size).map((value, i) => {
    const row = new Array<number>(size).fill(0);
    row[i] = value;
    return row;
  });
}

/** Each form is kept as it is given, so that a long schedule of numbers takes no more room than they do. */
export function square(size: Dimension): Shape<Square> {
  return (raw, field) => {
    if (typeof raw === 'number') return scalar(raw, field);
    const first = list(raw, field, 'a number, a list (the diagonal) or a matrix')[0];
    return (typeof first === 'object' && first !== null ? matrix(size, size) : vector(size))(raw, field);
  };
}

/** Two squares in the fuller of their two forms, so that they can be blended. */
export function alike(first: Square, second: Square): Square[] {
  const pair = [first, second];
  const full = pair.find((given) => typeof given !== 'number');
  if (!full) return pair;
  const isWide = pair.some(isDense);
  return pair.map((given) => (isWide ? denseOf(given, full.length) : diagonalOf(given as Vector, full.length)));
}
