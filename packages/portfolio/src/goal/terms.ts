import { buildProblem, ConelqError, fieldError, MEASURES, requireChoice, requireKnownOptions } from '@conelq/model';
import { requireNumber, unexpected, type GoalProblem, type Measure, type Payment } from '@conelq/model';
import { planFile, requireEstimate, settleTerms, TERM_KEYS } from '../plan/terms.ts';
import type { EstimatedMarket, PlanTerms, SettledTerms } from '../plan/terms.ts';
import { tradingDates } from '../simulation/rebalancing.ts';
import type { Rebalancing } from '../simulation/types.ts';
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
  /** The trading dates. The default is `monthly`. */
  readonly rebalance?: Rebalancing;
}

/** The terms of a plan for a goal. It never borrows unless `maxLeverage` is above 1, even with `allowShort`. */
export interface GoalPlanTerms extends Omit<PlanTerms, 'target'>, GoalTerms {
  /** The wealth to have at the horizon. 0 means "do not run out". */
  readonly goal: number;
}

/** A term to solve for. It may be left out of the terms, and a value that is given for it is replaced. */
export interface FindTerms {
  /** The term. */
  readonly find?: Findable;
  /** The chance of reaching the goal that the outlook must give. The default is 0.9. */
  readonly chance?: number;
}

/** Terms for a goal that were checked, with their defaults filled in. `target` repeats the goal. */
export interface SettledGoalTerms extends SettledTerms, GoalTerms {
  /** The wealth to have at the horizon. */
  readonly goal: number;
  /** What the plan makes least. */
  readonly measure: Measure;
  /** The most that risky holdings may sum to, in times wealth. */
  readonly maxLeverage: number;
  /** The number of trading dates. */
  readonly rebalance: number;
}

/** The terms that only a plan for a goal takes. */
export const GOAL_KEYS = ['goal', 'measure', 'floor', 'maxWeight', 'maxVolatility', 'payments'] as const;

function requireCap(maxLeverage: PlanTerms['maxLeverage'] = 1): number {
  if (maxLeverage !== 'none') return requireNumber('maxLeverage', maxLeverage, 'a number above zero', (L) => L > 0);
  throw fieldError('UNSUPPORTED', 'maxLeverage', 'cannot be none in a plan for a goal. Give a number, such as 1.5.');
}

/** Checks the terms that the problem's own validation does not see as they were given. */
export function settleGoalTerms(terms: GoalPlanTerms): SettledGoalTerms {
  if ((terms as Partial<PlanTerms>).target !== undefined) {
    const message = 'Give a goal or a target, not both. A goal is the least to end with, and a target is an average.';
    throw new ConelqError('INVALID_VALUE', message, { field: 'target' });
  }
  const { measure = 'shortfall', allowShort = false, rebalance = 'monthly' } = terms;
  const { years, rate, maxShare, inflation, floor, maxWeight, maxVolatility, payments } = terms;
  requireChoice('measure', measure, MEASURES);
  if (typeof allowShort !== 'boolean') throw unexpected('allowShort', 'true or false', allowShort);
  const shared = settleTerms({ wealth: 1, target: 1, years, rate, maxShare, inflation });
  const goal = requireNumber('goal', terms.goal, 'a number of zero or more', (x) => x >= 0);
  return {
    ...shared,
    wealth: requireNumber('wealth', terms.wealth, 'a number of zero or more', (x) => x >= 0),
    ...{ target: goal, goal, measure, allowShort },
    contribution: requireNumber('contribution', terms.contribution ?? 0),
    maxLeverage: requireCap(terms.maxLeverage),
    rebalance: tradingDates(rebalance, shared.years),
    ...(floor !== undefined && { floor }),
    ...(maxWeight !== undefined && { maxWeight }),
    ...(maxVolatility !== undefined && { maxVolatility }),
    ...(payments !== undefined && { payments }),
  };
}

export function settledProblem(market: EstimatedMarket, terms: SettledGoalTerms): GoalProblem {
  const { measure, rebalance, floor, payments, maxWeight, maxVolatility } = terms;
  const { target: goal, constraints, market: stated, ...file } = planFile(market, terms);
  const problem = buildProblem({
    ...{ ...file, goal, measure, rebalance },
    ...(floor !== undefined && { floor }),
    ...(payments !== undefined && { payments }),
    constraints: {
      ...constraints,
      ...(maxWeight !== undefined && { maxWeight }),
      ...(maxVolatility !== undefined && { maxVolatility }),
    },
    market: stated,
  });
  return problem as GoalProblem;
}

/** An investor's goal in a market from `estimate`. */
export function goalProblem(market: EstimatedMarket, terms: GoalPlanTerms): GoalProblem {
  requireEstimate(market);
  requireKnownOptions(terms, [...TERM_KEYS, ...GOAL_KEYS, 'rebalance']);
  return settledProblem(market, settleGoalTerms(terms));
}
