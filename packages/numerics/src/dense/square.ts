import type { Kernels } from '../kernels/kernels.ts';
import { workspace } from '../kernels/workspace.ts';
import { plain } from './kernels.ts';

/** A dense square matrix where the kernels can reach it. */
export class Square {
  /** Row after row. */
  readonly entries: Float64Array;
  /** Whoever fills `entries` may set this, if all that is off the diagonal is zero. */
  isDiagonal = false;
  private readonly kernels: Kernels;

  constructor(readonly size: number) {
    const { kernels, arrays } = workspace(size, [size * size]);
    this.kernels = kernels;
    [this.entries] = arrays;
  }

  /** `out += Σ x[i]·row i`, which for a symmetric M is `Mx`. Its cost is in proportion to the x[i] that are not zero. */
  addProduct(x: Float64Array, out: Float64Array): void {
    const { entries, size } = this;
    if (this.isDiagonal) for (let i = 0; i < size; i++) out[i] += entries[i * size + i] * x[i];
    else this.kernels.addProduct(entries, size, x, out);
  }

  /** `out += Mx` at the entries where x is zero, at a cost in proportion to their number. */
  addProductAtZeros(x: Float64Array, out: Float64Array): void {
    if (!this.isDiagonal) this.kernels.addProductAtZeros(this.entries, this.size, x, out);
  }

  /** A copy as a list of rows. */
  toRows(): number[][] {
    const { size, entries } = this;
    return Array.from({ length: size }, (_, i) => plain(entries.subarray(i * size, (i + 1) * size)));
  }
}
