import { ConelqError, count, short } from '@conelq/model';
import { type Equation, type Linearisation, MOST_STEPS, stateAt, type Step } from '@conelq/numerics';
import { StepControl, Stepper } from '@conelq/numerics';
import { LARGEST_G, SMALLEST_G } from '../tolerances.ts';
import { growthRate } from './branch-problem.ts';
import { type MeasuredRates, noiseOf } from '../gain/coefficients.ts';

/** The rates under the best gain, as a function of the time to go τ and of G. */
export type Field = (tau: number, G: number) => MeasuredRates;

/** G at a time to go within a step. */
export function valueAt(step: Step, tau: number): number {
  return Math.max(0, stateAt(step, tau, 0));
}

/** G has left the range that is followed. */
export class OutOfRange extends ConelqError {}

/** `dG/dτ = φ(τ, G)`. The best gain's `N·G + c` is the tangent to φ, and `G²|φ''| ≤ 2c` bounds what it misses. */
export class RiccatiEquation implements Equation {
  readonly size = 1;
  readonly positive = true;

  constructor(
    private readonly field: Field,
    readonly timeResolution: number,
  ) {}

  linearise(tau: number, y: readonly number[], out: Linearisation): void {
    const G = Math.max(0, y[0]);
    const rates = this.field(tau, G);
    out.jacobian[0] = growthRate(rates);
    out.slope[0] = out.jacobian[0] * y[0] + rates.cost;
    out.noise[0] = noiseOf(rates, G);
    out.curvature[0] = rates.cost;
  }
}

/** Follows G back from the time `end`, for as long as it stays in range. Its own time is the time to go. */
export class Integrator extends StepControl {
  constructor(
    equation: RiccatiEquation,
    G: number,
    private readonly end: number,
    tolerance: number,
  ) {
    super(new Stepper(equation), [G], tolerance, (reason, tau) =>
      reason === 'overflow' ? outOfRange('above', end - tau) : stuck(reason, end - tau),
    );
  }

  override accept(step: Step): void {
    const G = valueAt(step, step.to);
    if (!(G <= LARGEST_G)) throw outOfRange('above', this.end - this.t);
    if (G < SMALLEST_G && this.y[0] >= SMALLEST_G) throw outOfRange('below', this.end - this.t);
    super.accept(step);
  }
}

/** The error for a G that has left its range. */
export function outOfRange(side: 'above' | 'below', time: number): ConelqError {
  const what =
    side === 'above' ? `overflows: it or its slope passes ${LARGEST_G}` : `underflows: it falls below ${SMALLEST_G}`;
  const message = `The cost to go G ${what} near t = ${short(time)}, on the way back from the horizon.`;
  return new OutOfRange('OVERFLOW', `${message} Shorten the horizon or rescale the costs.`, { time });
}

/** The error for a G that the stepper cannot follow. */
export function stuck(reason: 'abrupt' | 'endless', time: number): ConelqError {
  const what =
    reason === 'abrupt' ? 'changes too abruptly to follow' : `still changes quickly after ${count(MOST_STEPS, 'step')}`;
  const remedy = 'Look there for a pole, noise or a fast oscillation in the data, or shorten the horizon.';
  return new ConelqError('NO_CONVERGENCE', `The cost to go G ${what} near t = ${short(time)}. ${remedy}`, { time });
}
