import { addRows, denseDot, IndexList, vectorsOf } from '../dense/kernels.ts';
import { CANCELLATION } from './tolerances.ts';

/**
 * A change of variables `x = Xy` in which each held row is one coordinate. Coordinate j starts as x[j], so a bound
 * needs no change. A general row takes over a coordinate by a Gauss-Jordan exchange, and its variable becomes basic.
 * X is the identity but for the rows of the basic variables, and only those are stored.
 *
 * Linear dependence is decided here, from the rows alone, so the Hessian's condition has no say in it.
 */
export class Coordinates {
  readonly basic: IndexList;
  readonly isBasic: Uint8Array;
  /** The rows of X for the basic variables, in their order. */
  readonly table: Float64Array[] = [];
  /** Their entries for the free coordinates alone, as `restrictTo` last found them. */
  private readonly freeTable: Float64Array[] = [];
  /** The largest term that went into each entry of `table`, against which cancellation is judged. */
  private readonly history: Float64Array[] = [];
  /** The row last given to `express`, as weights on the coordinates. */
  readonly weights: Float64Array;
  /** The size of the terms that each of `weights` is a sum of. */
  private readonly terms: Float64Array;
  private readonly doubt: Float64Array;
  private readonly factors: Float64Array;
  private readonly vector: () => Float64Array;

  constructor(private readonly size: number) {
    this.basic = new IndexList(size);
    this.isBasic = new Uint8Array(size);
    this.vector = vectorsOf(size, 16);
    this.weights = this.vector();
    this.terms = this.vector();
    this.doubt = this.vector();
    this.factors = this.vector();
  }

  /** Goes back to X = I. */
  reset(): void {
    this.basic.length = 0;
    this.isBasic.fill(0);
  }

  /** Writes `x = Xy`. */
  toVariables(y: Float64Array, x: Float64Array): void {
    const { basic, table } = this;
    x.set(y);
    for (let r = 0; r < basic.length; r++) x[basic.items[r]] = denseDot(table[r], y);
  }

  /** Turns a gradient g into `X'g`, the gradient with respect to the coordinates. */
  pullBack(g: Float64Array): void {
    const { basic, factors } = this;
    for (let r = 0; r < basic.length; r++) {
      factors[r] = g[basic.items[r]];
      g[basic.items[r]] = 0;
    }
    addRows(this.table, factors, basic.length, g);
  }

  /** Prepares `pullBackFree` and `moveFree` for these coordinates, until the next exchange. */
  restrictTo({ items, length }: IndexList): void {
    for (let r = 0; r < this.basic.length; r++) {
      const row = this.table[r],
        packed = this.freeTable[r];
      for (let i = 0; i < length; i++) packed[i] = row[items[i]];
    }
  }

  /** Writes `X'g` for the first `count` of the free coordinates, in their order. */
  pullBackFree(g: Float64Array, free: Int32Array, count: number, out: Float64Array): void {
    const { basic, isBasic, factors } = this;
    for (let i = 0; i < count; i++) out[i] = isBasic[free[i]] ? 0 : g[free[i]];
    for (let r = 0; r < basic.length; r++) factors[r] = g[basic.items[r]];
    addRows(this.freeTable, factors, basic.length, out, count);
  }

  /** `x -= Xy`, for a y that is given for the free coordinates in their order and is zero for the others. */
  moveFree(y: Float64Array, free: Int32Array, count: number, x: Float64Array): void {
    const { basic, isBasic, freeTable } = this;
    for (let i = 0; i < count; i++) if (!isBasic[free[i]]) x[free[i]] -= y[i];
    for (let r = 0; r < basic.length; r++) x[basic.items[r]] -= denseDot(freeTable[r], y, count);
  }

  /** Entry p of `X'g`. */
  slopeAlong(p: number, g: Float64Array): number {
    const { basic, table } = this;
    let sum = this.isBasic[p] ? 0 : g[p];
    for (let r = 0; r < basic.length; r++) sum += table[r][p] * g[basic.items[r]];
    return sum;
  }

  /** The same with the absolute values of X. */
  sizeAlong(p: number, sizes: Float64Array): number {
    const { basic, table } = this;
    let sum = this.isBasic[p] ? 0 : sizes[p];
    for (let r = 0; r < basic.length; r++) sum += Math.abs(table[r][p]) * sizes[basic.items[r]];
    return sum;
  }

  /** Sets `weights` to `X'a`, with exact zeros where only rounding is left. */
  express(a: Float64Array): void {
    const { weights, terms, doubt, size } = this;
    for (let j = 0; j < size; j++) doubt[j] = terms[j] = Math.abs((weights[j] = this.isBasic[j] ? 0 : a[j]));
    for (let r = 0; r < this.basic.length; r++) {
      const factor = a[this.basic.items[r]];
      if (factor === 0) continue;
      const row = this.table[r],
        history = this.history[r],
        scale = Math.abs(factor);
      for (let j = 0; j < size; j++) {
        const term = factor * row[j];
        weights[j] += term;
        terms[j] += Math.abs(term);
        doubt[j] += scale * history[j];
      }
    }
    for (let j = 0; j < size; j++) if (Math.abs(weights[j]) <= CANCELLATION * doubt[j]) weights[j] = terms[j] = 0;
  }

  /** Makes the row last given to `express` the new coordinate p. */
  exchange(p: number): void {
    const { weights, terms, size } = this;
    if (!this.isBasic[p]) this.makeBasic(p);
    for (let r = 0; r < this.basic.length; r++) {
      const row = this.table[r],
        history = this.history[r];
      const factor = row[p] / weights[p];
      if (factor === 0) continue;
      const scale = Math.abs(factor),
        pivotHistory = history[p] / Math.abs(weights[p]);
      for (let j = 0; j < size; j++) {
        const entry = row[j] - factor * weights[j];
        const term = scale * terms[j];
        const most = term > history[j] ? term : history[j];
        const cancelled = Math.abs(entry) <= CANCELLATION * most;
        row[j] = cancelled ? 0 : entry;
        history[j] = cancelled ? 0 : most;
      }
      row[p] = factor;
      history[p] = pivotHistory;
    }
  }

  private makeBasic(variable: number): void {
    const r = this.basic.length;
    for (const rows of [this.table, this.freeTable, this.history]) {
      if (r === rows.length) rows.push(this.vector());
      rows[r].fill(0)[variable] = 1;
    }
    this.basic.push(variable);
    this.isBasic[variable] = 1;
  }
}
