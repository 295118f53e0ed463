import type { PortfolioProblem } from '@conelq/model';
import type { Binding, Sample } from '@conelq/solver';
import type { EfficientCurve } from '../efficient/curve.ts';
import type { Followed } from '../outlook/plan.ts';
import type { MixPolicy } from '../outlook/walk.ts';
import type { CashAccount } from '../plan/cash.ts';
import type { Plan, SimulatedTails, WealthDistribution } from '../plan/types.ts';

/** A law of wealth whose methods trust their arguments. */
export interface WealthLaw extends WealthDistribution {
  /** The chance of being below the mean. It stays right when the mean is within rounding of λ. */
  readonly probabilityBelowMean: number;
  /** Present if all but the mean and the deviation is simulated, which is put off until it is read. */
  tails?(paidIn: number): SimulatedTails;
}

/** The optimal policy for one target. Its methods trust their arguments. */
export interface Strategy extends Pick<Plan, 'lambda' | 'expectedPenalty' | 'gridError' | 'control'> {
  /** The expected terminal wealth that it was built for. */
  readonly target: number;
  wealthAt(t: number): WealthLaw;
  /** The policy on some trading dates, where it holds multiples of a few mixes. */
  onDates?(times: readonly number[]): MixPolicy;
  /** The outlook, for a family that draws its own. */
  readonly prospect?: Followed['prospect'];
}

/** The optimal policies of one problem for all targets, and the work that they share. */
export interface Strategies {
  /** Targets from this one up are out of reach; infinity if there is no such bound. */
  highestTarget(): number;
  /** The policy for a target above the risk-free wealth and below the highest. */
  forTarget(target: number): Strategy;
  /** The policy that makes `E[(x(T) - λ)²]` least, for a λ above the risk-free wealth. */
  forLambda?(lambda: number): Strategy;
  /** The policy whose terminal wealth has a given positive standard deviation, when some holding beats cash. */
  forStd(std: number): Strategy;
}

/** How one family's plans are found. Nothing is solved until it is asked for. */
export type Method = (
  problem: PortfolioProblem,
  cash: CashAccount,
) => {
  /** Nothing if there is no way to beat cash. */
  strategies(): Strategies | undefined;
  /** The efficient mixes, where the plans are made of them. */
  curve?(): EfficientCurve | undefined;
  /** G and K, where the policy has the form `u = |z|·K`. */
  readonly gains?: {
    at(t: number): Sample;
    K(t: number, side: 'positive' | 'negative', regime?: string): number[];
    binding(): readonly Binding[];
  };
  /** What the family's all-cash plan has beyond any other family's. */
  readonly inCash?: Pick<Strategy, 'gridError' | 'onDates' | 'prospect'>;
  /** Why nothing may be held, if the family itself is the cause. */
  readonly obstacle?: string;
  /** Why there are no benchmarks, if the family itself is the cause. */
  readonly benchmarksNote?: string;
  /** Throws for a time on the horizon, or a regime, that the problem does not have. */
  requirePoint?(t: number, regime?: string, field?: string): void;
  /** What a plan says of the market's steps and regimes. */
  setting?(holdingsAt: Plan['holdingsAt']): Pick<Plan, 'time' | 'regime' | 'regimes'>;
};
