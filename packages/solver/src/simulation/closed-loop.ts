import type { LqProblem } from '@conelq/model';
import { growthRate } from '../riccati/branch-problem.ts';
import type { BranchLaw } from '../solution/control-law.ts';
import { integralOver, type OfTime } from '../time/integral.ts';

/** Over one step x is multiplied by `exp(drift + deviation·Z)`, and the expected running cost is `weight·x²`. */
export interface Step {
  readonly drift: number;
  readonly deviation: number;
  readonly weight: number;
}

/** The geometric Brownian motion that the state follows under the optimal control. */
export interface ClosedLoop {
  /** How much x² changes over the whole time, by drift and by chance: `∫(|N| + variance)dt`. */
  readonly change: number;
  /** `∫N dt` up to t, the logarithm of the growth of E[x²]. */
  readonly growth: OfTime;
  step(from: number, to: number): Step;
}

export function closedLoop({ breaks, variation }: LqProblem, branch: BranchLaw, end: number): ClosedLoop {
  const growth = branch.integral(growthRate);
  const variance = branch.integral((rates) => rates.variance);
  return {
    change: branch.integral((rates) => Math.abs(growthRate(rates)) + rates.variance)(end),
    growth,
    step(from, to) {
      const before = growth(from);
      const spread = Math.max(variance(to) - variance(from), 0);
      // The weight comes from the cost's own rate and not from G, so the simulated cost is a check on G.
      const knots = [from, ...breaks.filter((t) => t > from && t < to), to];
      const weight = integralOver(
        (t) => branch.rates(t).cost * Math.exp(growth(t) - before),
        knots,
        variation === 'continuous',
      )(to);
      // E[x²] grows by exp(2·drift + 2·spread).
      return { drift: (growth(to) - before) / 2 - spread, deviation: Math.sqrt(spread), weight };
    },
  };
}
