import { IndexList, ROUNDING, type WorkingSet } from '@conelq/numerics';
import type { MeasuredRates } from './coefficients.ts';

/** `z = (G - anchor)/(G + anchor)`. The gain's poles lie at G ≤ 0, so a series in z converges for every G > 0. */
export function toZ(G: number, anchor: number): number {
  return (G - anchor) / (G + anchor);
}

/** The inverse of `toZ`. */
export function fromZ(z: number, anchor: number): number {
  return (anchor * (1 + z)) / (1 - z);
}

/** The series of the rates, each with one coefficient for each term of the gain. */
export interface RateSeries {
  readonly A: number;
  readonly slopeOfA?: number;
  readonly controlDrift: readonly number[];
  readonly variance: readonly number[];
  readonly cost: readonly number[];
}

const PIECES_PER_BUFFER = 8;

/** Keeps the terms of pieces. They share buffers, since allocating one costs more than finding a term. */
export class TermStore {
  private readonly support: IndexList;
  private spare = new Float64Array(0);

  constructor(private readonly set: WorkingSet) {
    this.support = new IndexList(set.size);
  }

  /** The first `count` terms of a gain on the working set, as a piece keeps them. */
  pack(gains: readonly Float64Array[], count: number): Float64Array {
    const { set, support } = this;
    support.length = 0;
    for (let j = 0; j < set.size; j++) if (gains[0][j] !== 0 || set.canMove(j)) support.push(j);
    const { items, length } = support;
    const size = (count + 1) * length;
    if (this.spare.length < size) this.spare = new Float64Array(PIECES_PER_BUFFER * size);
    const terms = this.spare.subarray(0, size);
    this.spare = this.spare.subarray(size);
    for (let i = 0; i < length; i++) terms[i * (count + 1)] = items[i];
    for (let k = 0; k < count; k++) {
      const gain = gains[k];
      for (let i = 0, at = count - k; i < length; i++, at += count + 1) terms[at] = gain[items[i]];
    }
    return terms;
  }
}

/** The best gain and its rates as power series, for as long as one active set holds. */
export class GainPiece {
  constructor(
    /** For a series in z, the G at which z is 0. For one in the time to go, where it starts and what counts as 1. */
    private readonly anchor: number | { readonly from: number; readonly unit: number },
    /** The G at which a series in z ends. */
    readonly until: number,
    /** For each control that is not zero: its index, then its terms from the highest down. */
    private readonly terms: Float64Array,
    private readonly series: RateSeries,
    /** The rows' multipliers at G = 1, on a piece that serves every G. */
    readonly multipliersPerG?: readonly number[],
  ) {}

  /** Writes the gain at G and the time to go. */
  gainAt(G: number, tau: number, K: Float64Array): void {
    const { terms } = this;
    const z = this.variableAt(G, tau);
    const count = this.series.cost.length;
    K.fill(0);
    for (let at = 0; at < terms.length; at += count + 1) {
      let value = 0;
      for (let k = 1; k <= count; k++) value = value * z + terms[at + k];
      K[terms[at] | 0] = value;
    }
  }

  ratesAt(G: number, tau: number): MeasuredRates {
    const { series } = this;
    const z = this.variableAt(G, tau);
    let controlDrift = 0,
      variance = 0,
      cost = 0;
    for (let k = series.cost.length - 1; k >= 0; k--) {
      controlDrift = controlDrift * z + series.controlDrift[k];
      variance = variance * z + series.variance[k];
      cost = cost * z + series.cost[k];
    }
    const growthNoise = ROUNDING * (2 * Math.abs(series.A) + 2 * Math.abs(controlDrift) + Math.abs(variance));
    return {
      A: series.slopeOfA ? series.A + series.slopeOfA * z : series.A,
      controlDrift,
      variance: Math.max(0, variance),
      cost: Math.max(0, cost),
      growthNoise,
      costNoise: ROUNDING * Math.abs(cost),
    };
  }

  private variableAt(G: number, tau: number): number {
    const { anchor } = this;
    return typeof anchor === 'number' ? toZ(G, anchor) : (tau - anchor.from) / anchor.unit;
  }
}
