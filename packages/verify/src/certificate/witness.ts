// All that a certificate rests on. The search may offer any point; only what these functions accept is reported.
import { type Budget, type Elimination, eliminateDefinite } from './elimination.ts';
import type { ExactBranch, Inequality, Quadratic } from './exact-problem.ts';
import { dot, type Fraction, overCommonDenominator, ratio, sign } from './fractions.ts';

/**
 * A gain `K = u/x` and multipliers `ν = β/x`, given as a control and its multipliers at a state x > 0. With their
 * common denominator as the state, every fraction below has a power of two under it and is quick to reduce.
 */
export interface Witness {
  readonly x: Fraction;
  readonly u: readonly Fraction[];
  /** One for each inequality. */
  readonly beta: readonly Fraction[];
}

/** A quadratic's P and p times `denominator`, and P's elimination; nothing unless P is positive definite. */
export function definiteForm(
  { P, p }: Quadratic,
  budget: Budget,
): { elimination: Elimination; p: bigint[]; denominator: bigint } | undefined {
  const n = p.length;
  const { numerators, denominator } = overCommonDenominator([...P.flat(), ...p]);
  const elimination = eliminateDefinite(
    P.map((_, i) => numerators.slice(i * n, (i + 1) * n)),
    budget,
  );
  return elimination && { elimination, p: numerators.slice(n * n), denominator };
}

/** The quadratic's value at K, times x². */
export function scaledValue({ P, p, constant }: Quadratic, { x, u }: Witness): Fraction {
  const halfway = P.map((row, i) => dot(row, u).add(p[i].mul(x).mul(2n)));
  return dot(u, halfway).add(constant.mul(x).mul(x));
}

/** `c(K)/(-N(K))`, if K satisfies every row exactly and N(K) < 0. That is the cost of a policy, so G* is no larger. */
export function costOfGain({ growth, cost, rows }: ExactBranch, witness: Witness): Fraction | undefined {
  const { x, u } = witness;
  const allowed = sign(x) > 0 && rows.every(({ normal, limit }) => dot(normal, u).compare(limit.mul(x)) <= 0);
  const N = scaledValue(growth, witness);
  return allowed && sign(N) < 0 ? scaledValue(cost, witness).div(N.neg()) : undefined;
}

/**
 * A number that the quadratic is not below on any allowed gain, by weak duality: `constant - v'P⁻¹v - ν'd` with
 * `v = p + H'ν/2`. It needs P ≻ 0 and ν ≥ 0, and `PK = -v`, which gives `v'P⁻¹v = K'PK` without an inverse.
 */
export function dualBound(
  quadratic: Quadratic,
  rows: readonly Inequality[],
  { x, u, beta }: Witness,
  budget: Budget,
): Fraction | undefined {
  if (sign(x) <= 0 || beta.some((multiplier) => sign(multiplier) < 0)) return undefined;
  const Pu = quadratic.P.map((row) => dot(row, u));
  const stationary = Pu.every((entry, i) => {
    const column = rows.map(({ normal }) => normal[i]);
    return sign(entry.add(quadratic.p[i].mul(x)).add(dot(beta, column).mul(ratio(1n, 2n)))) === 0;
  });
  if (!stationary || !definiteForm(quadratic, budget)) return undefined;
  const limits = rows.map(({ limit }) => limit);
  return quadratic.constant.sub(dot(u, Pu).add(dot(beta, limits).mul(x)).div(x.mul(x)));
}
