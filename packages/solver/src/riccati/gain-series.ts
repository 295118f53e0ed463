import { dot, IndexList, vectorsOf } from '../matrix/dense.ts';
import { IMBALANCE, MOST_TERMS, ROUNDING, TRUNCATION } from '../tolerances.ts';
import { firstCrossing } from './crossing.ts';
import { GainPiece } from './gain-piece.ts';
import type { GainSolver } from './gain-solver.ts';

/** The share of a window over which the end of a piece is looked for first. */
const FIRST_LOOK = 0.5;
/** The terms that are found in full, to tell which bounds are near release. */
const SCREENING_TERMS = 2;
const PIECES_PER_BUFFER = 8;

/** Where the active set stops being the optimal one, and the row that must then be held or released, if any. */
export interface Exit {
  readonly z: number;
  readonly row?: number;
}

/**
 * Expands the gain on the QP's working set in powers of z, about the G at which the QP was posed.
 *
 * With R̃ and S̃ as weighted in that QP, and multipliers `(1 + z)·μ`, stationarity at z reads
 * `Ω₀K + ω₀ + H'μ = 2z/(1 + z)·(R̃K + S̃)`. So each term takes one solve with the factors that the QP already has.
 */
export class GainSeries {
  private count = 0;
  private anchor = 1;
  private window = 0;
  private readonly gains: Float64Array[] = [];
  /** R times each term. */
  private readonly costs: Float64Array[] = [];
  /** Each term of each row's margin: its multiplier if it is held, and else its slack. */
  private readonly margins: Float64Array[] = [];
  /** The linear term of the QP that gave each term. */
  private readonly forces: Float64Array[] = [];
  /** The root of each control's curvature. */
  private readonly scales: Float64Array;
  private readonly product: Float64Array;
  private readonly multipliers: Float64Array;
  private readonly previous: Float64Array;
  /** A bound on how far each margin moves within the window. */
  private readonly reach: Float64Array;
  /** Each term's largest entry, as it is and with each control scaled to unit curvature. */
  private readonly plainNorms: number[] = [];
  private readonly scaledNorms: number[] = [];
  private readonly support: IndexList;
  /** The pinned variables whose bounds may be released within the range, once the first terms have ruled out the rest. */
  private readonly doubtful: IndexList;
  private isScreened = false;
  /** The length in z of the last piece. */
  private lastLength = Infinity;
  private readonly polynomial = new Float64Array(MOST_TERMS);
  private spare = new Float64Array(0);
  private readonly perControl: () => Float64Array;
  private readonly perRow: () => Float64Array;

  constructor(private readonly solver: GainSolver) {
    const { size, rows } = solver.coefficients;
    this.perControl = vectorsOf(size, MOST_TERMS);
    this.perRow = vectorsOf(rows.count, MOST_TERMS);
    this.scales = this.perControl();
    this.product = this.perControl();
    this.multipliers = this.perRow();
    this.previous = this.perRow();
    this.reach = this.perRow();
    this.support = new IndexList(size);
    this.doubtful = new IndexList(size);
  }

  /**
   * Expands about `anchor`, and finds the first z on the way from `from` to `to` at which a margin turns negative.
   * Undefined if one is so at the start, or if the series converges too slowly.
   */
  expand(anchor: number, from: number, to: number): Exit | undefined {
    const { hessian, size } = this.solver.qp.set;
    this.anchor = anchor;
    this.count = 0;
    this.previous.fill(0);
    for (let j = 0; j < size; j++) this.scales[j] = Math.sqrt(hessian[j * size + j]);
    this.isScreened = false;
    while (this.count < SCREENING_TERMS) this.measure(this.count, this.addTerm());
    this.screen(from, to);
    // Most pieces end about as soon as the last did, and nearer the anchor fewer terms will do.
    const look = Math.sign(to) * Math.min(FIRST_LOOK * Math.abs(to), this.lastLength);
    const near = Math.sign(to) * Math.min(Math.abs(to), Math.max(Math.abs(from), Math.abs(from + look)));
    let exit = this.findExit(from, near);
    if (exit && exit.row === undefined && near !== to) exit = this.findExit(from, to);
    if (exit) this.lastLength = 4 * Math.abs(exit.z - from);
    return exit;
  }

  /**
   * Rules out the bounds that stay held from `from` to `to`, so that their multipliers need no further terms. In the
   * norm of Ω₀ no term of the gain exceeds the first, and by Cauchy-Schwarz none of variable j's multiplier from the
   * second on exceeds `2·√Ω₀[j][j]` times that.
   */
  private screen(from: number, to: number): void {
    const { set } = this.solver.qp;
    if (!set.holdsOnlyBounds()) return;
    const { holder, rows, size } = set;
    const { doubtful, multipliers, previous, scales } = this;
    const [level, slope] = this.margins;
    const window = Math.max(Math.abs(from), Math.abs(to));
    const rest = (2 * Math.sqrt(Math.abs(dot(this.forces[1], this.gains[1]))) * window * window) / (1 - window);
    doubtful.length = 0;
    for (let j = 0; j < size; j++) {
      const row = holder[j];
      if (row < 0) continue;
      const least = level[row] + Math.min(from * slope[row], to * slope[row]);
      if (least * Math.abs(rows.boundWeight(row)) > rest * scales[j]) multipliers[row] = previous[row] = 0;
      else doubtful.push(j);
    }
    this.isScreened = true;
  }

  /** Adds terms until there are enough for `|z| ≤ window`, and tells whether there are. */
  private cover(window: number): boolean {
    const { plainNorms, scaledNorms } = this;
    this.window = window;
    let plainSize = 0,
      scaledSize = 0;
    for (let k = 0, power = 1; k < MOST_TERMS; k++, power *= window) {
      if (k === this.count) this.measure(k, this.addTerm());
      const plain = power * plainNorms[k],
        scaled = power * scaledNorms[k];
      // From the first on, no coefficient is larger than the one before in the norm of Ω₀.
      if (k > 0 && plain * window <= TRUNCATION * plainSize && scaled * window <= TRUNCATION * scaledSize) return true;
      plainSize = Math.max(plainSize, plain);
      scaledSize = Math.max(scaledSize, scaled);
    }
    return false;
  }

  private measure(k: number, gain: Float64Array): void {
    const { scales } = this;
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

  private findExit(from: number, to: number): Exit | undefined {
    if (!this.cover(Math.max(Math.abs(from), Math.abs(to)))) return undefined;
    const { margins, count, window, reach } = this;
    const { rows, held } = this.solver.qp.set;
    reach.fill(0);
    for (let k = count - 1; k > 0; k--) {
      const term = margins[k];
      for (let row = 0; row < reach.length; row++) reach[row] = (reach[row] + Math.abs(term[row])) * window;
    }
    let exit: Exit = { z: to };
    for (let row = 0; row < rows.count; row++) {
      if (rows.equality[row] ? held[row] >= 0 || reach[row] === 0 : margins[0][row] >= reach[row]) continue;
      // An equality that the held rows implied until one was released can be left on either side.
      for (let side = 1; side >= (rows.equality[row] ? -1 : 1); side -= 2) {
        const z = this.crossing(row, side, from, exit.z);
        if (z === undefined) return undefined;
        if (z !== exit.z) exit = { z, row };
      }
    }
    return exit;
  }

  /** The expansion as a piece that ends at the G `until`. */
  toPiece(until: number): GainPiece {
    const { coefficients } = this.solver;
    const { set } = this.solver.qp;
    const { A, B, DC, S, DD, size } = coefficients;
    const { anchor, gains, costs, forces, count, product } = this;
    this.support.length = 0;
    for (let j = 0; j < size; j++) {
      if (gains[0][j] !== 0 || set.canMove(j)) this.support.push(j);
    }
    const atAnchor = coefficients.ratesOf(gains[0], this.support);
    const series = { A, controlDrift: [atAnchor.controlDrift], variance: [atAnchor.variance], cost: [atAnchor.cost] };
    for (let k = 1; k < count; k++) {
      series.controlDrift.push(dot(B, gains[k]));
      series.variance.push(2 * dot(DC, gains[k]));
      series.cost.push(2 * dot(S, gains[k]));
    }
    const isBalanced = atAnchor.costNoise <= IMBALANCE * ROUNDING * anchor * atAnchor.variance;
    const root = Math.sqrt(anchor);
    for (let i = 0; 2 * i < count; i++) {
      const cost = costs[i],
        force = forces[i];
      // Along the held rows Ω₀ times a term is minus its force, which gives DD' times it unless R outweighs G·DD'.
      if (i > 0 && isBalanced) for (let j = 0; j < size; j++) product[j] = -(force[j] * root + cost[j]) / anchor;
      else if (i === 0) product.set(coefficients.noiseProduct);
      else DD.multiply(gains[i], product, this.support);
      for (let j = Math.max(i, 1); i + j < count; j++) {
        const times = i === j ? 1 : 2;
        series.variance[i + j] += times * dot(product, gains[j]);
        series.cost[i + j] += times * dot(cost, gains[j]);
      }
    }
    return new GainPiece(anchor, until, this.packTerms(), series);
  }

  /** The terms as a piece keeps them. Pieces share buffers, since allocating one costs more than finding a term. */
  private packTerms(): Float64Array {
    const { gains, count, support } = this;
    const length = (count + 1) * support.length;
    if (this.spare.length < length) this.spare = new Float64Array(PIECES_PER_BUFFER * length);
    const terms = this.spare.subarray(0, length);
    this.spare = this.spare.subarray(length);
    for (let i = 0, at = 0; i < support.length; i++) {
      const j = (terms[at++] = support.items[i]);
      for (let k = count - 1; k >= 0; k--) terms[at++] = gains[k][j];
    }
    return terms;
  }

  /** Adds the next term, and returns the gain's. */
  private addTerm(): Float64Array {
    const { set, linear } = this.solver.qp;
    const { R, S } = this.solver.coefficients;
    const { rows, held, size } = set;
    const { multipliers, previous, gains, costs, forces } = this;
    const k = this.count++;
    if (k === gains.length) {
      gains.push(this.perControl());
      costs.push(this.perControl());
      forces.push(k === 0 ? linear : this.perControl());
      this.margins.push(this.perRow());
    }
    const margin = this.margins[k],
      force = forces[k];
    if (k > 0) {
      const weight = 2 / Math.sqrt(this.anchor);
      const carried = k === 1 ? S : forces[k - 1],
        share = k === 1 ? weight : 1,
        cost = costs[k - 1];
      for (let j = 0; j < size; j++) force[j] = -share * carried[j] - weight * cost[j];
    }
    set.solve(force, k === 0 ? 1 : 0, gains[k], multipliers, this.isScreened ? this.doubtful : undefined);
    R.multiply(gains[k], costs[k]);
    rows.multiply(gains[k], margin);
    for (let row = 0; row < margin.length; row++) {
      if (held[row] < 0) margin[row] = (k === 0 ? rows.limits[row] : 0) - margin[row];
      else {
        margin[row] = multipliers[row] + previous[row];
        previous[row] = multipliers[row];
      }
    }
    return gains[k];
  }

  private crossing(row: number, side: number, from: number, to: number): number | undefined {
    const { polynomial, count, window } = this;
    for (let k = 0; k < count; k++) polynomial[k] = side * this.margins[k][row];
    return firstCrossing(polynomial, count, window, from, to, () => this.reach[row] + this.magnitudeOf(row));
  }

  private magnitudeOf(row: number): number {
    const { set, linear } = this.solver.qp;
    return set.held[row] < 0
      ? set.rows.magnitude(row, this.gains[0])
      : set.multiplierMagnitude(row, linear, this.gains[0]);
  }
}
