import { largest } from '../dense/vectors.ts';
import { KKT_TARGET } from './tolerances.ts';
import type { WorkingSet } from './working-set.ts';

/** How far a point is from each KKT condition that the iteration does not keep by construction. */
export interface KktResiduals {
  /** `Px + c + Σ multiplier·a`, with the variables scaled to unit curvature, relative to its largest term. */
  readonly stationarity: number;
  /** The worst violation of any row, or slack in a held row, relative to the row's size. */
  readonly feasibility: number;
}

/** Checks a solution against the data itself, so that an error in the factors cannot hide. */
export class KktCheck {
  private readonly residual: Float64Array;
  private readonly terms: Float64Array;
  private readonly row: Float64Array;

  constructor(private readonly set: WorkingSet) {
    this.residual = new Float64Array(set.size);
    this.terms = new Float64Array(set.size);
    this.row = new Float64Array(set.size);
  }

  /** `values` holds each row's `a'x`. */
  measure(c: Float64Array, x: Float64Array, multipliers: Float64Array, values: Float64Array): KktResiduals {
    return { stationarity: this.stationarity(c, x, multipliers), feasibility: this.feasibility(x, values) };
  }

  private stationarity(c: Float64Array, x: Float64Array, multipliers: Float64Array): number {
    const { size, hessian, holder, rows } = this.set;
    const { residual, terms, row } = this;
    residual.set(c);
    this.set.square.addProduct(x, residual);
    for (let i = 0; i < size; i++) terms[i] = Math.abs(c[i]) + Math.abs(hessian[i * size + i] * x[i]);
    for (let p = 0; p < size; p++) {
      const held = holder[p];
      if (held < 0) continue;
      const bounded = rows.bounded[held];
      if (bounded >= 0) this.addTerm(bounded, multipliers[held] * rows.boundWeight(held));
      else {
        rows.expand(held, row);
        for (let j = 0; j < size; j++) this.addTerm(j, multipliers[held] * row[j]);
      }
    }
    let worst = 0,
      most = 0;
    for (let j = 0; j < size; j++) {
      const scale = Math.sqrt(hessian[j * size + j]);
      worst = Math.max(worst, Math.abs(residual[j]) / scale);
      most = Math.max(most, terms[j] / scale);
    }
    return worst === 0 ? 0 : worst / most;
  }

  private addTerm(j: number, term: number): void {
    this.residual[j] += term;
    this.terms[j] += Math.abs(term);
  }

  private feasibility(x: Float64Array, values: Float64Array): number {
    const { rows, held } = this.set;
    const size = largest(x);
    let worst = 0;
    for (let i = 0; i < rows.count; i++) {
      const excess = values[i] - rows.limits[i];
      const error = rows.equality[i] || held[i] >= 0 ? Math.abs(excess) : excess;
      if (error <= 0) continue;
      const share = error / (Math.abs(rows.limits[i]) + rows.norms[i] * size);
      worst = Math.max(worst, share <= KKT_TARGET ? share : Math.min(share, error / this.scaledSize(i, x)));
    }
    return worst;
  }

  /** A row's size times that of x with the variables scaled to unit curvature, which no choice of units changes. */
  private scaledSize(i: number, x: Float64Array): number {
    const { size, hessian, rows } = this.set;
    rows.expand(i, this.row);
    let norm = 0,
      most = 0;
    for (let j = 0; j < size; j++) {
      const scale = Math.sqrt(hessian[j * size + j]);
      norm += Math.abs(this.row[j]) / scale;
      most = Math.max(most, Math.abs(x[j]) * scale);
    }
    return norm * most;
  }
}
