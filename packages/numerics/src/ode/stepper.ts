import { solveInPlace } from '../dense/linear-system.ts';
import { ROUNDING } from '../rounding.ts';
import { type Equation, filled, Linearisation } from './equation.ts';
import { DEFECT_WEIGHT, fitRises, INTEGRATION, meanSlope, NODES, PROBE, PROBE_WEIGHT } from './radau.ts';
import { slopeAt, STAGES, stateAt, type Step } from './radau.ts';
import { FEWEST_SWEPT, Sweeps } from './sweeps.ts';

/** Below this a component has only absolute accuracy. It stops short of the range of doubles. */
export const SMALLEST_STATE = 1e-300;
/** The error that Newton's method may leave in a step. */
const STAGE_ERROR = 1e-12;
const SMALLEST_ERROR = SMALLEST_STATE * STAGE_ERROR;
const MOST_STAGE_ITERATIONS = 8;
/** The last step gives Newton's method its start, where it foresees a change by less than this factor. */
const TRUSTED_CHANGE = 4;
/** An implicit method damps even a growing solution when its step is long, so no step spans more e-foldings. */
const MOST_FOLDINGS = 2;

/**
 * Takes one step of a given length, by Radau IIA collocation of order 13, and estimates its error. The method is
 * L-stable, so stiffness does not shorten its steps, and with an exact Jacobian Newton's method needs few sweeps.
 */
export class Stepper {
  /** The power of a step's length to which its error is proportional. */
  readonly order = STAGES + 1;
  /** The equation at the step's start, and at each node. */
  readonly first: Linearisation;
  private readonly stages: Linearisation[] = [];
  private readonly probe: Linearisation;
  /** The growth rate at each node, and last at the start. */
  private readonly growths = new Float64Array(STAGES + 1);
  /** The rise of component k at node i, at `k·STAGES + i`. The unknowns of `system` have the same order. */
  private readonly rises: Float64Array;
  private readonly system: Float64Array;
  private readonly sweeps?: Sweeps;
  private readonly point: number[];
  /** The largest rounding error in each component's slope at the nodes. */
  private readonly noise: number[];
  private from = 0;
  private start: readonly number[] = [];

  constructor(readonly equation: Equation) {
    const { size } = equation;
    for (let i = 0; i < STAGES; i++) this.stages.push(new Linearisation(size));
    this.first = new Linearisation(size);
    this.probe = new Linearisation(size);
    this.rises = new Float64Array(size * STAGES);
    this.system = new Float64Array(size * STAGES * (size * STAGES + 1));
    if (size >= FEWEST_SWEPT) this.sweeps = new Sweeps(this.stages);
    this.point = filled(size, NaN);
    this.noise = filled(size, NaN);
  }

  /** Sets where the next steps start, and returns the longest that they may be. */
  begin(t: number, y: readonly number[]): number {
    this.from = t;
    this.start = y;
    this.equation.linearise(t, y, this.first);
    const growth = (this.growths[STAGES] = this.first.growthAt(y));
    return growth > 0 && y.some((value) => value !== 0) ? MOST_FOLDINGS / growth : Infinity;
  }

  /** The step up to `to`, unless Newton's method does not converge. `last` is the step that led to its start. */
  stepTo(to: number, last?: Step): Step | undefined {
    const { from, start, rises, point, stages, noise } = this;
    const length = to - from;
    for (let k = 0; k < start.length; k++) {
      for (let i = 0; i < STAGES; i++) {
        const guess = last ? stateAt(last, from + NODES[i] * length, k) : start[k];
        const change = guess / start[k];
        rises[k * STAGES + i] = change > 1 / TRUSTED_CHANGE && change < TRUSTED_CHANGE ? guess - start[k] : 0;
      }
    }
    for (let iteration = 0; iteration < MOST_STAGE_ITERATIONS; iteration++) {
      for (let i = 0; i < STAGES; i++) {
        for (let k = 0; k < start.length; k++) point[k] = start[k] + rises[k * STAGES + i];
        this.equation.linearise(from + NODES[i] * length, point, stages[i]);
        this.growths[i] = stages[i].growthAt(point);
        for (let k = 0; k < start.length; k++) noise[k] = Math.max(i > 0 ? noise[k] : 0, stages[i].noise[k]);
      }
      this.solveForCorrections(length);
      if (this.correct(length)) {
        const curve: number[] = [];
        for (let k = 0; k < start.length; k++) fitRises(rises, k * STAGES, curve);
        return { from, to, length, start, curve };
      }
      if (!Number.isFinite(rises[STAGES - 1])) break;
    }
    return undefined;
  }

  /**
   * The error of the step just taken, as a share of what a relative `tolerance` allows. It comes from the defect at the
   * one end that is not a node and, if the equation may have kinks, from that at `PROBE`.
   */
  errorOf(step: Step, tolerance: number): number {
    const { equation, first, stages, growths, probe, point } = this;
    const { from, length, start, curve } = step;
    let fastest = -Infinity;
    for (let i = 0; i <= STAGES; i++) fastest = Math.max(fastest, growths[i]);
    const damping = 1 + DEFECT_WEIGHT * length * Math.max(0, -fastest);
    let worst = 0,
      isProbed = false;
    for (let k = 0; k < start.length; k++) {
      const end = start[k] + this.rises[(k + 1) * STAGES - 1];
      const top = Math.max(Math.abs(start[k]), equation.positive ? end : Math.abs(end));
      if (top !== 0 && length * fastest > 2 * MOST_FOLDINGS) return Infinity;
      if (equation.positive && start[k] >= SMALLEST_STATE && end < DEFECT_WEIGHT * start[k]) return Infinity;
      // The error is relative to the state wherever it is in the step, even just after a start from zero.
      const scale = Math.max(Math.min(Math.abs(start[k]), Math.abs(end)), DEFECT_WEIGHT * top);
      let swing = 0;
      for (let i = 0; i < STAGES; i++) swing = Math.max(swing, Math.abs(stages[i].slope[k] - first.slope[k]));
      // A jump cannot be placed more finely than time is resolved, so an error of that size is allowed too.
      const unavoidable =
        length * Math.max(this.noise[k], first.noise[k]) + swing * (equation.timeResolution + ROUNDING * step.to);
      const allowed = tolerance * scale * damping + unavoidable + SMALLEST_ERROR;
      const defect = DEFECT_WEIGHT * Math.abs(meanSlope(curve, 0, k * STAGES) - length * first.slope[k]);
      worst = Math.max(worst, defect / allowed);
      if (equation.timeResolution === 0 || !(worst <= 1)) continue;
      if (!isProbed) {
        for (let j = 0; j < start.length; j++) point[j] = start[j] + PROBE * meanSlope(curve, PROBE, j * STAGES);
        equation.linearise(from + PROBE * length, point, probe);
        isProbed = true;
      }
      const inner = PROBE_WEIGHT * Math.abs(slopeAt(curve, PROBE, k * STAGES) - length * probe.slope[k]);
      worst = Math.max(worst, inner / allowed);
    }
    return worst;
  }

  /** Solves `(I - h·A⊗J)·correction = h·A·slopes - rises`, and leaves the corrections in the last column. */
  private solveForCorrections(length: number): void {
    const { system, rises, stages } = this;
    const { size } = this.equation;
    const width = rises.length + 1;
    if (this.sweeps?.solve(length, this.start, rises)) {
      return this.sweeps.corrections.forEach((correction, at) => (system[(at + 1) * width - 1] = correction));
    }
    for (let at = 0; at < rises.length; at++) system[(at + 1) * width - 1] = -rises[at];
    for (let node = 0; node < STAGES; node++) {
      const { slope, jacobian } = stages[node];
      for (let k = 0; k < size; k++) {
        const top = k * STAGES * width;
        const rise = length * slope[k];
        for (let i = 0; i < STAGES; i++) system[top + (i + 1) * width - 1] += INTEGRATION[i * STAGES + node] * rise;
        for (let j = 0; j < size; j++) {
          const column = top + j * STAGES + node;
          const change = -length * jacobian[k * size + j];
          for (let i = 0; i < STAGES; i++) system[column + i * width] = INTEGRATION[i * STAGES + node] * change;
        }
      }
    }
    for (let at = 0; at < rises.length; at++) system[at * width + at] += 1;
    solveInPlace(system, rises.length);
  }

  /** Applies the corrections, and tells whether they were the last needed, from what the tangents can have missed. */
  private correct(length: number): boolean {
    const { start, rises, system, point: missed } = this;
    const width = rises.length + 1;
    for (let k = 0; k < start.length; k++) missed[k] = 0;
    for (let i = 0; i < STAGES; i++) {
      const reach = length / (1 + length * Math.max(0, -this.growths[i]));
      let share = 0;
      for (let k = 0, at = i; k < start.length; k++, at += STAGES) {
        const before = start[k] + rises[at];
        const correction = system[(at + 1) * width - 1];
        rises[at] += correction;
        if (Math.abs(correction) <= reach * this.noise[k] + SMALLEST_ERROR) system[(at + 1) * width - 1] = 0;
        else share = Math.max(share, Math.abs(correction) / Math.min(Math.abs(before), Math.abs(before + correction)));
      }
      for (let k = 0, at = i; k < start.length; k++, at += STAGES) {
        const bound = reach * this.stages[i].curvature[k] * share * share;
        missed[k] = Math.max(
          missed[k],
          share < 1 / 2 && bound < Infinity ? bound : Math.abs(system[(at + 1) * width - 1]),
        );
      }
    }
    for (let k = 0; k < start.length; k++) {
      const top = Math.max(Math.abs(start[k]), Math.abs(start[k] + rises[(k + 1) * STAGES - 1]));
      if (!(missed[k] <= STAGE_ERROR * top)) return false;
    }
    return true;
  }
}
