import type { Measure, Payment } from '@conelq/model';
import type { Findable } from './types.ts';

/** What an investor with a goal states, beyond the terms of any plan. */
export interface GoalTerms {
  /** The wealth to have at the horizon, in place of `target`. 0 means "do not run out". */
  readonly goal?: number;
  /** What the plan makes least. The default is `shortfall`. */
  readonly measure?: Measure;
  /** The wealth below which the plan tries not to end. */
  readonly floor?: number;
  /** The greatest share of wealth in each asset, or in those named. */
  readonly maxWeight?: number | Readonly<Record<string, number>>;
  /** The greatest volatility of wealth. */
  readonly maxVolatility?: number;
  /** Money paid in once, or taken out if it is negative. */
  readonly payments?: readonly Payment[];
}

/** A term to solve for. It may be left out of the terms; if it is given, the search starts from it. */
export interface FindTerms {
  /** The term. */
  readonly find?: Findable;
  /** The chance of reaching the goal that the outlook must give. The default is 0.9. */
  readonly chance?: number;
}

export const GOAL_KEYS = ['goal', 'measure', 'floor', 'maxWeight', 'maxVolatility', 'payments'] as const;
