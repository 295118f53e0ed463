import { addProduct, flatten, IndexList } from './kernels.ts';
import type { Matrix } from './vectors.ts';

/** A positive semidefinite matrix in typed storage, which knows when it is diagonal. */
export class Symmetric {
  /** Row after row. Not kept for a diagonal matrix. */
  entries = new Float64Array(0);
  readonly diagonal: Float64Array;
  isDiagonal = true;
  isZero = true;
  source?: Matrix;
  private readonly support: IndexList;
  private readonly all: IndexList;

  constructor(private readonly size: number) {
    this.diagonal = new Float64Array(size);
    this.support = new IndexList(size);
    this.all = new IndexList(size);
    for (let i = 0; i < size; i++) this.all.push(i);
  }

  /** Takes a copy of `matrix`, unless it is the one already held. */
  load(matrix: Matrix): void {
    if (matrix === this.source) return;
    const { size, diagonal } = this;
    this.source = matrix;
    this.isDiagonal = this.isZero = true;
    for (let i = 0; i < size; i++) {
      const row = matrix[i];
      diagonal[i] = row[i];
      this.isZero &&= diagonal[i] === 0;
      for (let j = 0; j < i && this.isDiagonal; j++) this.isDiagonal = row[j] === 0;
    }
    if (this.isDiagonal) return;
    if (this.entries.length === 0) this.entries = new Float64Array(size * size);
    flatten(matrix, this.entries);
  }

  /** Writes `Mx`, or with `rows` only those entries of it. */
  multiply(x: Float64Array, out: Float64Array, rows = this.all): void {
    const { diagonal } = this;
    if (this.isDiagonal) for (let i = 0; i < diagonal.length; i++) out[i] = diagonal[i] * x[i];
    else addProduct(this.entries, rows, this.support.setToSupport(x), x, out.fill(0));
  }
}
