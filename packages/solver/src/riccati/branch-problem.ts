import { ConelqError, type LqData, type LqProblem, type Row, short, type Timeline, type Vector } from '@conelq/model';
import { dot, gram, type SymmetricSource } from '@conelq/numerics';

/** The branch: 1 for x ≥ 0 and -1 for x < 0. */
export type Sign = 1 | -1;

/** What one Riccati equation needs of the data at one time. C and D enter it only through these products. */
export interface BranchData {
  /** The state's own drift. */
  readonly A: number;
  /** The drift from each control. */
  readonly B: Vector;
  /** `DD'`. */
  readonly DD: SymmetricSource;
  /** `DC`; zero if absent. */
  readonly DC?: Vector;
  /** `C'C`; zero if absent. */
  readonly CC?: number;
  /** The cost of control. */
  readonly R: SymmetricSource;
  /** The cross cost; zero if absent. */
  readonly S?: Vector;
  /** The running cost of the state; zero if absent. */
  readonly q?: number;
  /** The constraints on K. */
  readonly rows: readonly Row[];
}

/**
 * `-dG/dt = φ(t, G)`, `G(T) = qT`. The data must be valid, and what does not vary must be the same object at every t.
 */
export interface BranchProblem extends Timeline<BranchData> {
  /** The final time T. */
  readonly horizon: number;
  /** G(T). */
  readonly qT: number;
}

/** Rates under a gain K, with which `dx/x = (A + controlDrift)dt + √variance·dW`. */
export interface Rates {
  /** The state's own drift. */
  readonly A: number;
  /** `s·B'K`. */
  readonly controlDrift: number;
  /** `|C + s·D'K|²`. */
  readonly variance: number;
  /** `c(K) = K'RK + 2s·S'K + q`, the running cost per x². */
  readonly cost: number;
}

/** `N(K)`, the growth rate of E[x²]. */
export function growthRate({ A, controlDrift, variance }: Rates): number {
  return 2 * (A + controlDrift) + variance;
}

/** An LQ problem's timeline in terms of the products, each of which is formed again only when a factor changes. */
export function branchTimeline(problem: LqProblem): Timeline<BranchData> {
  const { variation, sampled, breaks, constraints } = problem;
  let last: { source: LqData; data: BranchData } | undefined;
  const at = (t: number): BranchData => {
    const source = problem.at(t);
    if (source === last?.source) return last.data;
    const { A, B, C, D, S, q, rows } = source;
    const R = source.diagonalR ?? source.R;
    const sameD = D === last?.source.D ? last : undefined;
    const DD = sameD?.data.DD ?? gram(D.map((row) => Float64Array.from(row)));
    const DC = C === sameD?.source.C ? sameD.data.DC : D.map((row) => dot(row, C));
    last = { source, data: { A, B, DD, DC, CC: dot(C, C), R, S, q, rows } };
    return last.data;
  };
  return { variation, sampled, breaks, constraints, at };
}

/** Runs `action`, and adds the time to a failure that it has with data that varies. */
export function atTime<Result>(timeline: Timeline<unknown>, time: number, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof ConelqError) || timeline.variation === 'none' || 'time' in error.details) throw error;
    const message = `At t = ${short(time)}, ${error.message[0].toLowerCase()}${error.message.slice(1)}`;
    throw new ConelqError(error.code, message, { ...error.details, time });
  }
}
