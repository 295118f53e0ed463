import { addRows, denseDot, dotOver, vectorsOf } from '@conelq/numerics';
import type { BranchData } from '../riccati/branch-problem.ts';
import { MOST_TIME_TERMS, TRUNCATION } from '../tolerances.ts';
import type { GainSolver } from './gain-solver.ts';

/** The term before the last may be this many times larger, and is looked at in case the last vanishes by chance. */
const NEXT_TO_LAST = 100;
/** A gain that starts from zero is judged by its size this far on. */
const EARLY = 0.01;

/** The rates at which the data changes with the time to go. B and S are multiplied by the branch's sign. */
export interface Trend {
  readonly A: number;
  readonly q: number;
  readonly B: Float64Array;
  readonly S: Float64Array;
}

/** The trend from `late` back to `early`, if the data differ in nothing else. */
export function trendBetween(late: BranchData, early: BranchData, length: number, sign: number): Trend | undefined {
  if ((['DD', 'DC', 'R', 'rows'] as const).some((key) => late[key] !== early[key]) || late.CC !== early.CC)
    return undefined;
  const slopes = (key: 'B' | 'S'): Float64Array =>
    Float64Array.from(late.B, (_, j) => (sign * ((early[key]?.[j] ?? 0) - (late[key]?.[j] ?? 0))) / length);
  return {
    A: (early.A - late.A) / length,
    q: ((early.q ?? 0) - (late.q ?? 0)) / length,
    B: slopes('B'),
    S: slopes('S'),
  };
}

/**
 * Expands G and the gain together in powers of time, on the working set of a QP that was posed at the present G₀.
 *
 * With `w = DD'K + DC + B`, stationarity reads `G·w + RK + S + H'μ = 0`. Its term k holds K's term k only through Ω₀,
 * so that takes one solve with the factors at hand. The rates' terms follow, and from `dG/dτ = G·N + c` the next of G.
 */
export class TimeSeries {
  /** How many terms the gain and the rates have. G has one more. */
  count = 0;
  /** The time that the series' variable counts as 1. */
  unit = 1;
  /** The terms of G/G₀. */
  readonly growth = new Float64Array(MOST_TIME_TERMS + 1);
  readonly gains: Float64Array[];
  /** The terms of `Ω·K + s·ω`, in the QP's units, from which the multipliers follow. */
  readonly gradients: Float64Array[];
  readonly controlDrift = new Float64Array(MOST_TIME_TERMS);
  readonly variance = new Float64Array(MOST_TIME_TERMS);
  readonly cost = new Float64Array(MOST_TIME_TERMS);
  private G = 1;
  private readonly rates = new Float64Array(MOST_TIME_TERMS);
  /** Each term's largest entry, as it is and with each control scaled to unit curvature. */
  private readonly plainNorms = new Float64Array(MOST_TIME_TERMS);
  private readonly scaledNorms = new Float64Array(MOST_TIME_TERMS);
  private readonly factors = new Float64Array(MOST_TIME_TERMS);
  /** The terms of `DD'K`, of `RK` and of w. */
  private readonly noises: Float64Array[];
  private readonly costs: Float64Array[];
  private readonly pulls: Float64Array[];
  private readonly scales: Float64Array;

  constructor(
    private readonly solver: GainSolver,
    readonly trend: Trend,
  ) {
    const vector = vectorsOf(solver.K.length, 5 * MOST_TIME_TERMS + 1);
    const terms = (): Float64Array[] => Array.from({ length: MOST_TIME_TERMS }, vector);
    [this.gains, this.gradients, this.noises, this.costs, this.pulls] = [terms(), terms(), terms(), terms(), terms()];
    this.scales = vector();
  }

  /** Finds the first two terms. The unit is the time in which G or a disturbance of it changes much, or `longest`. */
  start(G: number, longest: number): void {
    const { hessian, size } = this.solver.qp.set;
    for (let j = 0; j < size; j++) this.scales[j] = Math.sqrt(hessian[j * size + j]);
    [this.G, this.count, this.unit, this.growth[0]] = [G, 0, 1, 1];
    this.addTerm();
    this.unit = 1 / (Math.abs(this.rates[0]) + Math.abs(this.growth[1]) + 1 / longest);
    this.growth[1] *= this.unit;
    this.addTerm();
  }

  /** Adds terms until there are enough up to `window`, or no more may be added. Returns how far they reach. */
  cover(window: number): number {
    const plain = Math.max(this.plainNorms[0], EARLY * this.plainNorms[1]);
    const scaled = Math.max(this.scaledNorms[0], EARLY * this.scaledNorms[1]);
    const sizeOf = (k: number): number =>
      Math.max(
        Math.abs(this.growth[k]),
        this.plainNorms[k] && this.plainNorms[k] / plain,
        this.scaledNorms[k] && this.scaledNorms[k] / scaled,
      );
    for (let power = window ** (this.count - 2); ; power *= window, this.addTerm()) {
      const k = this.count - 1;
      const [last, before] = [sizeOf(k) / TRUNCATION, sizeOf(k - 1) / (NEXT_TO_LAST * TRUNCATION)];
      if (before * power <= 1 && last * power * window <= 1) return window;
      if (this.count === MOST_TIME_TERMS) return Math.min(last ** (-1 / k), before ** (-1 / (k - 1)));
    }
  }

  private addTerm(): void {
    const { set, linear } = this.solver.qp;
    const { DD, R, B, DC } = this.solver.coefficients;
    const { G, unit, trend, growth, factors, scales } = this;
    const k = this.count++;
    const [gain, gradient, noise, cost, pull] = [
      this.gains[k],
      this.gradients[k],
      this.noises[k],
      this.costs[k],
      this.pulls[k],
    ];
    const { light } = this.solver;
    const heavy = light * G;
    const size = gain.length;
    if (k === 0) gradient.set(linear);
    else gradient.fill(0);
    if (k === 1) for (let j = 0; j < size; j++) gradient[j] = unit * (heavy * trend.B[j] + light * trend.S[j]);
    for (let i = 0; i < k; i++) factors[i] = heavy * growth[k - i];
    addRows(this.pulls, factors, k, gradient);
    set.minimise(gradient, k === 0 ? 1 : 0, gain);
    DD.multiply(gain, noise);
    R.multiply(gain, cost);
    let [plain, scaled] = [0, 0];
    for (let j = 0; j < size; j++) {
      gradient[j] += heavy * noise[j] + light * cost[j];
      pull[j] = noise[j] + (k > 1 ? 0 : k === 1 ? unit * trend.B[j] : B[j] + DC[j]);
      const entry = Math.abs(gain[j]);
      if (entry > plain) plain = entry;
      if (entry * scales[j] > scaled) scaled = entry * scales[j];
    }
    this.plainNorms[k] = plain;
    this.scaledNorms[k] = scaled;
    this.addRates(k);
  }

  private addRates(k: number): void {
    const { A, CC, q, B, DC, S } = this.solver.coefficients;
    const { moving } = this.solver.qp.set;
    const { G, unit, trend, gains, noises, costs, growth, rates } = this;
    const gain = gains[k];
    let drift = 0,
      variance = 0,
      cost = 0;
    for (let j = 0; j < gain.length; j++) {
      drift += B[j] * gain[j];
      variance += 2 * DC[j] * gain[j];
      cost += 2 * S[j] * gain[j];
    }
    if (k > 0) {
      drift += unit * denseDot(trend.B, gains[k - 1]);
      cost += 2 * unit * denseDot(trend.S, gains[k - 1]);
    }
    for (let i = 0; 2 * i <= k; i++) {
      // Past the first term, only the controls that can move have any.
      const [twice, later] = [2 * i < k ? 2 : 1, gains[k - i]];
      variance += twice * (k > 0 ? dotOver(moving, later, noises[i]) : denseDot(later, noises[i]));
      cost += twice * (k > 0 ? dotOver(moving, later, costs[i]) : denseDot(later, costs[i]));
    }
    this.controlDrift[k] = drift;
    this.variance[k] = variance += k === 0 ? CC : 0;
    this.cost[k] = cost += k === 0 ? q : k === 1 ? unit * trend.q : 0;
    rates[k] = 2 * (drift + (k === 0 ? A : k === 1 ? unit * trend.A : 0)) + variance;
    let slope = cost / G;
    for (let i = 0; i <= k; i++) slope += growth[i] * rates[k - i];
    growth[k + 1] = (unit * slope) / (k + 1);
  }
}
