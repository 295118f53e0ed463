import { ConelqError, count, short } from '@conelq/model';
import {
  DEFECT_WEIGHT,
  fitRises,
  INTEGRATION,
  meanSlope,
  NODES,
  PROBE,
  PROBE_WEIGHT,
  ROUNDING,
  slopeAt,
  STAGES,
} from '@conelq/numerics';
import { LARGEST_G, LARGEST_SLOPE, MOST_STAGE_ITERATIONS, MOST_STEPS, SMALLEST_G, STAGE_ERROR } from '../tolerances.ts';

/** The tangent `growth·G + cost` to φ at some G, which one gain's growth rate and running cost define. */
export interface Tangent {
  readonly growth: number;
  readonly cost: number;
  /** The rounding error in φ. */
  readonly noise: number;
}

/** φ as a function of the time to go τ and of G. */
export type Field = (tau: number, G: number) => Tangent;

/** G over the times to go from `from` to `to`, as a polynomial in `(τ - from)/length`. */
export interface Step {
  readonly from: number;
  readonly to: number;
  readonly length: number;
  readonly start: number;
  readonly curve: readonly number[];
}

/** G at a time to go within a step. */
export function valueAt(step: Step, tau: number): number {
  const theta = (tau - step.from) / step.length;
  return Math.max(0, step.start + theta * meanSlope(step.curve, theta));
}

function innerDefect(step: Step, field: Field): number {
  const G = Math.max(0, step.start + PROBE * meanSlope(step.curve, PROBE));
  const { growth, cost } = field(step.from + PROBE * step.length, G);
  return PROBE_WEIGHT * Math.abs(slopeAt(step.curve, PROBE) - step.length * (growth * G + cost));
}

/** G has left the range that is followed. */
export class OutOfRange extends ConelqError {}

const SAFETY = 0.85;
const MOST_GROWTH = 6;
const MOST_SHRINKING = 0.2;
/** An implicit method damps even a growing solution when its step is long, so no step spans more e-foldings. */
const MOST_FOLDINGS = 2;
const FIRST_FOLDINGS = 0.3;
const SMALLEST_ERROR = SMALLEST_G * STAGE_ERROR;

/** The width of the Newton system with its right-hand side. */
const SIZE = STAGES + 1;

/**
 * Solves `dG/dτ = φ(τ, G)` by Radau IIA collocation of order 13. The method is L-stable, so neither stiffness nor a
 * long horizon shortens its steps, and with φ's exact slope Newton's method needs one or two sweeps a step.
 */
export class Stepper {
  tau = 0;
  private size = Infinity;
  private last?: Step;
  private steps = 0;
  private readonly rises = new Float64Array(STAGES);
  private readonly values = new Float64Array(STAGES);
  private readonly growths = new Float64Array(STAGES);
  private readonly costs = new Float64Array(STAGES);
  private readonly system = new Float64Array(STAGES * SIZE);
  private noise = 0;

  /**
   * τ counts back from the time `end`. A field that reads the time sees it only to within `timeResolution`, and may
   * have kinks in it. Give 0 for a field that does not.
   */
  constructor(
    public G: number,
    private readonly end: number,
    private readonly timeResolution: number,
    private readonly tolerance: number,
  ) {}

  /** The next step that meets the tolerance and ends at `until` or before. Pass it, whole or cut, to `accept`. */
  propose(field: Field, until: number): Step {
    const { tau, G } = this;
    const tangent = field(tau, G);
    const value = tangent.growth * G + tangent.cost;
    if (!(Math.abs(value) <= LARGEST_SLOPE)) throw this.outOfRange('above');
    const pace = Math.abs(tangent.growth) + (G > SMALLEST_G ? Math.abs(value) / G : 0);
    let size = this.last ? this.size : FIRST_FOLDINGS / pace;
    if (G > 0 && tangent.growth > 0) size = Math.min(size, MOST_FOLDINGS / tangent.growth);
    for (let rejections = 0; ; rejections++) {
      const to = Math.min(tau + size, until);
      const length = to - tau;
      if (!(length > 0)) throw this.stuck('changes too abruptly to follow');
      const step = this.collocate(field, length) && { from: tau, to, length, start: G, curve: fitRises(this.rises) };
      const error = step ? this.errorOf(step, tangent, field) : Infinity;
      const factor = SAFETY * error ** (-1 / (STAGES + 1));
      if (step && error <= 1) {
        const next = length * Math.min(factor, rejections > 0 ? 1 : MOST_GROWTH);
        this.size = to === until && factor > 1 && size < Infinity ? Math.max(size, next) : next;
        return step;
      }
      size = length * Math.min(Math.max(factor || 0, MOST_SHRINKING), rejections > 0 ? 1 / 2 : 1);
      if (tau + size === to) size /= 2;
    }
  }

  accept(step: Step): void {
    const G = valueAt(step, step.to);
    if (!(G <= LARGEST_G)) throw this.outOfRange('above');
    if (G < SMALLEST_G && this.G >= SMALLEST_G) throw this.outOfRange('below');
    if (++this.steps > MOST_STEPS) throw this.stuck(`still changes quickly after ${count(MOST_STEPS, 'step')}`);
    this.G = G;
    this.tau = step.to;
    this.last = step;
  }

  /** Finds the rise of G at each node. Returns false if Newton's method does not converge. */
  private collocate(field: Field, length: number): boolean {
    const { G, tau, rises, values, growths, costs, last } = this;
    for (let i = 0; i < STAGES; i++) {
      const guess = last ? valueAt(last, tau + NODES[i] * length) : G;
      rises[i] = guess > G / 4 && guess < 4 * G ? guess - G : 0;
    }
    for (let iteration = 0; iteration < MOST_STAGE_ITERATIONS; iteration++) {
      this.noise = 0;
      for (let i = 0; i < STAGES; i++) {
        const { growth, cost, noise } = field(tau + NODES[i] * length, Math.max(0, G + rises[i]));
        values[i] = growth * (G + rises[i]) + cost;
        growths[i] = growth;
        costs[i] = cost;
        this.noise = Math.max(this.noise, noise);
      }
      this.solveForCorrections(length);
      if (this.correct(length)) return true;
      if (!Number.isFinite(rises[STAGES - 1])) break;
    }
    return false;
  }

  /** Gaussian elimination on `(I - h·A·diag(growths))·correction = h·A·values - rises`, left in the last column. */
  private solveForCorrections(length: number): void {
    const { system, rises, values, growths } = this;
    for (let i = 0; i < STAGES; i++) {
      let residual = -rises[i];
      for (let j = 0; j < STAGES; j++) {
        const weight = length * INTEGRATION[i * STAGES + j];
        system[i * SIZE + j] = (i === j ? 1 : 0) - weight * growths[j];
        residual += weight * values[j];
      }
      system[i * SIZE + STAGES] = residual;
    }
    // The integration matrix is close to lower triangular with a positive diagonal, so no pivoting is needed.
    for (let p = 0; p < STAGES; p++) {
      const inverse = 1 / system[p * SIZE + p];
      for (let j = p + 1; j < SIZE; j++) system[p * SIZE + j] *= inverse;
      for (let i = 0; i < STAGES; i++) {
        const factor = system[i * SIZE + p];
        if (i !== p) for (let j = p + 1; j < SIZE; j++) system[i * SIZE + j] -= factor * system[p * SIZE + j];
      }
    }
  }

  /**
   * Applies the corrections, and tells whether they were the last needed: `G²|φ''| ≤ 2c` bounds what a tangent misses.
   */
  private correct(length: number): boolean {
    const { G, rises, growths, costs, system } = this;
    let missed = 0;
    for (let i = 0; i < STAGES; i++) {
      const correction = system[i * SIZE + STAGES];
      const before = G + rises[i];
      rises[i] += correction;
      const reach = length / (1 + length * Math.max(0, -growths[i]));
      if (Math.abs(correction) <= reach * this.noise + SMALLEST_ERROR) continue;
      const share = Math.abs(correction) / Math.max(Math.min(before, before + correction), 0);
      missed = Math.max(missed, share < 1 / 2 ? reach * costs[i] * share * share : Math.abs(correction));
    }
    return missed <= STAGE_ERROR * Math.max(G, G + rises[STAGES - 1]);
  }

  /**
   * The error over the step as a share of what is allowed, from the defect at the one end that is not a node and, if
   * the field may have kinks, from that at `PROBE`.
   */
  private errorOf(step: Step, tangent: Tangent, field: Field): number {
    const { G, rises, values, growths } = this;
    const { length } = step;
    const value = tangent.growth * G + tangent.cost;
    const top = Math.max(G, G + rises[STAGES - 1]);
    // The error is relative to G wherever it is in the step, even just after a start from zero.
    const scale = Math.max(Math.min(G, G + rises[STAGES - 1]), DEFECT_WEIGHT * top);
    let swing = 0,
      fastest = tangent.growth;
    for (let i = 0; i < STAGES; i++) {
      swing = Math.max(swing, Math.abs(values[i] - value));
      fastest = Math.max(fastest, growths[i]);
    }
    if (top !== 0 && length * fastest > 2 * MOST_FOLDINGS) return Infinity;
    // A fall this steep is lost to cancellation.
    if (G >= SMALLEST_G && G + rises[STAGES - 1] < DEFECT_WEIGHT * G) return Infinity;
    const defect = DEFECT_WEIGHT * Math.abs(meanSlope(step.curve, 0) - length * value);
    // A jump cannot be placed more finely than time is resolved, so an error of that size is allowed too.
    const unavoidable =
      length * Math.max(this.noise, tangent.noise) + swing * (this.timeResolution + ROUNDING * step.to);
    const damping = 1 + DEFECT_WEIGHT * length * Math.max(0, -fastest);
    const allowed = this.tolerance * scale * damping + unavoidable + SMALLEST_ERROR;
    if (this.timeResolution > 0 && defect <= allowed) return Math.max(defect, innerDefect(step, field)) / allowed;
    return defect / allowed;
  }

  /** The error for a G that has left its range at the time reached. */
  outOfRange(side: 'above' | 'below'): ConelqError {
    const time = this.end - this.tau;
    const what =
      side === 'above' ? `overflows: it or its slope passes ${LARGEST_G}` : `underflows: it falls below ${SMALLEST_G}`;
    const message = `The cost to go G ${what} near t = ${short(time)}, on the way back from the horizon.`;
    return new OutOfRange('OVERFLOW', `${message} Shorten the horizon or rescale the costs.`, { time });
  }

  private stuck(what: string): ConelqError {
    const time = this.end - this.tau;
    const remedy = 'Look there for a pole, noise or a fast oscillation in the data, or shorten the horizon.';
    return new ConelqError('NO_CONVERGENCE', `The cost to go G ${what} near t = ${short(time)}. ${remedy}`, { time });
  }
}
