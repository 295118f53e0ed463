import type { Vector } from '@conelq/model';
import { intervalOf } from '@conelq/numerics';

/** The minimiser of `½w'Σw - τ·b'w` over the allowed weights, at one risk tolerance τ. */
export interface Corner {
  readonly tolerance: number;
  readonly weights: Vector;
  /** b'w. */
  readonly drift: number;
  /** w'Σw. */
  readonly variance: number;
}

/**
 * The single-period efficient portfolios, for every risk tolerance τ ≥ 0. Between corners the weights and the drift
 * are linear in τ, and the variance is linear in τ². Past the last corner they stay as they are.
 */
export class EfficientCurve {
  /** The corners in rising order of tolerance, starting with no holdings at τ = 0. */
  readonly corners: readonly Corner[];
  /** The tolerance at which each piece starts, and then infinity. */
  readonly starts: Float64Array;
  /** On piece k the drift is `driftBase[k] + driftSlope[k]·τ`. */
  readonly driftBase: Float64Array;
  readonly driftSlope: Float64Array;
  /** On piece k the variance is `varianceBase[k] + varianceSlope[k]·τ²`. */
  readonly varianceBase: Float64Array;
  readonly varianceSlope: Float64Array;

  constructor(corners: readonly Corner[]) {
    const slopes = (rise: (corner: Corner) => number, run: (corner: Corner) => number): Float64Array =>
      Float64Array.from(corners, (from, k) => {
        const to = corners.at(k + 1);
        return to ? Math.max(rise(to) - rise(from), 0) / (run(to) - run(from)) : 0;
      });
    this.corners = corners;
    this.starts = Float64Array.from([...corners.map((corner) => corner.tolerance), Infinity]);
    this.driftSlope = slopes(
      (corner) => corner.drift,
      (corner) => corner.tolerance,
    );
    this.varianceSlope = slopes(
      (corner) => corner.variance,
      (corner) => corner.tolerance ** 2,
    );
    this.driftBase = this.driftSlope.map((slope, k) => corners[k].drift - slope * this.starts[k]);
    this.varianceBase = this.varianceSlope.map((slope, k) => corners[k].variance - slope * this.starts[k] ** 2);
  }

  /** The largest b'w of any allowed weights. */
  get highestDrift(): number {
    return this.driftBase[this.corners.length - 1];
  }

  /** θ², the square of the best Sharpe ratio, which the first piece has. */
  get squaredSharpe(): number {
    return this.driftSlope[0];
  }

  driftAt(tolerance: number): number {
    const k = intervalOf(this.starts, tolerance);
    return this.driftBase[k] + this.driftSlope[k] * tolerance;
  }

  varianceAt(tolerance: number): number {
    const k = intervalOf(this.starts, tolerance);
    return this.varianceBase[k] + this.varianceSlope[k] * tolerance ** 2;
  }

  /** `amount` times the efficient weights. They mix two corners, so they are allowed whenever those are. */
  holdingsAt(tolerance: number, amount: number): number[] {
    const k = intervalOf(this.starts, tolerance);
    const from = this.corners[k].weights;
    const to = this.corners[k + 1]?.weights ?? from;
    const share = from === to ? 0 : (tolerance - this.starts[k]) / (this.starts[k + 1] - this.starts[k]);
    const holdings = new Array<number>(from.length);
    for (let i = 0; i < from.length; i++) holdings[i] = amount * ((1 - share) * from[i] + share * to[i]);
    return holdings;
  }

  /** The least tolerance with the given drift, which lies in (0, `highestDrift`]. */
  toleranceForDrift(drift: number): number {
    const k = this.corners.findIndex((corner) => corner.drift >= drift) - 1;
    return (drift - this.driftBase[k]) / this.driftSlope[k];
  }

  /** The tolerance from which on `variance ≥ ratio·drift + level`, or infinity if that never holds. */
  toleranceForVariance(ratio: number, level: number): number {
    const { corners } = this;
    let k = 0;
    while (k + 1 < corners.length && corners[k + 1].variance <= ratio * corners[k + 1].drift + level) k++;
    if (k + 1 === corners.length) return Infinity;
    const half = (ratio * this.driftSlope[k]) / 2;
    const rest = ratio * this.driftBase[k] + level - this.varianceBase[k];
    return (half + Math.sqrt(Math.max(half * half + this.varianceSlope[k] * rest, 0))) / this.varianceSlope[k];
  }
}
