import { type Kernels, RAISE_PIVOTS, rowStart } from '../kernels/kernels.ts';
import { workspace } from '../kernels/workspace.ts';

/**
 * The factor L of a positive definite `M = LL'`, kept up to date as variables join and leave. A pivot that rounding has
 * wiped out is raised to the size of that rounding, so a semidefinite M acts as a nearby definite one.
 */
export class Cholesky {
  /** The order of M. */
  size = 0;
  /** The lower triangle, with row i at `rowStart(i)`. Before `factorFrom`, new rows hold those of M. */
  readonly entries: Float64Array;
  /** The reciprocals of L's diagonal. A short solve would otherwise spend half its time waiting for divisions. */
  private readonly inverses: Float64Array;
  private readonly cosines: Float64Array;
  private readonly sines: Float64Array;
  private readonly kernels: Kernels;
  private isDiagonal = false;

  /** With `dependent`, a pivot of at most that share of its diagonal entry is not raised: its column of L is zero. */
  constructor(
    readonly capacity: number,
    private readonly dependent = RAISE_PIVOTS,
  ) {
    const { kernels, arrays } = workspace(capacity, [rowStart(capacity), capacity, capacity, capacity]);
    this.kernels = kernels;
    [this.entries, this.inverses, this.cosines, this.sines] = arrays;
  }

  /** Becomes the factor of the matrix whose entries, for j ≤ i, are `entryAt(i, j)`. */
  load(size: number, entryAt: (i: number, j: number) => number): this {
    const { entries } = this;
    for (let i = 0; i < size; i++) for (let j = 0, row = rowStart(i); j <= i; j++) entries[row + j] = entryAt(i, j);
    return this.factor(size);
  }

  /** Becomes the factor of a positive diagonal matrix. It and its solves then take time in proportion to `size`. */
  loadDiagonal(size: number, entryAt: (i: number) => number): void {
    const { entries, inverses } = this;
    if (!this.isDiagonal) entries.fill(0);
    for (let i = 0; i < size; i++) inverses[i] = 1 / (entries[rowStart(i) + i] = Math.sqrt(entryAt(i)));
    this.size = size;
    this.isDiagonal = true;
  }

  /** Becomes the factor of the matrix whose first `size` rows are in `entries`. */
  factor(size: number): this {
    const { entries, inverses } = this;
    // Leading rows that are zero off the diagonal need no elimination, which makes a diagonal matrix cheap.
    let i = 0;
    for (; i < size; i++) {
      const diagonal = rowStart(i) + i;
      let at = rowStart(i);
      while (at < diagonal && entries[at] === 0) at++;
      if (at < diagonal || !(entries[diagonal] > 0)) break;
      inverses[i] = 1 / (entries[diagonal] = Math.sqrt(entries[diagonal]));
    }
    this.size = size;
    this.factorFrom(i);
    return this;
  }

  /** How many variables come before the first that depends on earlier ones. It is `size` if M is definite. */
  leadingRank(): number {
    const first = this.inverses.indexOf(0);
    return first < 0 ? this.size : Math.min(first, this.size);
  }

  /** A copy of row i of L, up to the diagonal. */
  row(i: number): Float64Array {
    return this.entries.slice(rowStart(i), rowStart(i) + i + 1);
  }

  /** `L⁻¹b`, so that `a'M⁻¹b` is the dot product of two whitened vectors. */
  whiten(b: ArrayLike<number>): Float64Array {
    const y = Float64Array.from(b);
    this.kernels.forward(this.entries, this.inverses, y, this.size);
    return y;
  }

  /** The weights with which the variables before i come closest to variable i. */
  regression(i: number): Float64Array {
    const weights = this.row(i).subarray(0, i);
    this.kernels.backward(this.entries, this.inverses, weights, i);
    return weights;
  }

  /** Turns the rows of M from `first` up to `size` into rows of L, given the rows of L above them. */
  factorFrom(first: number): void {
    this.isDiagonal = false;
    this.kernels.factor(this.entries, this.inverses, first, this.size, this.dependent);
  }

  /** Overwrites b with `M⁻¹b`. */
  solve(b: Float64Array): void {
    const { inverses, size } = this;
    if (this.isDiagonal) for (let i = 0; i < size; i++) b[i] = b[i] * inverses[i] * inverses[i];
    else this.kernels.solve(this.entries, inverses, b, size);
  }

  /** Removes variable p, which from now on is zero, or else is `-Σ coupling[j]·x[j]` over the other variables. */
  remove(p: number, coupling?: Float64Array): void {
    const L = this.entries;
    this.isDiagonal = false;
    if (coupling) {
      this.compressRow(p);
      for (let i = 0; i < this.size; i++) if (i !== p) L[rowStart(i)] -= coupling[i] * L[rowStart(p)];
    }
    this.size--;
    for (let i = p; i < this.size; i++) L.copyWithin(rowStart(i), rowStart(i + 1), rowStart(i + 1) + i + 2);
    this.restoreTriangle(coupling ? 0 : p);
  }

  /** Rotates columns until row p lies in column 0. Each row above it gains one entry past the diagonal. */
  private compressRow(p: number): void {
    const { entries: L, cosines, sines } = this;
    for (let j = p - 1; j >= 0; j--) this.rotateAway(rowStart(p), j);
    for (let i = 0; i < this.size; i++) {
      if (i === p) continue;
      const row = rowStart(i);
      let right = i < p ? 0 : L[row + p];
      for (let j = Math.min(i, p - 1); j >= 0; j--) {
        const left = L[row + j];
        L[row + j + 1] = cosines[j] * right - sines[j] * left;
        right = cosines[j] * left + sines[j] * right;
      }
      L[row] = right;
    }
  }

  /** Rotates columns to clear the one entry past the diagonal in each row from `first`. */
  private restoreTriangle(first: number): void {
    const { entries: L, cosines, sines } = this;
    for (let i = first; i < this.size; i++) {
      const row = rowStart(i);
      let left = L[row + first];
      for (let j = first; j < i; j++) {
        const right = L[(row + j + 1) | 0];
        L[(row + j) | 0] = cosines[j] * left + sines[j] * right;
        left = cosines[j] * right - sines[j] * left;
      }
      L[row + i] = left;
      this.rotateAway(row, i);
      this.inverses[i] = 1 / L[row + i];
    }
  }

  /** Moves a row's entry in column j + 1 into column j, and records the rotation that does it. */
  private rotateAway(row: number, j: number): void {
    const L = this.entries;
    const left = L[row + j],
      right = L[row + j + 1];
    const length = Math.sqrt(left * left + right * right);
    this.cosines[j] = length > 0 ? left / length : 1;
    this.sines[j] = length > 0 ? right / length : 0;
    L[row + j] = length;
  }
}
