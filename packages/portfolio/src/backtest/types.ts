import type { Outlook } from '../outlook/types.ts';
import type { TerminalWealth } from '../plan/types.ts';
import type { Rebalancing } from '../simulation/types.ts';
import type { PlanTerms, SettledTerms } from '../plan/terms.ts';

/** How a backtest walks through history. */
export interface WalkOptions extends PlanTerms {
  /** The years of history behind each estimate. The default is 10, or less when the history is short. */
  readonly window?: number;
  /** The years from one start to the next. The default is 1, or the horizon if that is shorter. */
  readonly step?: number;
  /** The trading dates in each horizon. The default is `monthly`, or every date of a sparser history. */
  readonly rebalance?: Rebalancing;
  /** The share of each purchase and sale that is lost, such as 0.001. The default is 0. */
  readonly tradingCost?: number;
  /** The seed of each window's outlook. The default is 1. */
  readonly seed?: number;
  /** Called as windows are finished. An error that it throws ends the run. */
  readonly onProgress?: (done: number, total: number) => void;
}

/** The strategies in the backtest of a target. */
export type StrategyName = 'plan' | 'constantMix' | 'buyAndHold' | 'equalWeights';

/** One value for each strategy of a backtest. */
export type ByStrategy<Value, Name extends string = StrategyName> = Readonly<Record<'plan' | Name, Value>>;

/** One strategy over one horizon of real prices. */
export interface BacktestRun {
  /** Whether the estimates let it expect the target. Equal weights ignore the target, and have no such key. */
  readonly reachable?: boolean;
  /** The expected terminal wealth under the window's estimates, without trading costs. */
  readonly promised: number;
  /** The terminal wealth on the real prices. */
  readonly realised: number;
  /** The largest fall from an earlier peak, as a share of that peak. Contributions raise the peak, and in a goal plan withdrawals lower it in proportion. */
  readonly maxDrawdown: number;
  /** Purchases and sales in a year after the first date, as a multiple of the average wealth. */
  readonly turnover: number;
  /** The largest sum of absolute holdings, as a multiple of a positive wealth. */
  readonly peakLeverage: number;
  /** The money lost to the trading cost. */
  readonly costs: number;
  /** Whether wealth fell to zero or below, so that everything was sold. */
  readonly ruined: boolean;
  /** Money in each asset on the first date, in the order of `assets`. */
  readonly holdings: readonly number[];
  /** Wealth on each of the window's `dates`, before that day's trades. */
  readonly wealth: readonly number[];
}

/** What a window's outlook said of the plan's terminal wealth, without trading costs. */
export interface WindowOutlook extends Pick<Outlook['terminalWealth'], 'p05' | 'p25' | 'median' | 'p75' | 'p95'> {
  /** The chance of ending at or above the target. */
  readonly chance: number;
  /** For a goal: the chance of ending within 1% of it or above. */
  readonly nearChance?: number;
  /** The sampling error of each quantile. */
  readonly standardErrors: Readonly<Record<'p05' | 'p25' | 'median' | 'p75' | 'p95', number>>;
}

/** One estimate, and the horizon that follows it. Dates are YYYY-MM-DD. */
export interface BacktestWindow<Name extends string = StrategyName> {
  /** The first date behind the estimate. */
  readonly estimatedFrom: string;
  /** The date of the first trade. The estimate uses nothing later. */
  readonly start: string;
  /** The end of the horizon. */
  readonly end: string;
  /** Whether the estimates let the plan expect the target. If not, it aims at the highest mean that it can have. */
  readonly reachable: boolean;
  /** The standard deviation and the 5% quantile of terminal wealth that the plan promised, if `reachable`. */
  readonly promisedRisk?: Pick<TerminalWealth, 'std' | 'p05'>;
  /** The plan's outlook on the first date, on the backtest's trading dates. A plan whose paths overflow has none. */
  readonly outlook?: WindowOutlook;
  /** The gaps in the history within the horizon. No time passes in a gap, and no price moves. */
  readonly holes: number;
  /** The dates at which wealth is listed: all from `start` to `end`, or an even choice of 251. */
  readonly dates: readonly string[];
  /** What each strategy did. */
  readonly strategies: ByStrategy<BacktestRun, Name>;
}

/** One strategy over many windows. */
export interface BacktestSummary {
  /** The mean of the promised terminal wealth. */
  readonly promised: number;
  /** The realised terminal wealth. */
  readonly realised: {
    /** The mean. */
    readonly mean: number;
    /** The standard deviation, given two windows or more. */
    readonly std?: number;
    /** The median. */
    readonly median: number;
    /** The lowest. */
    readonly worst: number;
    /** The highest. */
    readonly best: number;
  };
  /** The number of windows that ended at or above the target. */
  readonly targetMet: number;
  /** The number of other windows that fell short of it by less than 1%. */
  readonly nearMisses: number;
  /** The number of windows in which the estimates put the target out of this strategy's reach. */
  readonly unreachable: number;
  /** The number of windows with ruin. */
  readonly ruined: number;
  /** The windows' largest drawdowns. */
  readonly maxDrawdown: {
    /** Their mean. */
    readonly mean: number;
    /** The largest of them. */
    readonly worst: number;
  };
  /** The mean turnover. */
  readonly turnover: number;
  /** The highest leverage in any window. */
  readonly peakLeverage: number;
  /** The mean of the money lost to the trading cost. */
  readonly costs: number;
}

/** A walk-forward replay of a plan and three other strategies. It is plain data. */
export type Backtest = BacktestOf<StrategyName>;

/** A walk-forward replay of a plan and the strategies with the given names. */
export interface BacktestOf<Name extends string, Terms extends SettledTerms = SettledTerms> {
  /** Tells the kinds of result apart. */
  readonly kind: 'backtest';
  /** The assets' names. */
  readonly assets: readonly string[];
  /** The options, with defaults filled in and spans rounded to whole periods of the history. */
  readonly settings: Terms &
    Required<Pick<WalkOptions, 'window' | 'step' | 'tradingCost'>> & {
      /** The number of trading dates in each horizon. */
      readonly rebalance: number;
      /** The column that the returns were in excess of, if any. Cash and assets then earned `rate` in its place. */
      readonly cash?: string;
      /** The views that every window's estimate was given, if any. */
      readonly expect?: Readonly<Record<string, number>>;
    };
  /** Each strategy over all the windows. */
  readonly summary: ByStrategy<BacktestSummary, Name>;
  /** The number of windows in which the plan could not expect the target. */
  readonly unreachableWindows: number;
  /** Each strategy over the other windows alone, when there are some of both kinds. */
  readonly summaryWhereReachable?: ByStrategy<BacktestSummary, Name>;
  /** Whether the plan's promise about risk held: it should end below its 5% quantile in one window of twenty. */
  readonly calibration: {
    /** The number of windows in which the plan took risk, and so promised a quantile. */
    readonly windows: number;
    /** The number of those in which it ended below that quantile. */
    readonly below: number;
    /** The number in which it did so by more than 1% of the target. */
    readonly farBelow: number;
  };
  /** The same for the outlook, which allows for error in the estimates. */
  readonly outlookCalibration?: {
    /** The number of windows in which the plan took risk and had an outlook. */
    readonly windows: number;
    /** The number of those in which it ended below the outlook's 5% quantile. */
    readonly below: number;
    /** That number for each quantile, in rising order. It should be near `probability` times `windows`. */
    readonly quantiles: readonly { readonly probability: number; readonly below: number }[];
    /** The number of simulated paths behind each outlook. */
    readonly paths: number;
    /** Their seed. */
    readonly seed: number;
  };
  /** The most windows whose horizons do not overlap: about the number of independent trials. */
  readonly independentWindows: number;
  /** Every window, oldest first. */
  readonly windows: readonly BacktestWindow<Name>[];
  /** What to know before trusting the comparison. */
  readonly warnings: readonly string[];
}
