import type { ProblemFile } from '@conelq/model';

/** The kind of evidence that a check gives. */
export type Method = 'proof' | 'exact certificate' | 'numerical' | 'statistical';

/** A random model on which a check failed, shrunk as far as it still fails. */
export interface Counterexample {
  /** The seed that finds this model again. */
  readonly seed: number;
  /** The model, as the content of a problem file. */
  readonly problem: ProblemFile;
}

/** The value of one key of a result. */
export type Figure = number | readonly number[] | boolean;

/** The outcome of one check. */
export interface Check {
  /** What is claimed, such as `KKT: feasibility`. Names are stable between releases. */
  readonly name: string;
  /** A skipped check gives no evidence either way. */
  readonly status: 'passed' | 'failed' | 'skipped';
  /** The kind of evidence. */
  readonly method: Method;
  /** The worst residual: relative for a numerical check, in standard errors for a statistical one, 0 for a proof. */
  readonly residual?: number;
  /** The largest residual that passes. */
  readonly tolerance?: number;
  /** What was covered, or where the worst residual is and what was found there. */
  readonly detail?: string;
  /** Why the check was skipped. */
  readonly reason?: string;
  /** For a skipped check that the verdict needs: the parts of the answer that it leaves unexamined. */
  readonly unexamined?: readonly string[];
  /** For a figure: what it says. */
  readonly claimed?: Figure;
  /** For a figure: what the problem's own data gives. */
  readonly computed?: Figure;
  /** For a proof: the identity, in LaTeX. */
  readonly latex?: string;
  /** For a run on random models: on how many of them the check was made. */
  readonly models?: {
    /** The models on which it passed. */
    readonly passed: number;
    /** The models on which it could not decide. */
    readonly skipped: number;
  };
  /** For a failure on random models: the seed and the shrunk model. */
  readonly counterexample?: Counterexample;
}

/** Bounds on a branch's stationary G, proved in exact fractions and rounded outwards. */
export interface Enclosure {
  /** The branch has a stationary solution. */
  readonly exists: true;
  /** G is at least this. */
  readonly lower: number;
  /** G is at most this. */
  readonly upper: number;
}

/** A proof in exact fractions that no allowed gain stabilises a branch. */
export interface Nonexistence {
  /** The branch has no stationary solution. */
  readonly exists: false;
  /** Under every allowed gain, E[x²] grows at this rate or faster. It is not negative. */
  readonly growthRateAtLeast: number;
}

/** What was proved exactly about a stationary problem. A branch is absent if nothing could be proved about it. */
export interface Certificate {
  /** The branch x ≥ 0. */
  readonly positive?: Enclosure | Nonexistence;
  /** The branch x < 0. */
  readonly negative?: Enclosure | Nonexistence;
}

/** One of the paper's assumptions. conelq accepts more than the paper, so one that does not hold is no failure. */
export interface Assumption {
  /** The assumption, with its number in the paper. */
  readonly name: string;
  /** Whether the problem meets it. */
  readonly holds: boolean;
  /** Where it does not hold, and what stands in its place. */
  readonly detail?: string;
}

/**
 * `verified`: every claim in the answer was examined, and holds. `refuted`: one fails. `inconclusive`: none fails, but
 * one was not examined.
 */
export type Verdict = 'verified' | 'refuted' | 'inconclusive';

/** How many checks have each status. */
export type Counts = Readonly<Record<Check['status'], number>>;

/** The evidence about one solution, one candidate or a run on random models. */
export interface Verification {
  /** On the whole answer, whichever suites were run. */
  readonly verdict: Verdict;
  /** Whether the verdict is `verified`; or, where `suites` were chosen, whether those passed. */
  readonly passed: boolean;
  /** The keys and methods of the answer that were not examined, such as `K` or `terminalWealth.p05`. */
  readonly unexamined: readonly string[];
  /** How many checks have each status, the symbolic proofs included. */
  readonly counts: Counts;
  /** The same, counted apart. */
  readonly countsOf: {
    /** The checks of this answer. */
    readonly answer: Counts;
    /** The symbolic proofs, which say nothing about any one answer. */
    readonly theorems: Counts;
  };
  /** The seed of every random choice. */
  readonly seed: number;
  /** The tolerance that was asked for in place of each check's own, if one was. */
  readonly tolerance?: number;
  /** For a run on random models: how many were checked. */
  readonly models?: number;
  /** For a run on random models: on how many of them a claim could not be examined. */
  readonly inconclusiveModels?: number;
  /** Every check, in the order in which they ran. */
  readonly checks: readonly Check[];
  /** On an infinite horizon: the exact bounds on G. */
  readonly certificate?: Certificate;
  /** For one problem: which of the paper's own assumptions it meets. */
  readonly assumptions?: readonly Assumption[];
  /** For one problem: its file, unless it has a function, over 50 controls or over 100,000 characters. */
  readonly problem?: ProblemFile;
}
