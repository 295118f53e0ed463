import type { Matrix } from '@conelq/model';
import { addProduct, flatten, IndexList } from './dense.ts';

/** A positive semidefinite matrix in typed storage, which knows when it is diagonal. */
export class Symmetric {
  readonly entries: Float64Array;
  readonly diagonal: Float64Array;
  isDiagonal = true;
  isZero = true;
  source?: Matrix;
  private readonly support: IndexList;
  private readonly all: IndexList;

  constructor(private readonly size: number) {
    this.entries = new Float64Array(size * size);
    this.diagonal = new Float64Array(size);
    this.support = new IndexList(size);
    this.all = new IndexList(size);
    for (let i = 0; i < size; i++) this.all.push(i);
  }

  /** Takes a copy of `matrix`, unless it is the one already held. */
  load(matrix: Matrix): void {
    if (matrix === this.source) return;
    const { size, entries, diagonal } = this;
    this.source = matrix;
    flatten(matrix, entries);
    this.isDiagonal = this.isZero = true;
    for (let i = 0; i < size; i++) {
      diagonal[i] = entries[i * size + i];
      this.isZero &&= diagonal[i] === 0;
      for (let j = 0; j < i && this.isDiagonal; j++) this.isDiagonal = entries[i * size + j] === 0;
    }
  }

  /** Writes `Mx`, or with `rows` only those entries of it. */
  multiply(x: Float64Array, out: Float64Array, rows = this.all): void {
    const { diagonal } = this;
    if (this.isDiagonal) for (let i = 0; i < diagonal.length; i++) out[i] = diagonal[i] * x[i];
    else addProduct(this.entries, rows, this.support.setToSupport(x), x, out.fill(0));
  }
}
