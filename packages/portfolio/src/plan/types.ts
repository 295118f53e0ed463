import type { PlanFamily, PortfolioProblem } from '@conelq/model';
import type { Bands, Binding, Branches, Gain, Sample } from '@conelq/solver';
import type { Outlook } from '../outlook/types.ts';
import type { TerminalWealth } from '../wealth/types.ts';

export type { TerminalWealth };

/** An amount for each asset, by name. */
export type ByAsset<Asset extends string = string> = Readonly<Record<Asset, number>>;

/** The law of wealth at one time under a plan. */
export interface WealthDistribution {
  /** Expected wealth. */
  readonly mean: number;
  /** Its standard deviation. */
  readonly std: number;
  /** The level that wealth stays below with the given probability. */
  quantile(probability: number): number;
  /** The chance that wealth is below `level`. */
  probabilityBelow(level: number): number;
  /** The mean of wealth over the worst outcomes that have the given probability. */
  expectedShortfall(probability: number): number;
}

/** The seeded simulation from which a plan's quantiles and chances come. It is run when one of them is first read. */
export interface SimulatedTails {
  /** They do not come from a formula. */
  readonly method: 'simulated';
  /** The number of paths. */
  readonly paths: number;
  /** The seed. */
  readonly seed: number;
  /** The standard error of each simulated figure. */
  readonly standardErrors: Omit<TerminalWealth, 'mean' | 'std'>;
  /** Quantiles of wealth on the way, from the first paths. JSON leaves it out. */
  bands(): Bands & { readonly times: readonly number[] };
}

/** The estimated error that solving on a grid leaves in a capped plan, in money. */
export interface GridError {
  /** The error in λ. */
  readonly lambda: number;
  /** The error in the standard deviation of terminal wealth. */
  readonly std: number;
  /** The largest error in one of today's holdings. */
  readonly holdings: number;
}

/** The risk of a static strategy with the plan's mean, cone and cap, and the least variance of its kind. */
export interface BenchmarkRisk {
  /** The strategy can have the target as its mean. */
  readonly reachable: true;
  /** The standard deviation of terminal wealth. */
  readonly std: number;
  /** The 5% quantile of terminal wealth. */
  readonly p05: number;
  /** Whether `p05` comes from a formula or from a seeded simulation. */
  readonly p05Method: 'exact' | 'simulated';
}

/** A static strategy that has the target as its mean: its risk, and what it holds. */
export interface ReachableBenchmark<Asset extends string = string> extends BenchmarkRisk {
  /** Money in each asset today. */
  readonly holdings: ByAsset<Asset>;
}

/** A static strategy that cannot have the target as its mean. */
export interface UnreachableBenchmark {
  /** The constraints keep the strategy's mean below the target. */
  readonly reachable: false;
  /** The highest mean that it can have. */
  readonly highestTarget: number;
}

/** The two static strategies that a plan is compared with. */
export interface Benchmarks<Asset extends string = string> {
  /** Buy today and never trade. */
  readonly buyAndHold: ReachableBenchmark<Asset> | UnreachableBenchmark;
  /** Trade continuously to keep fixed shares of wealth. */
  readonly constantMix: ReachableBenchmark<Asset> | UnreachableBenchmark;
}

/** The two static strategies at one point of a frontier, without their holdings. */
export type BenchmarkRisks = Readonly<Record<keyof Benchmarks, BenchmarkRisk | UnreachableBenchmark>>;

/**
 * The policy with the least `Var[x(T)] + E∫u'Ru dt` among those with `E[x(T)] = target`. Methods and `problem` are not
 * enumerable, so JSON leaves them out.
 */
export interface Plan<Asset extends string = string> {
  /** Tells the kinds of solution apart. */
  readonly kind: 'portfolio';
  /** How the problem was solved. */
  readonly family: PlanFamily;
  /** The problem that was solved. */
  readonly problem: PortfolioProblem<Asset>;
  /** The final time T. */
  readonly horizon: number;
  /** The assets' names, in the order of `control`. */
  readonly assets: readonly Asset[];
  /** The terminal wealth λ that the policy steers towards and does not exceed. */
  readonly lambda: number;
  /** Money in each asset today. */
  readonly holdings: ByAsset<Asset>;
  /** Money in cash today; negative when the plan borrows. */
  readonly cash: number;
  /** Whether cash alone meets the target, so that the plan holds nothing risky. */
  readonly cashOnly: boolean;
  /** The terminal wealth from cash and contributions alone. */
  readonly riskFreeWealth: number;
  /** `E∫u'Ru dt`. */
  readonly expectedPenalty: number;
  /** Wealth at the horizon, if the estimates are exact and trading is continuous. */
  readonly terminalWealth: TerminalWealth;
  /** What may happen when the estimates are wrong, for a market with a history or a `driftError`. Computed when first read. */
  readonly outlook?: Outlook;
  /** Why there is no `outlook`, as a sentence, when there is none. */
  readonly outlookNote?: string;
  /** A caution, when the chance of missing the target is under 5%. That usually comes from overstated drifts. */
  readonly riskNote?: string;
  /** For a constant market with no contributions and a positive wealth. Computed when first read. */
  readonly benchmarks?: Benchmarks<Asset>;
  /** Why there are no `benchmarks`, as a sentence, when there are none. */
  readonly benchmarksNote?: string;
  /** The constraints that bind at some time, for a plan without a cap on leverage. Computed when first read. */
  readonly binding?: readonly Binding[];
  /** Present in discrete time, where every time is a whole number of steps. */
  readonly time?: 'discrete';
  /** The starting regime, if the market has regimes. A method that is given no regime takes this one. */
  readonly regime?: string;
  /** If the market has regimes: G and K of each today, and the holdings if today were in it. */
  readonly regimes?: Readonly<Record<string, Branches<Gain> & { readonly holdings: ByAsset<Asset> }>>;
  /** With regimes, jumps or discrete time: the simulation behind all of `terminalWealth` but its mean and deviation. */
  readonly tails?: SimulatedTails;
  /** For a capped plan: the estimated error that the grid leaves. */
  readonly gridError?: GridError;
  /** Wealth, and the holdings at its mean, at each time of the option `at`. */
  readonly samples?: readonly {
    readonly t: number;
    readonly mean: number;
    readonly std: number;
    readonly holdings: ByAsset<Asset>;
  }[];
  /** Money in each asset at time `t` with the given wealth, in the order of `assets`. */
  control(t: number, wealth: number, regime?: string): number[];
  /** The same as `control`, by name. */
  holdingsAt(t: number, wealth: number, regime?: string): ByAsset<Asset>;
  /** The law of wealth at time `t`. */
  wealthAt(t: number): WealthDistribution;
  /** `λρ(t) - P(t)`: the wealth at time `t` from which cash and contributions alone end at λ. */
  safeWealth(t: number): number;
  /** G and K of `u = |z|·K`, where `z = wealth - safeWealth(t)`. Throws for a capped plan, which has no such form. */
  at(t: number): Sample;
  /** K alone, for one sign of z. Unlike `at`, it works where a very high Sharpe ratio takes G out of range. */
  gainAt(t: number, side: 'positive' | 'negative', regime?: string): number[];
}
