import { growthRate, type Rates, type Sign } from '../riccati/branch-problem.ts';
import type { LqSolution } from '../solution.ts';
import { branchOf, closedLoopRates } from '../solve-lq.ts';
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

export function closedLoop(solution: LqSolution, sign: Sign, end: number): ClosedLoop {
  const ratesAt = (t: number): Rates => closedLoopRates(solution, sign, t);
  const accumulate = (rate: (rates: Rates) => number): OfTime =>
    solution.horizon === 'infinite' ? (t) => rate(ratesAt(t)) * t : branchOf(solution, sign).integral(rate);
  const growth = accumulate(growthRate);
  const variance = accumulate((rates) => rates.variance);
  return {
    change: accumulate((rates) => Math.abs(growthRate(rates)) + rates.variance)(end),
    growth,
    step(from, to) {
      const before = growth(from);
      const spread = Math.max(variance(to) - variance(from), 0);
      // The weight comes from the cost's own rate and not from G, so the simulated cost is a check on G.
      const knots = [from, ...solution.problem.breaks.filter((t) => t > from && t < to), to];
      const weight = integralOver(
        (t) => ratesAt(t).cost * Math.exp(growth(t) - before),
        knots,
        solution.problem.variation === 'continuous',
      )(to);
      // E[x²] grows by exp(2·drift + 2·spread).
      return { drift: (growth(to) - before) / 2 - spread, deviation: Math.sqrt(spread), weight };
    },
  };
}
