/** The latest version of the problem-file format. */
export const PROBLEM_VERSION = 1;

/** The units in which a problem can say that its time is counted. */
export const TIME_UNITS = ['year', 'quarter', 'month', 'week', 'day'] as const;

/** The unit of a problem's horizon and rates. */
export type TimeUnit = (typeof TIME_UNITS)[number];

/** What a goal plan can make least: the squared shortfall, the shortfall, or the chance of missing the goal. */
export const MEASURES = ['squared-shortfall', 'shortfall', 'chance'] as const;

/** What a goal plan makes least. */
export type Measure = (typeof MEASURES)[number];

/** Money paid in once; negative if it is taken out. */
export interface Payment {
  /** From 0 to the horizon. */
  readonly time: number;
  /** The money. */
  readonly amount: number;
}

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

/** Numbers by name. */
type FileMap = Readonly<Record<string, FileEntry>>;

/** What a problem file of either kind may have. */
interface FileHeader {
  /** The version of the format. */
  readonly version?: number;
  /** In discrete time the horizon counts steps. */
  readonly time?: 'continuous' | 'discrete';
  /** The unit of the horizon and of all rates. */
  readonly timeUnit?: TimeUnit;
  /** Times at which a function of t jumps or bends. */
  readonly breaks?: readonly number[];
}

/** The jumps and scenarios of a regime, or of all regimes. */
interface EventsFile<Jump, Scenario> {
  /** What can happen at any moment of continuous time. */
  readonly jumps?: readonly (Jump & { readonly rate: Scheduled<FileEntry>; readonly next?: string })[];
  /** What can happen in one step of discrete time. */
  readonly scenarios?: readonly (Scenario & { readonly probability?: Scheduled<FileEntry>; readonly next?: string })[];
}

/** Regimes, each of which states what it has of its own. */
interface RegimesFile<Own> {
  /** Each regime by name. `switchTo` has the rate, or in discrete time the probability, of a switch to another. */
  readonly regimes?: Readonly<
    Record<string, Own & { readonly switchTo?: Readonly<Record<string, Scheduled<FileEntry>>> }>
  >;
  /** The starting regime. */
  readonly regime?: string;
}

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

/** `dx = (Ax + B'u)dt + (xC' + u'D)dW` in a file. */
interface DynamicsFile {
  /** The state's own drift. */
  readonly A?: Scheduled<FileEntry>;
  /** The drift from each control. */
  readonly B: Scheduled<FileRow>;
  /** The state's loading on each Brownian motion. */
  readonly C?: Scheduled<FileRow>;
  /** A row for each control and a column for each Brownian motion. */
  readonly D?: Scheduled<FileTable>;
}

/** What each regime of a linear-quadratic problem may have of its own, but for the dynamics. */
interface LqRegimeFile extends EventsFile<
  { readonly E?: Scheduled<FileEntry>; readonly F?: Scheduled<FileRow> },
  { readonly A?: Scheduled<FileEntry>; readonly B: Scheduled<FileRow> }
> {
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

/** The content of a problem file of kind `lq`. */
export interface LqFile
  extends FileHeader, LqRegimeFile, RegimesFile<LqRegimeFile & { readonly dynamics?: Partial<DynamicsFile> }> {
  /** Tells the kinds of problem apart. */
  readonly kind: 'lq';
  /** The final time T. */
  readonly horizon: number | 'infinite';
  /** The initial state. */
  readonly x0?: number;
  /** The controls' names. */
  readonly controls?: readonly string[];
  /** `dx = (Ax + B'u)dt + (xC' + u'D)dW`. Absent where scenarios or regimes give the dynamics. */
  readonly dynamics: DynamicsFile;
  /** The rate at which costs are discounted. */
  readonly discount?: FileEntry;
  /** Consent to a cost that is not positive semidefinite. */
  readonly indefinite?: boolean;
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
  /** With a goal, the greatest share of wealth in each asset, or in those named. */
  readonly maxWeight?: FileEntry | FileMap;
  /** With a goal, the greatest volatility of wealth. */
  readonly maxVolatility?: FileEntry;
}

/** Each asset's return, as a list or by name. */
interface ReturnsFile {
  /** Simple returns, such as -0.3. */
  readonly returns: Scheduled<FileRow | FileMap>;
}

/** What each regime of a market may have of its own, but for the drift. */
interface MarketRegimeFile extends EventsFile<ReturnsFile, ReturnsFile> {
  /** The risk-free rate, continuously compounded. */
  readonly rate?: Scheduled<FileEntry>;
  /** The covariance rate Σ. */
  readonly covariance?: Scheduled<FileTable>;
  /** The matrix σ with Σ = σσ': a row for each asset. */
  readonly volatility?: Scheduled<FileTable>;
}

/** A market in a file. */
interface MarketFile
  extends MarketRegimeFile, RegimesFile<MarketRegimeFile & { readonly drift?: Scheduled<FileRow | FileMap> }> {
  /** The risky assets' names. */
  readonly assets?: readonly string[];
  /** Absent where scenarios or regimes give the returns. */
  readonly drift: Scheduled<FileRow | FileMap>;
  /** The covariance of the drift's error. */
  readonly driftError?: FileEntry | FileRow | FileTable;
  /** Views, each of which fixes one asset's drift. */
  readonly expect?: FileMap;
  /** Subtracted from the rate and from every drift. */
  readonly inflation?: FileEntry;
  /** The market that the outlook draws from, where it is not the plan's own. */
  readonly outlook?: { readonly drift: FileRow | FileMap; readonly covariance?: FileTable };
}

/** The content of a problem file of kind `portfolio`, with its market written out. */
export interface PortfolioFile extends FileHeader {
  /** Tells the kinds of problem apart. */
  readonly kind: 'portfolio';
  /** The final time T. */
  readonly horizon: number;
  /** Wealth today. */
  readonly wealth: number;
  /** The expected terminal wealth. Absent where `goal` or `lambda` is given. */
  readonly target: number;
  /** The λ for which the plan makes `E[(x(T) - λ)²]` least. */
  readonly lambda?: number;
  /** The wealth to have at the horizon. */
  readonly goal?: number;
  /** What a goal plan makes least. */
  readonly measure?: Measure;
  /** Money paid in once, in a goal plan. */
  readonly payments?: readonly Payment[];
  /** A goal plan's number of trading dates. */
  readonly rebalance?: number;
  /** The wealth below which a goal plan tries not to end. */
  readonly floor?: number;
  /** Risky holdings are at most this times the cushion above the floor. */
  readonly floorMultiple?: number;
  /** The only mixes that a goal plan may hold, by name. */
  readonly mixes?: Readonly<Record<string, FileRow | FileMap>>;
  /** Money paid in per unit of time. */
  readonly contribution?: Scheduled<FileEntry>;
  /** R in the penalty `E∫u'Ru dt`. */
  readonly penalty?: Scheduled<FileEntry | FileRow | FileTable>;
  /** The risk-free rate, and the assets' returns. */
  readonly market: MarketFile;
  /** One map of constraints or several, which all apply. */
  readonly constraints?: PortfolioConstraintsFile | readonly PortfolioConstraintsFile[];
}

/** The content of a problem file with a `goal` or a `lambda`, which has no `target`. */
export type UntargetedFile = Omit<PortfolioFile, 'target'>;

/** The content of a self-contained problem file. */
export type ProblemFile = LqFile | PortfolioFile;
