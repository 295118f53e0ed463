import { ROUNDING } from '@conelq/numerics';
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
  readonly controlDrift: readonly number[];
  readonly variance: readonly number[];
  readonly cost: readonly number[];
}

/** The best gain and its rates as power series in z, for constant data and a range of G with one active set. */
export class GainPiece {
  constructor(
    private readonly anchor: number,
    /** The G at which the piece ends. */
    readonly until: number,
    /** For each control that is not zero: its index, then its terms from the highest down. */
    private readonly terms: Float64Array,
    private readonly series: RateSeries,
    /** The rows' multipliers at G = 1, on a piece that serves every G. */
    readonly multipliersPerG?: readonly number[],
  ) {}

  /** Writes the gain at G. */
  gainAt(G: number, K: Float64Array): void {
    const { terms } = this;
    const z = toZ(G, this.anchor);
    const count = this.series.cost.length;
    K.fill(0);
    for (let at = 0; at < terms.length; at += count + 1) {
      let value = 0;
      for (let k = 1; k <= count; k++) value = value * z + terms[at + k];
      K[terms[at] | 0] = value;
    }
  }

  ratesAt(G: number): MeasuredRates {
    const { series } = this;
    const z = toZ(G, this.anchor);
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
      A: series.A,
      controlDrift,
      variance: Math.max(0, variance),
      cost: Math.max(0, cost),
      growthNoise,
      costNoise: ROUNDING * Math.abs(cost),
    };
  }
}
