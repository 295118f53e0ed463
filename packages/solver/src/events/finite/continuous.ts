import { justBefore, type Vector } from '@conelq/model';
import { type Equation, lastAtMost, type Linearisation, ROUNDING, stateAt, type Step } from '@conelq/numerics';
import { StepControl, type StepFailure, Stepper } from '@conelq/numerics';
import { outOfRange, stuck } from '../../riccati/integrator.ts';
import { refusePole } from '../../riccati/poles.ts';
import { longestStep, type Stretch, stretchesOf, within } from '../../time/stretches.ts';
import { SUSPECT_STEP } from '../../tolerances.ts';
import { NotConvex } from '../gain/best-gain.ts';
import { type Loop, objective } from '../gain/loop.ts';
import type { FinitePolicy, LoopFinders } from '../policy.ts';
import { converted, eachBranch, type EventSystem, regimeOf } from '../system.ts';
import { LAST_STEP, NEARLY_SINGULAR, STEP_ERROR } from '../tolerances.ts';
import { requireRange } from './discrete.ts';
import { definitenessLost, unboundedBelow } from './failures.ts';

/** `dG/dτ = φ(G)` in the time to go from the end of a stretch. The best gains' flows are its Jacobian. */
class CoupledRiccati implements Equation {
  readonly size: number;
  readonly positive: boolean;
  /** φ has kinks even with constant data, where an active set or an event's side changes. */
  readonly timeResolution: number;
  stretch: Stretch;
  /** A branch on which Ω was not definite at some point that was tried. */
  lost?: number;
  private readonly finders: ((t: number, G: Vector) => Loop)[];

  constructor(system: EventSystem, finderOf: LoopFinders) {
    this.finders = eachBranch(system, finderOf);
    this.size = this.finders.length;
    this.positive = !system.indefinite;
    this.timeResolution = system.variation === 'continuous' ? ROUNDING * system.horizon : Number.MIN_VALUE;
    this.stretch = { start: 0, end: system.horizon };
  }

  linearise(tau: number, G: Vector, out: Linearisation): void {
    const loops = G.every(Number.isFinite) ? this.loopsAt(tau, G) : undefined;
    // A slope that is no number makes the stepper try a shorter step.
    if (!loops) out.slope.fill(NaN);
    loops?.forEach((loop, k) => {
      out.slope[k] = objective(loop, G);
      out.noise[k] = loop.costNoise + loop.flowNoise * Math.abs(G[k]);
      loop.flow.forEach((rate, j) => (out.jacobian[k * this.size + j] = rate));
    });
  }

  loopsAt(tau: number, G: Vector): Loop[] | undefined {
    try {
      return this.finders.map((find) => find(within(this.stretch, this.stretch.end - tau), G));
    } catch (error) {
      if (!(error instanceof NotConvex)) throw error;
      this.lost = error.branch;
      return undefined;
    }
  }
}

/** The steps back over one stretch from G at its end, and G at its start. */
function sweep(system: EventSystem, stepper: Stepper, equation: CoupledRiccati, G: Vector): [Step[], Vector] {
  const { stretch } = equation;
  const { start, end } = stretch;
  const failure: StepFailure = (reason, tau) => {
    const lowest = Math.min(...control.y);
    const lowered = control.y.map((value) => value - NEARLY_SINGULAR * Math.abs(value));
    if (system.indefinite) equation.loopsAt(tau, lowered);
    if (equation.lost !== undefined) return definitenessLost(system, equation.lost, end - tau);
    if (lowest < 0) return unboundedBelow(system, control.y.indexOf(lowest), end - tau);
    return reason === 'overflow' ? outOfRange('above', end - tau) : stuck(reason, end - tau);
  };
  const control: StepControl = new StepControl(stepper, G, STEP_ERROR, failure);
  const longest = longestStep(system, system.size);
  const steps: Step[] = [];
  while (control.t < end - start) {
    equation.lost = undefined;
    const step = control.propose(Math.min(end - start, control.t + longest));
    if (equation.lost !== undefined && step.length < LAST_STEP * step.to) throw failure('abrupt', step.to);
    if (step.length < SUSPECT_STEP * end) {
      for (const regime of system.regimes)
        refusePole({ ...regime, horizon: system.horizon }, within(stretch, end - step.to));
    }
    control.accept(step);
    requireRange(step.start, control.y, end - step.to);
    steps.push(step);
  }
  return [steps, control.y];
}

/** `-dG/dt = φ(t, G)` for all branches together, from the horizon back and afresh from each break. */
export function integrate(system: EventSystem, finderOf: LoopFinders): FinitePolicy {
  const { horizon, regimes, indefinite } = system;
  const equation = new CoupledRiccati(system, finderOf);
  const stepper = new Stepper(equation);
  const spans: { start: number; end: number; step: Step }[] = [];
  let G: Vector = eachBranch(system, (branch) => regimes[regimeOf(branch)].qT);
  for (const stretch of stretchesOf(system).reverse()) {
    equation.stretch = stretch;
    const [steps, earlier] = sweep(system, stepper, equation, G);
    const { start, end } = stretch;
    for (const step of steps) spans.push({ start: step === steps.at(-1) ? start : end - step.to, end, step });
    G = earlier;
  }
  const starts = spans.reverse().map(({ start }) => start);
  // Every branch asks for the same time in turn.
  const valuesAt = converted(
    (t) => t,
    (t): Vector => {
      const { end, step } = spans[t === horizon ? spans.length - 1 : lastAtMost(starts, t)];
      return step.start.map((_, k) => Math.max(indefinite ? -Infinity : 0, stateAt(step, end - t, k)));
    },
  );
  const last = justBefore(horizon);
  const inner = (start: number, k: number): number[] => [start, (start + (starts[k + 1] ?? horizon)) / 2];
  return {
    system,
    knots: [...starts.flatMap(inner), ...system.breaks.map(justBefore), last].sort((a, b) => a - b),
    G: valuesAt,
    follow(branch) {
      const find = finderOf(branch);
      return (t) => find(Math.min(t, last), valuesAt(t));
    },
  };
}
