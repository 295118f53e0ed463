import type { Frontier } from './frontier.ts';
import { generatorOf, type Lattice, type Motions, step, terminalValue } from './lattice.ts';

/** The policy for a step is chosen from the later value, and then once more from the value that this gives. */
const PASSES = 2;

/** The least `E[(λ - y(T))²]` from today, and the policy that has it at each time. */
export interface Optimum {
  readonly value: number;
  readonly policy: readonly Motions[];
}

/** At each level, the efficient mix whose tolerance for risk is `-V'/(own·V'')`. */
function bestMotions({ lambda, gaps }: Lattice, frontier: Frontier, value: Float64Array, pending: number): Motions {
  const [drift, variance] = [new Float64Array(gaps.length), new Float64Array(gaps.length)];
  for (let i = 1; i < gaps.length - 1; i++) {
    const own = lambda - gaps[i] - pending;
    if (own <= 0) continue;
    const [under, over] = [gaps[i - 1] - gaps[i], gaps[i] - gaps[i + 1]];
    const [left, right] = [(value[i] - value[i - 1]) / under, (value[i + 1] - value[i]) / over];
    // √V is convex and vanishes at λ, which bounds the ratio by the gap.
    const budget = right > left ? -(left * over + right * under) / (2 * (right - left)) : gaps[i];
    const mix = frontier.at(Math.max(0, Math.min(budget, gaps[i])) / own);
    drift[i] = own * mix.drift;
    variance[i] = own * own * mix.variance;
  }
  return { drift, variance };
}

/** Solves the HJB equation of a capped plan. `pending(t)` is the part of y that is contributions still to come. */
export function optimumOn(lattice: Lattice, frontier: Frontier, pending: (t: number) => number): Optimum {
  const { times, start } = lattice;
  let value = terminalValue(lattice);
  const policy = [bestMotions(lattice, frontier, value, 0)];
  for (let k = times.length - 2; k >= 0; k--) {
    const [later, from, toCome] = [value, generatorOf(lattice, policy[0]), pending(times[k])];
    for (let pass = 0; pass < PASSES; pass++) {
      const to = generatorOf(lattice, bestMotions(lattice, frontier, value, toCome));
      value = step(later, from, to, times[k + 1] - times[k], false);
    }
    policy.unshift(bestMotions(lattice, frontier, value, toCome));
  }
  return { value: value[start], policy };
}
