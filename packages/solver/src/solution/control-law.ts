import { ConelqError, fieldError, requireNumber, short, unexpected } from '@conelq/model';
import { normalQuantile } from '@conelq/numerics';
import { signOf } from './branches.ts';
import type { Rates, Sign } from '../riccati/branch-problem.ts';
import type { OfTime } from '../time/integral.ts';
import type { ControlLaw, StateDistribution } from './types.ts';

/** What a control law needs of one branch. */
export interface BranchLaw {
  G(t: number): number;
  /** A new array. */
  K(t: number): number[];
  /** The rates under the optimal gain. */
  rates(t: number): Rates;
  /** `t ↦ ∫₀ᵗ rate`. */
  integral(rate: (rates: Rates) => number): OfTime;
}

/** What differs between the families, for the steps after solving. It hangs on a solution, outside its public type. */
export interface Internals {
  readonly branch: (sign: Sign) => BranchLaw;
  /** When a simulation from x0 ends, given its option `time`. */
  readonly simulatedUntil: (x0: number, time: number | undefined) => number;
  /** The share of the expected cost that is paid by then, given the logarithm of the growth of E[x²]. */
  readonly costShare: (growth: number) => number;
}

type Shared = Pick<ControlLaw, 'control' | 'costToGo' | 'stateAt'> & { readonly internals: Internals };

/** Throws for a copy of a solution, which lacks them. */
export function internalsOf(solution: ControlLaw): Internals {
  const { internals } = solution as Partial<Shared>;
  if (!internals) throw unexpected('solution', 'the object that solve returned, not a copy of it', solution);
  return internals;
}

/** The members that the solutions of every family share. */
export function controlLaw(problemX0: number | undefined, internals: Internals): Shared {
  const branchAt = (x: number, field = 'x'): BranchLaw => internals.branch(signOf(requireNumber(field, x)));
  const integrals: Partial<Record<Sign, { drift: OfTime; variance: OfTime }>> = {};
  return {
    internals,
    control(t, x) {
      const u = branchAt(x).K(t);
      for (let j = 0; j < u.length; j++) u[j] = inRange(Math.abs(x) * u[j] + 0, 'The control', x);
      return u;
    },
    costToGo: (t, x) => quadraticCost(branchAt(x).G(t), x),
    stateAt(t, x0 = problemX0) {
      if (x0 === undefined)
        throw fieldError('MISSING_FIELD', 'x0', 'is missing: give it in the problem or to stateAt.');
      const branch = branchAt(x0, 'x0');
      const { drift, variance } = (integrals[signOf(x0)] ??= {
        drift: branch.integral((rates) => rates.A + rates.controlDrift),
        variance: branch.integral((rates) => rates.variance),
      });
      return lognormal(x0, drift(t), Math.max(0, variance(t)));
    },
  };
}

/** `G·x²`. */
export function quadraticCost(G: number, x: number): number {
  return inRange(G * x * x, 'The cost', x);
}

/** The law of `x0·exp(drift - variance/2 + √variance·Z)`, worked in logarithms so that only a result can overflow. */
function lognormal(x0: number, drift: number, variance: number): StateDistribution {
  const logMean = Math.log(Math.abs(x0)) + drift;
  const exp = (exponent: number, what: string): number => inRange(Math.exp(exponent), what, x0);
  const grown = (exponent: number, what: string): number =>
    exponent === 0 ? x0 : signOf(x0) * exp(Math.log(Math.abs(x0)) + exponent, what) + 0;
  return {
    mean: grown(drift, 'The mean of the state'),
    secondMoment:
      drift === 0 && variance === 0
        ? quadraticCost(1, x0)
        : exp(2 * logMean + variance, 'The second moment of the state'),
    std: exp(logMean + (variance + Math.log(-Math.expm1(-variance))) / 2, 'The spread of the state'),
    quantile(probability) {
      requireNumber('probability', probability, 'between 0 and 1, both excluded', (p) => p > 0 && p < 1);
      const score = signOf(x0) * normalQuantile(probability);
      return grown(drift - variance / 2 + Math.sqrt(variance) * score, 'The quantile');
    },
  };
}

/** Returns `value` if it is finite. */
export function inRange(value: number, what: string, x: number): number {
  if (Number.isFinite(value)) return value;
  throw new ConelqError('OVERFLOW', `${what} overflows from the state ${short(x)}. Measure the state in larger units.`);
}
