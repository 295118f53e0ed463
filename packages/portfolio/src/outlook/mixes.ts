import type { Matrix, Vector } from '@conelq/model';

/** Weights on the assets, without those that are zero. A long-only mix of hundreds of assets holds few of them. */
export class SparseMix {
  readonly assets: Int32Array;
  readonly weights: Float64Array;

  constructor(all: Vector) {
    const held = [...all.keys()].filter((i) => all[i] !== 0);
    this.assets = Int32Array.from(held);
    this.weights = Float64Array.from(held.map((i) => all[i]));
  }

  /** `w'values`. */
  dot(values: Vector): number {
    const { assets, weights } = this;
    let total = 0;
    for (let k = 0; k < assets.length; k++) total += weights[k] * values[assets[k]];
    return total;
  }

  /** `w'Mv`, where v is `other`. */
  through(matrix: Matrix, other: SparseMix = this): number {
    return this.weights.reduce((total, weight, k) => total + weight * other.dot(matrix[this.assets[k]]), 0);
  }

  /** The sum of the absolute weights, with the sign of their plain sum. */
  size(): number {
    const gross = this.weights.reduce((total, weight) => total + Math.abs(weight), 0);
    return this.weights.reduce((total, weight) => total + weight, 0) < 0 ? -gross : gross;
  }
}
