import { vectorsOf } from './kernels.ts';

/** The least pivot, relative to its diagonal entry. */
const SMALLEST_PIVOT = Number.EPSILON;

/**
 * The factor L of a positive definite `M = LL'`, kept up to date as variables join and leave. A pivot that rounding has
 * wiped out is raised to the size of that rounding, so a semidefinite M acts as a nearby definite one.
 *
 * Indices are truncated with `| 0` in the inner loops, which spares V8 an overflow check on each.
 */
export class Cholesky {
  /** The order of M. */
  size = 0;
  /** The lower triangle, with row i at `i·stride`. Before `factorFrom`, new rows hold those of M. */
  readonly entries: Float64Array;
  readonly stride: number;
  /** The reciprocals of L's diagonal. A short solve would otherwise spend half its time waiting for divisions. */
  private readonly inverses: Float64Array;
  private readonly cosines: Float64Array;
  private readonly sines: Float64Array;

  /** With `dependent`, a pivot of at most that share of its diagonal entry is not raised: its column of L is zero. */
  constructor(
    capacity: number,
    private readonly dependent?: number,
  ) {
    this.stride = capacity;
    this.entries = new Float64Array(capacity * capacity);
    const vector = vectorsOf(capacity, 3);
    this.inverses = vector();
    this.cosines = vector();
    this.sines = vector();
  }

  /** Becomes the factor of the matrix whose entries, for j ≤ i, are `entryAt(i, j)`. */
  load(size: number, entryAt: (i: number, j: number) => number): this {
    const { entries, stride } = this;
    // Leading rows that are zero off the diagonal need no elimination, which makes a diagonal matrix cheap.
    let coupled = size;
    for (let i = 0; i < size; i++) {
      for (let j = 0; j <= i; j++) {
        if ((entries[i * stride + j] = entryAt(i, j)) !== 0 && j < i && i < coupled) coupled = i;
      }
      if (i < coupled) this.finishRow(i, i);
    }
    this.size = size;
    this.factorFrom(coupled);
    return this;
  }

  /** How many variables come before the first that depends on earlier ones. It is `size` if M is definite. */
  leadingRank(): number {
    const first = this.inverses.indexOf(0);
    return first < 0 ? this.size : Math.min(first, this.size);
  }

  /** A copy of row i of L, up to the diagonal. */
  row(i: number): Float64Array {
    return this.entries.slice(i * this.stride, i * this.stride + i + 1);
  }

  /** `L⁻¹b`, so that `a'M⁻¹b` is the dot product of two whitened vectors. */
  whiten(b: ArrayLike<number>): Float64Array {
    const y = Float64Array.from(b);
    this.forward(y, 0, this.size);
    return y;
  }

  /** The weights with which the variables before i come closest to variable i. */
  regression(i: number): Float64Array {
    const weights = this.row(i).subarray(0, i);
    this.backward(weights, i);
    return weights;
  }

  /** Turns the rows of M from `first` up to `size` into rows of L, given the rows of L above them. */
  factorFrom(first: number): void {
    let i = first;
    for (; i + 4 <= this.size; i += 4) {
      const done = this.eliminateFourRows(i);
      for (let row = i; row < i + 4; row++) this.finishRow(row, done);
    }
    for (; i < this.size; i++) {
      this.forward(this.entries, i * this.stride, i);
      this.finishRow(i, i);
    }
  }

  /** Overwrites b with `M⁻¹b`. */
  solve(b: Float64Array): void {
    this.forward(b, 0, this.size);
    this.backward(b, this.size);
  }

  /** Removes variable p, which from now on is zero, or else is `-Σ coupling[j]·x[j]` over the other variables. */
  remove(p: number, coupling?: Float64Array): void {
    const { entries: L, stride } = this;
    if (coupling) {
      this.compressRow(p);
      for (let i = 0; i < this.size; i++) if (i !== p) L[i * stride] -= coupling[i] * L[p * stride];
    }
    this.size--;
    for (let i = p; i < this.size; i++) L.copyWithin(i * stride, (i + 1) * stride, (i + 1) * stride + i + 2);
    this.restoreTriangle(coupling ? 0 : p);
  }

  /** Finds the leading columns of rows i to i + 3, two at a time so that each load is reused. Returns how many. */
  private eliminateFourRows(i: number): number {
    const { entries: L, stride, inverses } = this;
    const a = (i * stride) | 0,
      b = (a + stride) | 0,
      c = (b + stride) | 0,
      d = (c + stride) | 0;
    let j = 0;
    for (; j + 2 <= i; j += 2) {
      const p = (j * stride) | 0,
        q = (p + stride) | 0;
      let ap = 0,
        bp = 0,
        cp = 0,
        dp = 0,
        aq = 0,
        bq = 0,
        cq = 0,
        dq = 0;
      for (let k = 0; k < j; k++) {
        const lp = L[(p + k) | 0],
          lq = L[(q + k) | 0];
        const la = L[(a + k) | 0],
          lb = L[(b + k) | 0],
          lc = L[(c + k) | 0],
          ld = L[(d + k) | 0];
        ap += la * lp;
        aq += la * lq;
        bp += lb * lp;
        bq += lb * lq;
        cp += lc * lp;
        cq += lc * lq;
        dp += ld * lp;
        dq += ld * lq;
      }
      const first = inverses[j],
        link = L[q + j],
        second = inverses[j + 1];
      L[a + j + 1] = (L[a + j + 1] - aq - link * (L[a + j] = (L[a + j] - ap) * first)) * second;
      L[b + j + 1] = (L[b + j + 1] - bq - link * (L[b + j] = (L[b + j] - bp) * first)) * second;
      L[c + j + 1] = (L[c + j + 1] - cq - link * (L[c + j] = (L[c + j] - cp) * first)) * second;
      L[d + j + 1] = (L[d + j + 1] - dq - link * (L[d + j] = (L[d + j] - dp) * first)) * second;
    }
    return j;
  }

  private finishRow(i: number, from: number): void {
    const { entries: L, stride, inverses } = this;
    const row = i * stride;
    for (let j = from; j <= i; j++) {
      const other = j * stride;
      const entry = L[row + j];
      let rest = entry;
      for (let k = 0; k < j; k++) rest -= L[(row + k) | 0] * L[(other + k) | 0];
      L[row + j] = j < i ? rest * inverses[j] : Math.sqrt(this.pivot(rest, entry));
    }
    inverses[i] = L[row + i] === 0 && this.dependent !== undefined ? 0 : 1 / L[row + i];
  }

  private pivot(rest: number, entry: number): number {
    if (this.dependent === undefined) return Math.max(rest, SMALLEST_PIVOT * Math.abs(entry));
    return rest > this.dependent * entry ? rest : 0;
  }

  /** Solves `Ly = b` in place for the `count` entries of b from `at`. */
  private forward(b: Float64Array, at: number, count: number): void {
    const { entries: L, stride, inverses } = this;
    let i = 0;
    for (; i + 4 <= count; i += 4) {
      const p = (i * stride) | 0,
        q = (p + stride) | 0,
        r = (q + stride) | 0,
        s = (r + stride) | 0;
      let yp = b[at + i],
        yq = b[at + i + 1],
        yr = b[at + i + 2],
        ys = b[at + i + 3];
      for (let k = 0; k < i; k++) {
        const known = b[(at + k) | 0];
        yp -= L[(p + k) | 0] * known;
        yq -= L[(q + k) | 0] * known;
        yr -= L[(r + k) | 0] * known;
        ys -= L[(s + k) | 0] * known;
      }
      b[at + i] = yp *= inverses[i];
      b[at + i + 1] = yq = (yq - L[q + i] * yp) * inverses[i + 1];
      b[at + i + 2] = yr = (yr - L[r + i] * yp - L[r + i + 1] * yq) * inverses[i + 2];
      b[at + i + 3] = (ys - L[s + i] * yp - L[s + i + 1] * yq - L[s + i + 2] * yr) * inverses[i + 3];
    }
    for (; i < count; i++) {
      let y = b[at + i];
      for (let k = 0; k < i; k++) y -= L[i * stride + k] * b[at + k];
      b[at + i] = y * inverses[i];
    }
  }

  /** Solves `L'x = b` in place for the first `count` entries. */
  private backward(b: Float64Array, count: number): void {
    const { entries: L, stride, inverses } = this;
    let i = count - 4;
    for (; i >= 0; i -= 4) {
      const p = (i * stride) | 0,
        q = (p + stride) | 0,
        r = (q + stride) | 0,
        s = (r + stride) | 0;
      const xs = (b[i + 3] *= inverses[i + 3]);
      const xr = (b[i + 2] = (b[i + 2] - L[s + i + 2] * xs) * inverses[i + 2]);
      const xq = (b[i + 1] = (b[i + 1] - L[s + i + 1] * xs - L[r + i + 1] * xr) * inverses[i + 1]);
      const xp = (b[i] = (b[i] - L[s + i] * xs - L[r + i] * xr - L[q + i] * xq) * inverses[i]);
      for (let k = 0; k < i; k++) {
        b[k] -= L[(p + k) | 0] * xp + L[(q + k) | 0] * xq + (L[(r + k) | 0] * xr + L[(s + k) | 0] * xs);
      }
    }
    for (i += 3; i >= 0; i--) {
      const x = (b[i] *= inverses[i]);
      for (let k = 0; k < i; k++) b[k] -= L[i * stride + k] * x;
    }
  }

  /** Rotates columns until row p lies in column 0. Each row above it gains one entry past the diagonal. */
  private compressRow(p: number): void {
    const { entries: L, stride, cosines, sines } = this;
    for (let j = p - 1; j >= 0; j--) this.rotateAway(p * stride, j);
    for (let i = 0; i < this.size; i++) {
      if (i === p) continue;
      const row = i * stride;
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
    const { entries: L, stride, cosines, sines } = this;
    for (let i = first; i < this.size; i++) {
      const row = i * stride;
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
