/** The latest version of the problem-file format. */
export const PROBLEM_VERSION = 1;

/** A coefficient that takes `values[i]` at `times[i]`. The last value holds to the end. */
export interface Schedule<Value> {
  /** Rising times, the first of which is 0. */
  readonly times: readonly number[];
  /** One value for each time. */
  readonly values: readonly Value[];
  /** `step`, the default, holds each value until the next time; `linear` joins the values by straight lines. */
  readonly interpolation?: 'step' | 'linear';
}

/** A number, or an expression in t. */
type FileEntry = number | string;

/** A vector in a file. */
type FileRow = readonly FileEntry[];

/** A matrix in a file, as a list of rows. */
type FileTable = readonly FileRow[];

/** One value, or a schedule of them. */
type Scheduled<Value> = Value | Schedule<Value>;

/** Constraints in a problem file of kind `lq`. */
export interface LqConstraintsFile {
  /** `lower·|x| ≤ u`, with null for no bound. */
  readonly lower?: Scheduled<FileEntry | null | readonly (FileEntry | null)[]>;
  /** `u ≤ upper·|x|`, with null for no bound. */
  readonly upper?: Scheduled<FileEntry | null | readonly (FileEntry | null)[]>;
  /** The rows of `Hu ≤ d|x|`. */
  readonly H?: Scheduled<FileTable>;
  /** Their right-hand sides. */
  readonly d?: Scheduled<FileEntry | FileRow>;
  /** The rows of `Heq·u = deq|x|`. */
  readonly Heq?: Scheduled<FileTable>;
  /** Their right-hand sides. */
  readonly deq?: Scheduled<FileEntry | FileRow>;
}

/** The content of a problem file of kind `lq`. */
export interface LqFile {
  /** The version of the format. */
  readonly version?: number;
  /** Tells the kinds of problem apart. */
  readonly kind: 'lq';
  /** The final time T. */
  readonly horizon: number | 'infinite';
  /** The initial state. */
  readonly x0?: number;
  /** The controls' names. */
  readonly controls?: readonly string[];
  /** `dx = (Ax + B'u)dt + (xC' + u'D)dW`. */
  readonly dynamics: {
    readonly A?: Scheduled<FileEntry>;
    readonly B: Scheduled<FileRow>;
    readonly C?: Scheduled<FileRow>;
    readonly D?: Scheduled<FileTable>;
  };
  /** `E[∫(u'Ru + 2xS'u + qx²)dt + qT·x(T)²]`. */
  readonly cost?: {
    readonly R?: Scheduled<FileEntry | FileRow | FileTable>;
    readonly S?: Scheduled<FileRow>;
    readonly q?: Scheduled<FileEntry>;
    readonly qT?: number;
  };
  /** One map of constraints or several, which all apply. */
  readonly constraints?: LqConstraintsFile | readonly LqConstraintsFile[];
}

/** Constraints in a problem file of kind `portfolio`. */
export interface PortfolioConstraintsFile {
  /** No short position in any asset, or in those listed. */
  readonly longOnly?: boolean | readonly string[];
  /** A cap on each asset's share of the risky holdings. */
  readonly maxShare?: Scheduled<FileEntry>;
  /** Limits on the joint shares of groups of assets. */
  readonly groups?: readonly {
    readonly name?: string;
    readonly assets: readonly string[];
    readonly minShare?: Scheduled<FileEntry>;
    readonly maxShare?: Scheduled<FileEntry>;
  }[];
  /** Whether the risky holdings sum to zero. */
  readonly marketNeutral?: boolean;
  /** Any other cone `Hu ≤ 0`. */
  readonly H?: Scheduled<FileTable>;
  /** The risky holdings sum to at most this times wealth. */
  readonly maxLeverage?: number;
}

/** The content of a problem file of kind `portfolio`, with its market written out. */
export interface PortfolioFile {
  /** The version of the format. */
  readonly version?: number;
  /** Tells the kinds of problem apart. */
  readonly kind: 'portfolio';
  /** The final time T. */
  readonly horizon: number;
  /** Wealth today. */
  readonly wealth: number;
  /** The expected terminal wealth. */
  readonly target: number;
  /** Money paid in per unit of time. */
  readonly contribution?: Scheduled<FileEntry>;
  /** R in the penalty `E∫u'Ru dt`. */
  readonly penalty?: Scheduled<FileEntry | FileRow | FileTable>;
  /** The risk-free rate, the drifts, and the covariance or the volatility. */
  readonly market: {
    readonly rate?: Scheduled<FileEntry>;
    readonly assets?: readonly string[];
    readonly drift: Scheduled<FileRow | Readonly<Record<string, FileEntry>>>;
    readonly covariance?: Scheduled<FileTable>;
    readonly volatility?: Scheduled<FileTable>;
  };
  /** One map of constraints or several, which all apply. */
  readonly constraints?: PortfolioConstraintsFile | readonly PortfolioConstraintsFile[];
}

/** The content of a self-contained problem file. */
export type ProblemFile = LqFile | PortfolioFile;
