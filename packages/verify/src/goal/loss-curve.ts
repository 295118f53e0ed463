// The expected loss on one date as a function of the gap, and its mean after one lognormal step.
import type { Vector } from '@conelq/model';
import { EigenvalueDecomposition, Matrix as Dense } from 'ml-matrix';
import { once } from '../kernels/memo.ts';
import { chanceAbove } from '../kernels/normal.ts';

/** Shocks beyond this many deviations are left out where a step is cut at the goal. */
const REACH = 5.5;
/** A goal that is further off than this many deviations does not cut the step. */
const FAR = 4.5;

/** Gauss's rule from the recurrence of its polynomials, by Golub and Welsch's method. The weights sum to 1. */
function gaussRule(size: number, coupling: (k: number) => number): { nodes: Vector; weights: Vector } {
  const jacobi = new Dense(size, size);
  for (let k = 1; k < size; k++) jacobi.set(k, k - 1, coupling(k)).set(k - 1, k, coupling(k));
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(jacobi, { assumeSymmetric: true });
  return { nodes: realEigenvalues, weights: eigenvectorMatrix.getRow(0).map((entry) => entry ** 2) };
}

const hermite = once(() => gaussRule(7, Math.sqrt));
const legendre = once(() => gaussRule(16, (k) => k / Math.sqrt(4 * k * k - 1)));

/** Distances from the goal on one side of it, `scale·(e^{j·step} - 1)`, the first of which stands for the limit. */
export class Ladder {
  readonly distances: Float64Array;

  constructor(
    readonly scale: number,
    readonly step: number,
    reach: number,
  ) {
    const length = Math.max(4, Math.ceil(Math.log1p(reach / scale) / step) + 1);
    this.distances = Float64Array.from({ length }, (_, j) => scale * Math.expm1((j || 1 / 100) * step));
  }

  cellOf(distance: number): number {
    return Math.min(this.distances.length - 2, Math.floor(Math.log(1 + distance / this.scale) / this.step));
  }

  /** Through four values at a time, a cubic that stays between the two of its cell. */
  curve(values: Float64Array): (distance: number) => number {
    const x = this.distances;
    const differences = [values];
    for (let order = 1; order <= 3; order++) {
      const lower = differences[order - 1];
      differences.push(lower.subarray(1).map((value, j) => (value - lower[j]) / (x[j + order] - x[j])));
    }
    const [, first, second, third] = differences;
    return (d) => {
      const cell = this.cellOf(d);
      const j = Math.max(0, Math.min(x.length - 4, cell - 1));
      const value = values[j] + (d - x[j]) * (first[j] + (d - x[j + 1]) * (second[j] + (d - x[j + 2]) * third[j]));
      const a = values[cell];
      const b = values[cell + 1];
      return a < b ? Math.max(a, Math.min(b, value)) : Math.max(b, Math.min(a, value));
    };
  }
}

/** The loss by distance from the goal, which it may jump at. It is zero above the goal if `above` is absent. */
export interface LossCurve {
  below(distance: number): number;
  readonly above?: (distance: number) => number;
}

export function lossAt({ below, above }: LossCurve, gap: number): number {
  return gap < 0 ? below(-gap) : (above?.(gap) ?? 0);
}

/** The mean loss after the stake is multiplied by `exp(drift - deviation²/2 + deviation·Z)`. */
export function lossAfter(curve: LossCurve, gap: number, stake: number, drift: number, deviation: number): number {
  if (!(deviation > 0)) return lossAt(curve, gap);
  const centre = drift - deviation ** 2 / 2;
  const safe = stake - gap;
  const cut = safe > 0 ? (Math.log(safe / stake) - centre) / deviation : -Infinity;
  let total = 0;
  if (Math.abs(cut) > FAR) {
    const { nodes, weights } = hermite();
    for (let i = 0; i < nodes.length; i++)
      total += weights[i] * lossAt(curve, stake * Math.exp(centre + deviation * nodes[i]) - safe);
    return total;
  }
  const { nodes, weights } = legendre();
  for (let side = -1; side <= (curve.above ? 1 : -1); side += 2) {
    const half = (side * REACH - cut) / 2;
    let [loss, mass] = [0, 0];
    for (let i = 0; i < nodes.length; i++) {
      const z = cut + half * (1 + nodes[i]);
      const weight = weights[i] * Math.exp((-z * z) / 2);
      loss += weight * lossAt(curve, stake * Math.exp(centre + deviation * z) - safe);
      mass += weight;
    }
    total += (chanceAbove(side * cut) * loss) / mass;
  }
  return total;
}
