import type { Measure, Payment } from '../file/format.ts';
import type { PortfolioProblem, Vector } from './base.ts';

/** One of the mixes that a plan chooses among. */
export interface NamedMix {
  /** What results call it. */
  readonly name: string;
  /** Each asset's share of wealth. The rest is cash. */
  readonly weights: Vector;
}

/** A plan for a goal, in a constant market with no penalty. Its `target` is the goal. */
export interface GoalProblem<Asset extends string = string> extends PortfolioProblem<Asset> {
  /** How it is solved. */
  readonly family: 'goal';
  /** The wealth to have at the horizon. */
  readonly goal: number;
  /** What the plan makes least. */
  readonly measure: Measure;
  /** In order of time. */
  readonly payments: readonly Payment[];
  /** The number of trading dates. */
  readonly rebalance: number;
  /** The wealth below which the plan tries not to end. */
  readonly floor?: number;
  /** Risky holdings are at most this times the cushion above the floor. */
  readonly floorMultiple: number;
  /** The most that the shares of wealth may sum to. With `mixes`, their greatest sum, or 1 if that is more. */
  readonly maxLeverage: number;
  /** Each asset's greatest share of wealth, with `Infinity` for no limit. */
  readonly maxWeight?: Vector;
  /** The greatest volatility of wealth. */
  readonly maxVolatility?: number;
  /** The only mixes allowed. There are then no constraints. */
  readonly mixes?: readonly NamedMix[];
  /** The same problem with another goal. */
  withTarget(goal: number): GoalProblem<Asset>;
  /** The same problem with some terms changed, validated again. */
  withTerms(terms: { wealth?: number; goal?: number; contribution?: number; horizon?: number }): GoalProblem<Asset>;
}
