import {
  endOf,
  justBefore,
  type LqData,
  type LqProblem,
  type Matrix,
  type PortfolioData,
  type PortfolioProblem,
  type Problem,
  type Row,
  type Timeline,
  type Vector,
} from '@conelq/model';
import { statedConstraints, statedRows } from '../content/constraints.ts';
import { scan } from '../content/scan.ts';
import { contentOf, surveyOf } from '../content/stated.ts';
import { gram } from '../kernels/matrices.ts';
import { cached, keepingLast, memoised } from '../kernels/memo.ts';
import { dot, dotSize, lastAtMost, rising, zeros } from '../kernels/vectors.ts';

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
  /** `C'C`. */
  readonly noise: number;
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
  /** Built from the problem's content, and not taken from the solver's data. */
  readonly rows: readonly Row[];
}

/** `-dG/dt = φ(t, G)`, `G(T) = qT`, from a problem's own data. The horizon of `φ(G) = 0` is Infinity. */
export interface Equation extends Timeline<Terms> {
  readonly size: number;
  readonly horizon: number;
  readonly qT: number;
  /** The rising times at which an integral restarts: the breaks, and those from a scan of the data. */
  readonly knots: readonly number[];
}

/** The most times whose data is kept for other checks, and the most entries of a matrix over all of them. */
const MOST_KEPT = { times: 2_000, entries: 400_000 };

const isZero = memoised((M: Matrix): boolean => M.every((row) => row.every((entry) => entry === 0)));

function equationOf<Data extends object>(
  problem: Problem & Timeline<Data>,
  names: readonly string[],
  convert: (data: Data, rows: readonly Row[]) => Terms,
  qT: number,
): Equation {
  const [content, horizon] = [contentOf(problem), endOf(problem.horizon)];
  const { variation, sampled, constraints } = problem;
  const { times, functions } = surveyOf(content);
  const breaks = rising([...problem.breaks, ...times]).filter((t) => t > 0 && t < horizon);
  const knots = rising([...breaks, ...scan(functions, horizon)]);
  const rowsAt = statedRows(statedConstraints(problem), names, horizon);
  let last: { data: Data; terms: Terms } | undefined;
  const at = (t: number): Terms => {
    const [data, rows] = [(problem as Timeline<Data>).at(t), rowsAt(t)];
    if (last?.data !== data || last.terms.rows !== rows) last = { data, terms: convert(data, rows) };
    return last.terms;
  };
  return {
    size: names.length,
    horizon,
    qT,
    variation,
    sampled,
    breaks,
    knots,
    constraints,
    at: variation === 'continuous' ? cached(at, Math.min(MOST_KEPT.times, MOST_KEPT.entries / names.length ** 2)) : at,
  };
}

export function lqTerms({ A, B, C, D, R, S, q }: LqData, rows: readonly Row[]): Terms {
  const leanSize = B.reduce((most, entry, i) => Math.max(most, Math.abs(entry) + dotSize(D[i], C)), 0);
  return {
    A,
    B,
    base: 2 * A + dot(C, C),
    noise: dot(C, C),
    lean: B.map((entry, i) => entry + dot(D[i], C)),
    sizes: { base: 2 * Math.abs(A) + dot(C, C), lean: leanSize },
    DD: gram(D),
    R,
    S,
    q,
    freeControl: isZero(R) && S.every((entry) => entry === 0),
    rows,
  };
}

function marketTerms({ rate, drift, covariance, penalty }: PortfolioData, rows: readonly Row[]): Terms {
  const leanSize = drift.reduce((most, entry) => Math.max(most, Math.abs(entry) + Math.abs(rate)), 0);
  const premiums = drift.map((entry) => entry - rate);
  return {
    A: rate,
    B: premiums,
    base: 2 * rate,
    noise: 0,
    lean: premiums,
    sizes: { base: 2 * Math.abs(rate), lean: leanSize },
    DD: covariance,
    R: penalty,
    S: zeros(drift.length),
    q: 0,
    freeControl: isZero(penalty),
    rows,
  };
}

export const lqEquation = memoised((problem: LqProblem) => equationOf(problem, problem.controls, lqTerms, problem.qT));

/** The equation of the shifted wealth z: `A = r`, `B = b`, `DD' = Σ`, `qT = 1`, and no C, S or q. */
export const marketEquation = memoised((problem: PortfolioProblem) =>
  equationOf(problem, problem.assets, marketTerms, 1),
);

/** The classical Riccati equation of the same data. */
export function withoutConstraints(equation: Equation): Equation {
  const free = keepingLast((terms: Terms): Terms => ({ ...terms, rows: [] }));
  return { ...equation, constraints: [], at: (t) => free(equation.at(t)) };
}

/** The stretches of `[from, to]` between the rising `cuts`, in order. */
export function pieces(cuts: readonly number[], from: number, to: number): [number, number][] {
  const edges = [from, ...cuts.slice(lastAtMost(cuts, from) + 1, lastAtMost(cuts, to) + 1).filter((t) => t < to), to];
  return from < to ? edges.slice(1).map((end, i) => [edges[i], end]) : [];
}

/** The time at which to read the data for `t` in a stretch that ends at `end`, where the data may jump. */
export function inside(t: number, end: number): number {
  return Math.min(t, justBefore(end));
}
