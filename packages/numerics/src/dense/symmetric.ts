import { flatten } from './kernels.ts';
import { Square } from './square.ts';
import type { Matrix, Vector } from './vectors.ts';

/** A symmetric matrix as its rows, as its diagonal if the rest is zero, or packed. */
export type SymmetricSource = Matrix | Vector | Square;

const isRows = (source: Matrix | Vector): source is Matrix => typeof source[0] === 'object';

/** The entries on the diagonal. */
export function diagonalOf(source: SymmetricSource): Vector {
  if (source instanceof Square)
    return Array.from({ length: source.size }, (_, i) => source.entries[i * source.size + i]);
  return isRows(source) ? source.map((row, i) => row[i]) : source;
}

/** The matrix as a list of rows. */
export function rowsOf(source: SymmetricSource): Matrix {
  if (source instanceof Square) return source.toRows();
  return isRows(source) ? source : source.map((entry, i) => source.map((_, j) => (i === j ? entry : 0)));
}

const NO_ENTRIES = new Float64Array(0);

/** A positive semidefinite matrix in typed storage, which knows when it is diagonal. */
export class Symmetric {
  /** Row after row. Not kept for a diagonal matrix. */
  entries: Float64Array = NO_ENTRIES;
  readonly diagonal: Float64Array;
  isDiagonal = true;
  isZero = true;
  source?: SymmetricSource;
  /** Where the entries are, which may be the source itself, and the storage for a source that must be copied. */
  private square?: Square;
  private own?: Square;

  constructor(private readonly size: number) {
    this.diagonal = new Float64Array(size);
  }

  /** Becomes `source`, which must not change afterwards. */
  load(source: SymmetricSource): void {
    if (source === this.source) return;
    this.source = source;
    this.diagonal.set(diagonalOf(source));
    this.isZero = this.diagonal.every((entry) => entry === 0);
    this.square = this.denseForm(source);
    this.isDiagonal = this.square === undefined;
    this.entries = this.square?.entries ?? NO_ENTRIES;
  }

  /** Writes `Mx`. */
  multiply(x: Float64Array, out: Float64Array): void {
    const { diagonal, square } = this;
    if (square) square.addProduct(x, out.fill(0));
    else for (let i = 0; i < diagonal.length; i++) out[i] = diagonal[i] * x[i];
  }

  private denseForm(source: SymmetricSource): Square | undefined {
    const { size } = this;
    if (source instanceof Square) {
      return source.entries.some((entry, at) => entry !== 0 && at % (size + 1) !== 0) ? source : undefined;
    }
    if (!isRows(source) || !source.some(isCoupled)) return undefined;
    this.own ??= new Square(size);
    flatten(source, this.own.entries);
    return this.own;
  }
}

function isCoupled(row: Vector, i: number): boolean {
  for (let j = 0; j < i; j++) if (row[j] !== 0) return true;
  return false;
}
