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
type Entry = number | string;
type List = readonly Entry[];
type Table = readonly List[];
type Scheduled<Value> = Value | Schedule<Value>;

export interface LqConstraintsFile {
  readonly lower?: Scheduled<Entry | null | readonly (Entry | null)[]>;
  readonly upper?: Scheduled<Entry | null | readonly (Entry | null)[]>;
  readonly H?: Scheduled<Table>;
  readonly d?: Scheduled<Entry | List>;
  readonly Heq?: Scheduled<Table>;
  readonly deq?: Scheduled<Entry | List>;
}

/** The content of a problem file of kind `lq`. */
export interface LqFile {
  readonly version?: number;
  readonly kind: 'lq';
  readonly horizon: number | 'infinite';
  readonly x0?: number;
  readonly controls?: readonly string[];
  readonly dynamics: {
    readonly A?: Scheduled<Entry>;
    readonly B: Scheduled<List>;
    readonly C?: Scheduled<List>;
    readonly D?: Scheduled<Table>;
  };
  readonly cost?: {
    readonly R?: Scheduled<Entry | List | Table>;
    readonly S?: Scheduled<List>;
    readonly q?: Scheduled<Entry>;
    readonly qT?: number;
  };
  readonly constraints?: LqConstraintsFile | readonly LqConstraintsFile[];
}

export interface PortfolioConstraintsFile {
  readonly longOnly?: boolean | readonly string[];
  readonly maxShare?: Scheduled<Entry>;
  readonly groups?: readonly {
    readonly name?: string;
    readonly assets: readonly string[];
    readonly minShare?: Scheduled<Entry>;
    readonly maxShare?: Scheduled<Entry>;
  }[];
  readonly marketNeutral?: boolean;
  readonly H?: Scheduled<Table>;
  readonly maxLeverage?: number;
}

/** The content of a problem file of kind `portfolio`, with its market written out. */
export interface PortfolioFile {
  readonly version?: number;
  readonly kind: 'portfolio';
  readonly horizon: number;
  readonly wealth: number;
  readonly target: number;
  readonly contribution?: Scheduled<Entry>;
  readonly penalty?: Scheduled<Entry | List | Table>;
  readonly market: {
    readonly rate?: Scheduled<Entry>;
    readonly assets?: readonly string[];
    readonly drift: Scheduled<List | Readonly<Record<string, Entry>>>;
    readonly covariance?: Scheduled<Table>;
    readonly volatility?: Scheduled<Table>;
  };
  readonly constraints?: PortfolioConstraintsFile | readonly PortfolioConstraintsFile[];
}

/** The content of a self-contained problem file. */
export type ProblemFile = LqFile | PortfolioFile;
