import type { Vector } from '@conelq/model';
import type { TerminalWealth } from '@conelq/portfolio';
import erfc from '@stdlib/math-base-special-erfc';
import erfcinv from '@stdlib/math-base-special-erfcinv';
import { dot, quadratic } from '../kernels/vectors.ts';
import type { Equation } from '../riccati/equation.ts';
import { type Rates, rates, requirePolicy } from '../riccati/hamiltonian.ts';
import { backwardPath, linear, plainRates } from '../riccati/integrate.ts';
import { CANCELLATION_FLOOR } from '../run/tolerances.ts';
import type { Savings } from './savings.ts';

const TAIL = 0.05;

/** What the policy `u = |z|·K(t)` does to z, which is a geometric Brownian motion under it. */
export interface Exposure {
  /** `-s∫b'K` from 0 to t: the rate at which the expected gap to λ closes, summed. */
  closing(t: number): number;
  /** `∫K'ΣK` from 0 to t: the variance of log|z|. */
  variance(t: number): number;
  /** `E∫u'Ru dt` per z(0)². */
  penalty(): number;
}

export function exposureOf(equation: Equation, sign: number, gain: (t: number) => Vector): Exposure {
  requirePolicy(equation);
  const known = new Map<number, Vector>();
  const K = (t: number): Vector => known.get(t) ?? (known.set(t, gain(t)).get(t) as Vector);
  const path = (ratesAt: (t: number) => Rates): ((t: number) => number) => {
    const integral = backwardPath(equation, linear(ratesAt), 0);
    return (t) => integral(t).y;
  };
  const sinceStart = (rate: (t: number) => number): ((t: number) => number) => {
    const toHorizon = path((t) => plainRates(0, rate(t)));
    return (t) => toHorizon(0) - toHorizon(t);
  };
  const penalty = path((t) => rates(equation.at(t), sign, K(t)));
  return {
    closing: sinceStart((t) => -sign * dot(equation.at(t).lean, K(t))),
    variance: sinceStart((t) => quadratic(equation.at(t).DD, K(t))),
    penalty: () => penalty(0),
  };
}

/** The mean and deviation of wealth at time t under the policy that steers towards λ. */
export function momentsAt(
  t: number,
  lambda: number,
  savings: Savings,
  exposure: Exposure,
): { mean: number; std: number } {
  const start = (lambda - savings.riskFreeWealth) * savings.discount(t);
  const [closing, v] = [exposure.closing(t), exposure.variance(t)];
  return {
    mean: savings.safeWealth(t, savings.riskFreeWealth) - start * Math.expm1(-closing),
    std: Math.abs(start) * Math.exp(v / 2 - closing) * Math.sqrt(-Math.expm1(-v)),
  };
}

export function expectedPenalty(lambda: number, savings: Savings, exposure: Exposure): number {
  return ((lambda - savings.riskFreeWealth) * savings.discount(0)) ** 2 * exposure.penalty();
}

/** The chance that a standard normal is above z. */
function above(z: number): number {
  return erfc(z / Math.SQRT2) / 2;
}

/**
 * The figures of `x(T) = λ - gap·exp(√v·Z - v/2)`, where gap is `λ - E[x(T)]`. The chance of missing the target is
 * taken at the mean, which another check compares with the target: `λ - target` can be lost to rounding.
 */
export function terminalLaw(horizon: number, lambda: number, savings: Savings, exposure: Exposure): TerminalWealth {
  const { mean, std } = momentsAt(horizon, lambda, savings, exposure);
  const gap = (lambda - savings.riskFreeWealth) * Math.exp(-exposure.closing(horizon));
  const spread = Math.sqrt(exposure.variance(horizon));
  const z = Math.SQRT2 * erfcinv(2 * TAIL);
  const wealthAt = (Z: number): number => mean - gap * Math.expm1(spread * (Z - spread / 2));
  const below = (level: number): number =>
    level >= lambda ? 1 : above(Math.log((lambda - level) / gap) / spread + spread / 2);
  return {
    mean,
    std,
    median: wealthAt(0),
    p05: wealthAt(z),
    p95: wealthAt(-z),
    expectedShortfall05: mean - gap * (above(z - spread) / TAIL - 1),
    probabilityBelowTarget: above(spread / 2),
    probabilityOfLoss: below(savings.paidIn),
    probabilityBelowZero: below(0),
  };
}

/** The figures of terminal wealth, in the order of `solve`. */
export const TERMINAL_FIGURES = [
  'mean',
  'std',
  'median',
  'p05',
  'p95',
  'expectedShortfall05',
  'probabilityBelowTarget',
  'probabilityOfLoss',
  'probabilityBelowZero',
] as const satisfies readonly (keyof TerminalWealth)[];

/**
 * The size against which an error in a figure is judged: 1 for a chance, itself for a deviation, else the money at
 * stake.
 */
export function figureSize(name: keyof TerminalWealth, value: number, money: number): number {
  if (name.startsWith('probability')) return 1;
  return Math.max(Math.abs(value), name === 'std' ? CANCELLATION_FLOOR * money : money);
}
