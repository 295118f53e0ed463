import type { Vector } from '../dense/vectors.ts';

/**
 * One constraint: `Σ weights[j]·x[indices[j]] + total·sum(x) ≤ limit`, with `=` for an equality. A bound has one index
 * and no `total`; a cap on one variable's share has one index and a `total`.
 */
export interface Row {
  /** The variables that have a weight of their own, in rising order. */
  readonly indices: readonly number[];
  /** The weight of each of `indices`. */
  readonly weights: Vector;
  /** A further weight on every variable. */
  readonly total: number;
  /** The right-hand side. */
  readonly limit: number;
  /** Whether the row must hold with equality. */
  readonly equality: boolean;
}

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

  /** `earlier` lends its storage if its rows differ only in their limits. */
  constructor(
    readonly source: readonly Row[],
    size: number,
    earlier?: RowSet,
  ) {
    const count = (this.count = source.length);
    const alike = earlier?.hasWeightsOf(source) ? earlier : undefined;
    const entries = source.reduce((sum, row) => sum + row.indices.length, 0);
    this.limits = new Float64Array(count);
    this.equality = alike?.equality ?? new Uint8Array(count);
    this.bounded = alike?.bounded ?? new Int32Array(count);
    this.norms = alike?.norms ?? new Float64Array(count);
    this.starts = alike?.starts ?? new Int32Array(count + 1);
    this.indices = alike?.indices ?? new Int32Array(entries);
    this.weights = alike?.weights ?? new Float64Array(entries);
    this.totals = alike?.totals ?? new Float64Array(count);
    for (let i = 0; i < count; i++) this.limits[i] = source[i].limit;
    if (!alike) this.pack(size);
  }

  /** Whether these rows and the given ones differ only in their limits. */
  hasWeightsOf(rows: readonly Row[]): boolean {
    const isAlike = (a: Row, b: Row): boolean =>
      a.weights === b.weights && a.indices === b.indices && a.total === b.total && a.equality === b.equality;
    return rows === this.source || (rows.length === this.count && rows.every((row, i) => isAlike(row, this.source[i])));
  }

  private pack(size: number): void {
    const { source, count } = this;
    for (let i = 0, at = 0; i < count; i++) {
      const { indices, weights, total, equality } = source[i];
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
      this.equality[i] = equality ? 1 : 0;
      this.norms[i] = norm;
      this.bounded[i] = total === 0 && at - this.starts[i] === 1 ? this.indices[at - 1] : -1;
    }
  }

  /** The rows that keep one variable from changing its sign. */
  signBounds(): number[] {
    const list: number[] = [];
    for (let row = 0; row < this.count; row++) if (this.bounded[row] >= 0 && this.limits[row] === 0) list.push(row);
    return list;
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
    for (let i = 0, k = 0, count = this.count; i < count; i++) {
      let value = totals[i] * sum;
      for (const end = starts[i + 1]; k < end; k++) value += weights[k] * x[indices[k]];
      out[i] = value;
    }
  }

  /** One row's `a'x`. */
  value(row: number, x: Float64Array): number {
    let sum = 0;
    if (this.totals[row] !== 0) for (let j = 0; j < x.length; j++) sum += x[j];
    sum *= this.totals[row];
    for (let k = this.starts[row]; k < this.starts[row + 1]; k++) sum += this.weights[k] * x[this.indices[k]];
    return sum;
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
