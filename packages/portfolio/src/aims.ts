import { fieldError, type GoalProblem, type PortfolioProblem } from '@conelq/model';
import { advise as adviseTarget, type AdviceOptions, type AdvisedPlan, type HistoryMarket } from './advice/advise.ts';
import type { DatedReturns } from './backtest/calendar.ts';
import { targetAim } from './backtest/strategies.ts';
import type { Backtest, WalkOptions } from './backtest/types.ts';
import { layWalk, type PreparedWalk, type WindowEstimator } from './backtest/walk-forward.ts';
import { adviseGoal, type AdvisedGoalPlan } from './goal/advice/advise.ts';
import { goalAim } from './goal/backtest/aim.ts';
import type { GoalBacktest, GoalWalkOptions } from './goal/backtest/types.ts';
import { GOAL_KEYS, goalProblem, type FindTerms, type GoalPlanTerms } from './goal/terms.ts';
import type { Findable } from './goal/types.ts';
import { planProblem as targetProblem, TERM_KEYS, type EstimatedMarket, type PlanTerms } from './plan/terms.ts';

/** The options of a walk through history, for either aim. */
export const WALK_KEYS = [
  ...[...TERM_KEYS, ...GOAL_KEYS],
  ...['window', 'step', 'rebalance', 'tradingCost', 'seed', 'onProgress'],
];

/** Terms for a goal of which one is to be solved for. */
export type SearchTerms = Partial<GoalPlanTerms> & FindTerms & { readonly find: Findable };

/** Whether terms aim at a goal. Terms that aim at a target may have none of the keys that are `forGoals`. */
function aimsAtGoal(terms: unknown, forGoals: readonly string[]): boolean {
  const given = (key: string): boolean => Object(terms)[key] !== undefined;
  if (given('goal') || (given('find') && !given('target'))) return true;
  const stray = forGoals.find(given);
  if (stray) throw fieldError('UNSUPPORTED', stray, 'is for a plan with a goal. Give --goal in place of --target.');
  return false;
}

/** The problem that `conelq plan --goal` solves: an investor's goal in a market from `estimate`. */
export function planProblem(market: EstimatedMarket, terms: GoalPlanTerms): GoalProblem;
/**
 * The problem that `conelq plan` solves: an investor's terms in a market from `estimate`. By default it is long-only,
 * never borrows and earns no interest on cash. Pass it to `solve` or `frontier`.
 */
export function planProblem(market: EstimatedMarket, terms: PlanTerms): PortfolioProblem;
export function planProblem(market: EstimatedMarket, terms: PlanTerms | GoalPlanTerms): PortfolioProblem {
  return aimsAtGoal(terms, [...GOAL_KEYS, 'rebalance'])
    ? goalProblem(market, terms as GoalPlanTerms)
    : targetProblem(market, terms as PlanTerms);
}

/**
 * What `conelq plan --goal` does: solves an investor's goal in a market from `estimate`, with its outlook and warnings.
 * With `find`, it first solves for that term. If no value has the `chance`, the error gives the best chance.
 */
export function advise(
  market: HistoryMarket,
  terms: GoalPlanTerms | SearchTerms,
  options?: AdviceOptions,
): AdvisedGoalPlan;
/**
 * What `conelq plan` does: solves an investor's terms in a market from `estimate`, and adds its outlook, a stress table,
 * an error bar and warnings. If the target is out of reach, the error says which terms would bring it within reach.
 */
export function advise(market: HistoryMarket, terms: PlanTerms, options?: AdviceOptions): AdvisedPlan;
export function advise(
  market: HistoryMarket,
  terms: PlanTerms | GoalPlanTerms | SearchTerms,
  options?: AdviceOptions,
): AdvisedPlan | AdvisedGoalPlan {
  return aimsAtGoal(terms, [...GOAL_KEYS, 'rebalance', 'find', 'chance'])
    ? adviseGoal(market, terms, options)
    : adviseTarget(market, terms as PlanTerms, options);
}

/** Checks the options, and lays the windows over the history. */
export function prepareWalk(
  history: DatedReturns,
  options: WalkOptions | GoalWalkOptions,
  estimator: WindowEstimator,
): PreparedWalk<Backtest | GoalBacktest> {
  return aimsAtGoal(options, GOAL_KEYS)
    ? layWalk(history, options, estimator, goalAim(options as GoalWalkOptions))
    : layWalk(history, options, estimator, targetAim(options as WalkOptions));
}

/** Estimates on a trailing window, follows each strategy over the next horizon, and rolls on. */
export function walkForward(
  history: DatedReturns,
  options: WalkOptions | GoalWalkOptions,
  estimator: WindowEstimator,
): Backtest | GoalBacktest {
  const { windows, run, conclude } = prepareWalk(history, options, estimator);
  return conclude(
    Array.from({ length: windows }, (_, k) => {
      const done = run(k);
      options.onProgress?.(k + 1, windows);
      return done;
    }),
  );
}
