import type { Row } from '@conelq/model';

/** Constraint rows `a'x ≤ limit` packed into typed arrays, each as sparse weights plus a multiple of `sum(x)`. */
export class RowSet {
  readonly count: number;
  readonly limits: Float64Array;
  readonly equality: Uint8Array;
  /** The variable that a row bounds, or -1 if it is not a plain bound. */
  readonly bounded: Int32Array;
  /** The sum of a row's absolute weights. */
  readonly norms: Float64Array;
  private readonly starts: Int32Array;
  private readonly indices: Int32Array;
  private readonly weights: Float64Array;
  private readonly totals: Float64Array;

  constructor(
    readonly source: readonly Row[],
    size: number,
  ) {
    const count = (this.count = source.length);
    const entries = source.reduce((sum, row) => sum + row.indices.length, 0);
    this.limits = new Float64Array(count);
    this.equality = new Uint8Array(count);
    this.bounded = new Int32Array(count);
    this.norms = new Float64Array(count);
    this.starts = new Int32Array(count + 1);
    this.indices = new Int32Array(entries);
    this.weights = new Float64Array(entries);
    this.totals = new Float64Array(count);
    for (let i = 0, at = 0; i < count; i++) {
      const { indices, weights, total, limit, equality } = source[i];
      let norm = (size - indices.length) * Math.abs(total);
      for (let k = 0; k < indices.length; k++) {
        if (weights[k] !== 0) {
          this.indices[at] = indices[k];
          this.weights[at++] = weights[k];
        }
        norm += Math.abs(weights[k] + total);
      }
      this.starts[i + 1] = at;
      this.totals[i] = total;
      this.limits[i] = limit;
      this.equality[i] = equality ? 1 : 0;
      this.norms[i] = norm;
      this.bounded[i] = total === 0 && at - this.starts[i] === 1 ? this.indices[at - 1] : -1;
    }
  }

  /** The one weight of a plain bound. */
  boundWeight(row: number): number {
    return this.weights[this.starts[row]];
  }

  /** Writes a row's weight on each variable. */
  expand(row: number, out: Float64Array): void {
    out.fill(this.totals[row]);
    for (let k = this.starts[row]; k < this.starts[row + 1]; k++) out[this.indices[k]] += this.weights[k];
  }

  /** Writes `a'x` for each row. */
  multiply(x: Float64Array, out: Float64Array): void {
    const { starts, indices, weights, totals } = this;
    let sum = 0;
    for (let j = 0; j < x.length; j++) sum += x[j];
    for (let i = 0, k = 0; i < this.count; i++) {
      let value = totals[i] * sum;
      for (const end = starts[i + 1]; k < end; k++) value += weights[k] * x[indices[k]];
      out[i] = value;
    }
  }

  /** The size of the terms in a row's `a'x - limit`, which its rounding error is proportional to. */
  magnitude(row: number, x: Float64Array): number {
    let sum = 0;
    if (this.totals[row] !== 0) for (let j = 0; j < x.length; j++) sum += Math.abs(x[j]);
    sum = Math.abs(this.limits[row]) + sum * Math.abs(this.totals[row]);
    for (let k = this.starts[row]; k < this.starts[row + 1]; k++) sum += Math.abs(this.weights[k] * x[this.indices[k]]);
    return sum;
  }

  /** Moves x, which satisfies the bounds to rounding, so that it satisfies them exactly. */
  clampToBounds(x: Float64Array): void {
    for (let i = 0; i < this.count; i++) {
      const j = this.bounded[i];
      if (j < 0) continue;
      const weight = this.boundWeight(i);
      if (this.equality[i] || weight * x[j] > this.limits[i]) x[j] = this.limits[i] / weight;
    }
  }
}
