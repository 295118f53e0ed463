import type { LqData, LqProblem, PortfolioData, PortfolioProblem, Timeline, Vector } from './base.ts';

/** Something that happens by chance, takes the state x to `a·x + f'u`, and leads to a regime. */
export interface StateEvent {
  /** How the problem states it. */
  readonly kind: 'jump' | 'switch' | 'scenario';
  /** Its rate, or in discrete time its probability. It may be zero. */
  readonly weight: number;
  /** `1 + E` for a jump, 1 for a switch, and A for a scenario. */
  readonly a: number;
  /** F for a jump, zero for a switch, and B for a scenario. */
  readonly f: Vector;
  /** The index of the regime that it leads to. */
  readonly next: number;
}

/** A regime's data at one time. */
export type WithEvents<Data> = Data & {
  /**
   * Their number, order, kinds and next regimes are the same at all times. In discrete time their weights sum to 1, and
   * a scenario gives one event for each regime that it can lead to: these follow each other, and share one `f`.
   */
  readonly events: readonly StateEvent[];
};

/** One regime, with its own constraints and data. */
export interface Regime<Data> extends Timeline<WithEvents<Data>> {
  /** Its name, which is empty if the problem states no regimes. */
  readonly name: string;
  /** The weight of x(T)² in the cost if the horizon finds the state here. It is 1 in a portfolio. */
  readonly qT: number;
}

/**
 * What a problem with events adds. Its own `at` and `constraints` are the starting regime's, and its `variation`,
 * `sampled` and `breaks` cover all the regimes.
 */
export interface Events<Data> {
  /** In discrete time the horizon counts steps, and `at(k)` is the data of the step from k to k + 1. */
  readonly time: 'continuous' | 'discrete';
  /** At least one. */
  readonly regimes: readonly Regime<Data>[];
  /** The index of the starting regime. */
  readonly start: number;
}

/** A linear-quadratic problem with regimes, jumps, discrete time, a discount or an indefinite cost. */
export interface EventsLqProblem<Horizon extends number | 'infinite' = number | 'infinite'>
  extends LqProblem<Horizon>, Events<LqData> {
  /** The rate at which costs are discounted. */
  readonly discount: number;
  /** Whether the cost may be indefinite. Nothing about definiteness has then been checked. */
  readonly indefinite: boolean;
}

/**
 * A mean-variance problem with regimes, jumps or discrete time. The regimes share the rate, the contribution, the
 * penalty and the constraints. In discrete time a scenario has `a = exp(rate)` and `f = 1 + returns - a`, and `drift`
 * and `covariance` only describe the scenarios: they are the moments of the simple returns over one step.
 */
export interface EventsPlanProblem<Asset extends string = string>
  extends PortfolioProblem<Asset>, Events<PortfolioData> {
  /** How it is solved. */
  readonly family: 'events-plan';
  /** The same problem with another target. */
  withTarget(target: number): EventsPlanProblem<Asset>;
}
