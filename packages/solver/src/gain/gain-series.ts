import { denseDot, ROUNDING, vectorsOf } from '@conelq/numerics';
import { IMBALANCE, MOST_TERMS, TRUNCATION } from '../tolerances.ts';
import type { MeasuredRates } from './coefficients.ts';
import { GainPiece, TermStore, type RateSeries } from './gain-piece.ts';
import type { GainSolver } from './gain-solver.ts';

/**
 * Expands the gain on the QP's working set in powers of z, about the G at which the QP was posed.
 *
 * With R̃ and S̃ as weighted in that QP, and multipliers `(1 + z)·μ`, stationarity at z reads
 * `Ω₀K + ω₀ + H'μ = 2z/(1 + z)·(R̃K + S̃)`. So each term takes one solve with the factors that the QP already has.
 * From the first on, each term is one operator times the term before. In the inner product of Ω₀ that operator is
 * symmetric, and its norm is at most 1.
 */
export class GainSeries {
  /** How many terms there are. */
  count = 0;
  readonly gains: Float64Array[] = [];
  /** The linear term of the QP that gave each term. */
  readonly forces: Float64Array[] = [];
  /** The held rows' multipliers in the first two of those QPs. */
  readonly multipliers: readonly Float64Array[];
  /** The root of each control's curvature. */
  readonly scales: Float64Array;
  /** Each term's largest entry, as it is and with each control scaled to unit curvature. */
  readonly plainNorms = new Float64Array(MOST_TERMS);
  private readonly scaledNorms = new Float64Array(MOST_TERMS);
  private anchor = 1;
  /** Whether some held row has a limit other than zero. */
  private isShifted = false;
  /** R times each term. */
  private readonly costs: Float64Array[] = [];
  private readonly product: Float64Array;
  private readonly store: TermStore;
  private readonly vector: () => Float64Array;

  constructor(private readonly solver: GainSolver) {
    const { size, rows } = solver.coefficients;
    const perRow = vectorsOf(rows.count, 2);
    this.vector = vectorsOf(size, 2 * MOST_TERMS);
    this.scales = this.vector();
    this.product = this.vector();
    this.multipliers = [perRow(), perRow()];
    this.store = new TermStore(solver.qp.set);
  }

  /** Finds the first two terms about `anchor`. */
  start(anchor: number): void {
    const { hessian, size } = this.solver.qp.set;
    this.anchor = anchor;
    this.count = 0;
    for (let j = 0; j < size; j++) this.scales[j] = Math.sqrt(hessian[j * size + j]);
    while (this.count < this.multipliers.length) this.addTerm();
  }

  /** Adds terms until there are enough for `|z| ≤ window`, and tells whether there are. */
  cover(window: number): boolean {
    const { plainNorms, scaledNorms } = this;
    let plainSize = 0,
      scaledSize = 0;
    for (let k = 0, power = 1; k < MOST_TERMS; k++, power *= window) {
      if (k === this.count) this.addTerm();
      const plain = power * plainNorms[k],
        scaled = power * scaledNorms[k];
      if (k > 0 && plain * window <= TRUNCATION * plainSize && scaled * window <= TRUNCATION * scaledSize) return true;
      plainSize = Math.max(plainSize, plain);
      scaledSize = Math.max(scaledSize, scaled);
    }
    return false;
  }

  /** In the norm of Ω₀, no term from the first on is larger than this. */
  bound(): number {
    return Math.sqrt(Math.abs(denseDot(this.forces[1], this.gains[1])));
  }

  /** The expansion as a piece that ends at the G `until`. */
  toPiece(until: number): GainPiece {
    return new GainPiece(this.anchor, until, this.store.pack(this.gains, this.count), this.rates());
  }

  /** By the operator's symmetry, the product of terms i, j ≥ 1 through R or DD' depends on i + j alone. */
  private rates(): RateSeries {
    const { coefficients } = this.solver;
    const { A, B, DC, S, DD, noiseProduct } = coefficients;
    const { anchor, gains, costs, forces, count, product } = this;
    const { items, length } = this.solver.qp.set.moving;
    // Along the held rows Ω₀ times a term is minus its force, which gives DD' times it unless R outweighs G·DD'.
    const fromForce = (k: number, out: Float64Array): void => {
      const [root, force, cost] = [1 / this.solver.light, forces[k], costs[k]];
      for (let j = 0; j < out.length; j++) out[j] = -(force[j] * root + cost[j]) / anchor;
    };
    const isBalanced = ({ costNoise, variance }: MeasuredRates): boolean =>
      costNoise <= IMBALANCE * ROUNDING * anchor * variance;
    // In a cone the gain itself lies along the held rows.
    const isAlong = !this.isShifted && coefficients.CC === 0 && coefficients.q === 0;
    if (isAlong) fromForce(0, noiseProduct);
    let atAnchor = coefficients.ratesOf(gains[0], isAlong);
    if (isAlong && !isBalanced(atAnchor)) atAnchor = coefficients.ratesOf(gains[0]);
    const series = { A, controlDrift: [atAnchor.controlDrift], variance: [atAnchor.variance], cost: [atAnchor.cost] };
    const [cost, nextCost] = costs;
    if (isBalanced(atAnchor)) fromForce(1, product);
    else DD.multiply(gains[1], product);
    for (let k = 1, mixedVariance = 0, mixedCost = 0; k < count; k++) {
      const gain = gains[k];
      let drift = 0,
        variance = (k - 1) * mixedVariance,
        running = (k - 1) * mixedCost;
      mixedVariance = mixedCost = 0;
      for (let i = 0; i < length; i++) {
        const j = items[i],
          entry = gain[j];
        drift += B[j] * entry;
        variance += 2 * (DC[j] + noiseProduct[j]) * entry;
        running += 2 * (S[j] + cost[j]) * entry;
        mixedVariance += product[j] * entry;
        mixedCost += nextCost[j] * entry;
      }
      series.controlDrift.push(drift);
      series.variance.push(variance);
      series.cost.push(running);
    }
    return series;
  }

  private addTerm(): void {
    const { set, linear } = this.solver.qp;
    const { R, S } = this.solver.coefficients;
    const { multipliers, gains, costs, forces } = this;
    const k = this.count++;
    if (k === gains.length) {
      gains.push(this.vector());
      costs.push(this.vector());
      forces.push(k === 0 ? linear : this.vector());
    }
    const force = forces[k];
    if (k > 0) {
      const weight = 2 * this.solver.light;
      const carried = k === 1 ? S : forces[k - 1],
        share = k === 1 ? weight : 1,
        cost = costs[k - 1];
      for (let j = 0; j < force.length; j++) force[j] = -share * carried[j] - weight * cost[j];
    }
    if (k < multipliers.length) set.solve(force, k === 0 ? 1 : 0, gains[k], multipliers[k]);
    else set.minimise(force, 0, gains[k]);
    if (k === 0) this.isShifted = set.isShifted;
    R.multiply(gains[k], costs[k]);
    this.measure(k);
  }

  private measure(k: number): void {
    const { scales } = this;
    const gain = this.gains[k];
    let plain = 0,
      scaled = 0;
    for (let j = 0; j < gain.length; j++) {
      const entry = Math.abs(gain[j]);
      if (entry > plain) plain = entry;
      if (entry * scales[j] > scaled) scaled = entry * scales[j];
    }
    this.plainNorms[k] = plain;
    this.scaledNorms[k] = scaled;
  }
}
