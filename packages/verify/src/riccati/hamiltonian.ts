import { count, type Vector } from '@conelq/model';
import { isDefinite, product } from '../kernels/matrices.ts';
import { cached, keepingLast, memoised } from '../kernels/memo.ts';
import { dot, dotSize, largest, plus, relative, scaled, withRidge } from '../kernels/vectors.ts';
import { minimise, type Minimum, MOST_FOR_QUADPROG } from '../qp/minimise.ts';
import { curvature, type Programme } from '../qp/programme.ts';
import { reach } from '../qp/rows.ts';
import { Inconclusive } from '../run/check.ts';
import type { Equation, Terms } from './equation.ts';

/** Arithmetic operations that one check may take: a few seconds. */
const WORK_ALLOWED = 2e9;
/** What a call costs however small the problem is. */
const OVERHEAD = 1e5;
/** Where N falls without bound, this share of its slope as a ridge picks a gain far enough down. */
const WITNESS_RIDGES = [1e-2, 1e-5, 1e-8, 1e-11];
const ROUNDING = 64 * Number.EPSILON;

/** The growth rate N(K) and running cost c(K) of a gain, each with the size of its terms. */
export interface Rates {
  readonly N: number;
  readonly c: number;
  readonly sizeOfN: number;
  readonly sizeOfC: number;
}

/** `constant + 2s·linear'K + K'MK`, and the size of its terms other than the constant. */
function form(constant: number, linear: Vector, M: Terms['R'], sign: number, K: Vector): [number, number] {
  const { value, size } = product(M, K);
  return [constant + 2 * sign * dot(linear, K) + dot(K, value), 2 * dotSize(linear, K) + dotSize(K, size)];
}

export function rates(terms: Terms, sign: number, K: Vector): Rates {
  const [N, sizeOfN] = form(terms.base, terms.lean, terms.DD, sign, K);
  const [c, sizeOfC] = terms.freeControl ? [terms.q, 0] : form(terms.q, terms.S, terms.R, sign, K);
  return { N, c, sizeOfN: sizeOfN + terms.sizes.base, sizeOfC: sizeOfC + terms.q };
}

/** The paper's P(α): minimise `u'Ωu + 2αω'u` over `Hu ≤ d|α|`, with `Ω = G·DD' + R` and `ω = G(DC + B) + S`. */
export function programmeAt(terms: Terms, G: number, alpha: number): Programme {
  const stretch = Math.abs(alpha);
  return {
    P: terms.R.map((row, i) => plus(row, terms.DD[i], G)),
    c: scaled(plus(terms.S, terms.lean, G), alpha),
    rows: stretch === 1 ? terms.rows : terms.rows.map((row) => ({ ...row, limit: row.limit * stretch })),
  };
}

/** The gain that attains `φ(G) = min G·N(K) + c(K)` on one branch, by quadprog. A negative G is read as zero. */
export function bestGains(sign: number): (terms: Terms, G: number) => Vector {
  let last: Minimum | undefined;
  const solved = (terms: Terms, G: number): Vector => (last = minimise(programmeAt(terms, G, sign), last)).x;
  const whateverG = keepingLast((terms: Terms) => solved(terms, 1));
  return (terms, G) => (terms.freeControl ? whateverG(terms) : solved(terms, Math.max(G, 0)));
}

/** φ(G) on one branch, and the size of its terms. */
export function phi(terms: Terms, sign: number, G: number): { value: number; size: number } {
  const { N, c, sizeOfN, sizeOfC } = rates(terms, sign, gainsFor(terms)(sign)(terms, G));
  return { value: G * N + c, size: G * sizeOfN + sizeOfC };
}

const gainsFor = memoised<Terms, (sign: number) => ReturnType<typeof bestGains>>(() => cached(bestGains));

/** A gain whose growth rate is negative beyond rounding, sought with ever less of a ridge. */
function ridgedStabiliser(terms: Terms, sign: number, programme: Programme): Vector | undefined {
  for (const share of WITNESS_RIDGES) {
    const { x } = minimise({ ...programme, P: withRidge(terms.DD, share * largest(terms.lean)) });
    const { N, sizeOfN } = rates(terms, sign, x);
    if (N < -ROUNDING * sizeOfN) return x;
  }
  return undefined;
}

/**
 * An allowed gain with the least growth rate, or with a negative one. With a singular DD' there may be no least, and
 * rounding would then pass a huge gain off as the minimiser, so a negative rate is looked for first.
 */
export function steadiestGain(terms: Terms, sign: number): Vector {
  const programme = { P: terms.DD, c: scaled(terms.lean, sign), rows: terms.rows };
  return (isDefinite(terms.DD) ? undefined : ridgedStabiliser(terms, sign, programme)) ?? minimise(programme).x;
}

export const steadiestOf = memoised((terms: Terms) => cached((sign: number) => steadiestGain(terms, sign)));

/** The least size against which a growth rate is judged: a gain of zero is known only to the rounding of others. */
export function leastSizeOfN({ DD, R, S, rows }: Pick<Terms, 'DD' | 'R' | 'S' | 'rows'>): number {
  const sizeOfK = Math.max(relative(largest(S), curvature(R)), reach(rows));
  return Number.EPSILON * curvature(DD) * sizeOfK ** 2;
}

/** How many dense QPs of the equation's size one second opinion can afford. */
export function affordableSolves({ size, constraints }: Equation): number {
  if (size > MOST_FOR_QUADPROG) return 0;
  return Math.floor(WORK_ALLOWED / (OVERHEAD + size ** 2 * (size + constraints.length)));
}

function tooLarge({ size, constraints, breaks }: Equation): Inconclusive {
  const counts = { control: size, constraint: constraints.length, 'schedule break': breaks.length };
  const parts = Object.entries(counts).flatMap(([name, amount]) => (amount > 0 ? count(amount, name) : []));
  return new Inconclusive(`This second opinion would take too long at this size (${parts.join(', ')}).`);
}

/** Gives up at once on a check that needs about `solves` QPs, if that is too many. */
export function requireSolves(equation: Equation, solves: number): void {
  if (solves > affordableSolves(equation)) throw tooLarge(equation);
}

/** The same for `bestGains` along a path through time, which needs one QP a piece where the gain is constant. */
export function requirePath(equation: Equation, solves: number, stretches: number): void {
  const constantGain = equation.variation !== 'continuous' && equation.at(0).freeControl;
  requireSolves(equation, constantGain ? stretches : solves + 12 * stretches);
}

/** The same for following a given policy through the horizon, which costs products of a matrix and a vector. */
export function requirePolicy(equation: Equation): void {
  const evaluations = 500 + 5 * equation.breaks.length;
  if (evaluations * (OVERHEAD + 40 * equation.size ** 2) > WORK_ALLOWED) throw tooLarge(equation);
}
