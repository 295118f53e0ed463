import { filled } from './equation.ts';
import { stateAt, type Step } from './radau.ts';
import { SMALLEST_STATE, type Stepper } from './stepper.ts';

export const MOST_STEPS = 200_000;
const LARGEST_SLOPE = 1e306;
const SAFETY = 0.85;
const MOST_GROWTH = 6;
const MOST_SHRINKING = 0.2;
/** How many e-foldings the first step tries to span. */
const FIRST_FOLDINGS = 0.3;

/** The caller's error for a slope out of range, a step too short to take, or more than `MOST_STEPS` steps. */
export type StepFailure = (reason: 'overflow' | 'abrupt' | 'endless', t: number) => Error;

/** Follows a solution from y at t = 0, choosing the length of each step so that it meets a relative tolerance. */
export class StepControl {
  t = 0;
  private length = Infinity;
  private last?: Step;
  private steps = 0;

  constructor(
    private readonly stepper: Stepper,
    /** The state at t. Steps keep it, so replace it and never change it in place. */
    public y: readonly number[],
    private readonly tolerance: number,
    private readonly failure: StepFailure,
  ) {}

  /** The next step that meets the tolerance and ends at `until` or before. Pass it, whole or cut, to `accept`. */
  propose(until: number): Step {
    const { t, y, stepper, last } = this;
    const longest = stepper.begin(t, y);
    for (const slope of stepper.first.slope) if (!(Math.abs(slope) <= LARGEST_SLOPE)) throw this.failure('overflow', t);
    let wanted = Math.min(last ? this.length : FIRST_FOLDINGS / this.pace(), longest);
    for (let rejections = 0; ; rejections++) {
      const to = Math.min(t + wanted, until);
      const length = to - t;
      if (!(length > 0)) throw this.failure('abrupt', t);
      const step = stepper.stepTo(to, last);
      const error = step ? stepper.errorOf(step, this.tolerance) : Infinity;
      const factor = SAFETY * error ** (-1 / stepper.order);
      if (step && error <= 1) {
        const next = length * Math.min(factor, rejections > 0 ? 1 : MOST_GROWTH);
        this.length = to === until && factor > 1 && wanted < Infinity ? Math.max(wanted, next) : next;
        return step;
      }
      wanted = length * Math.min(Math.max(factor || 0, MOST_SHRINKING), rejections > 0 ? 1 / 2 : 1);
      if (t + wanted === to) wanted /= 2;
    }
  }

  accept(step: Step): void {
    if (++this.steps > MOST_STEPS) throw this.failure('endless', this.t);
    const y = filled(this.y.length, NaN);
    for (let k = 0; k < y.length; k++) {
      y[k] = Math.max(this.stepper.equation.positive ? 0 : -Infinity, stateAt(step, step.to, k));
    }
    this.y = y;
    this.t = step.to;
    this.last = step;
  }

  /** The fastest rate at which a component, or a disturbance of it, changes relative to itself. */
  private pace(): number {
    const { slope, jacobian } = this.stepper.first;
    return this.y.reduce((most, value, k, { length }) => {
      const own = Math.abs(value) > SMALLEST_STATE ? Math.abs(slope[k] / value) : 0;
      return Math.max(most, Math.abs(jacobian[k * length + k]) + own);
    }, 0);
  }
}
