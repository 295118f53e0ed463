import {
  justBefore,
  type LqData,
  type LqProblem,
  type Matrix,
  type PortfolioData,
  type PortfolioProblem,
  type Row,
  type Timeline,
  type Vector,
} from '@conelq/model';
import { memoised } from '../kernels/memo.ts';
import { dot, dotSize, zeros } from '../kernels/vectors.ts';
import { type DenseRow, denseRows } from '../qp/programme.ts';

export const BRANCHES = ['positive', 'negative'] as const;
export type Branch = (typeof BRANCHES)[number];
export const SIGN = { positive: 1, negative: -1 } as const;

/** The data at one time, as `N(K) = base + 2s·lean'K + K'(DD')K` and `c(K) = K'RK + 2s·S'K + q` need it. */
export interface Terms {
  /** The drift of the state is `Ax + B'u`. */
  readonly A: number;
  readonly B: Vector;
  /** `2A + C'C`. */
  readonly base: number;
  /** `DC + B`. */
  readonly lean: Vector;
  /** The size of the terms of `base`, and the largest among those of `lean`. */
  readonly sizes: { readonly base: number; readonly lean: number };
  readonly DD: Matrix;
  readonly R: Matrix;
  readonly S: Vector;
  readonly q: number;
  /** R and S are zero, so that the best gain does not depend on G. */
  readonly freeControl: boolean;
  readonly rows: readonly DenseRow[];
}

/** `-dG/dt = φ(t, G)`, `G(T) = qT`, from a problem's own data. The horizon of `φ(G) = 0` is Infinity. */
export interface Equation extends Timeline<Terms> {
  readonly size: number;
  readonly horizon: number;
  readonly qT: number;
}

const gram = memoised((D: Matrix): Matrix => D.map((a) => D.map((b) => dot(a, b))));
const isZero = memoised((M: Matrix): boolean => M.every((row) => row.every((entry) => entry === 0)));

function timeline<Data extends { rows: readonly Row[] }>(
  problem: Timeline<Data>,
  size: number,
  convert: (data: Data) => Omit<Terms, 'rows'>,
): Timeline<Terms> & { size: number } {
  const dense = memoised((rows: readonly Row[]) => denseRows(rows, size));
  const terms = memoised((data: Data): Terms => ({ ...convert(data), rows: dense(data.rows) }));
  const { variation, sampled, breaks, constraints } = problem;
  return { size, variation, sampled, breaks, constraints, at: (t) => terms(problem.at(t)) };
}

export function lqTerms({ A, B, C, D, R, S, q }: LqData): Omit<Terms, 'rows'> {
  const leanSize = B.reduce((most, entry, i) => Math.max(most, Math.abs(entry) + dotSize(D[i], C)), 0);
  return {
    A,
    B,
    base: 2 * A + dot(C, C),
    lean: B.map((entry, i) => entry + dot(D[i], C)),
    sizes: { base: 2 * Math.abs(A) + dot(C, C), lean: leanSize },
    DD: gram(D),
    R,
    S,
    q,
    freeControl: isZero(R) && S.every((entry) => entry === 0),
  };
}

function marketTerms({ rate, drift, covariance, penalty }: PortfolioData): Omit<Terms, 'rows'> {
  const leanSize = drift.reduce((most, entry) => Math.max(most, Math.abs(entry) + Math.abs(rate)), 0);
  const premiums = drift.map((entry) => entry - rate);
  return {
    A: rate,
    B: premiums,
    base: 2 * rate,
    lean: premiums,
    sizes: { base: 2 * Math.abs(rate), lean: leanSize },
    DD: covariance,
    R: penalty,
    S: zeros(drift.length),
    q: 0,
    freeControl: isZero(penalty),
  };
}

export function lqEquation(problem: LqProblem): Equation {
  const horizon = typeof problem.horizon === 'number' ? problem.horizon : Infinity;
  return { ...timeline(problem, problem.controls.length, lqTerms), horizon, qT: problem.qT };
}

/** The equation of the shifted wealth z: `A = r`, `B = b`, `DD' = Σ`, `qT = 1`, and no C, S or q. */
export function marketEquation(problem: PortfolioProblem): Equation {
  return { ...timeline(problem, problem.assets.length, marketTerms), horizon: problem.horizon, qT: 1 };
}

/** The classical Riccati equation of the same data. */
export function withoutConstraints(equation: Equation): Equation {
  const free = memoised((terms: Terms): Terms => ({ ...terms, rows: [] }));
  return { ...equation, constraints: [], at: (t) => free(equation.at(t)) };
}

/** The stretches of `[from, to]` between breaks, in order. */
export function pieces({ breaks }: Pick<Equation, 'breaks'>, from: number, to: number): [number, number][] {
  const edges = [from, ...breaks.filter((t) => t > from && t < to), to];
  return from < to ? edges.slice(1).map((end, i) => [edges[i], end]) : [];
}

/** The time at which to read the data for `t` in a stretch that ends at `end`, where the data may jump. */
export function inside(t: number, end: number): number {
  return Math.min(t, justBefore(end));
}
