import type { BacktestOf, WalkOptions } from '../../backtest/types.ts';
import type { GoalPlanTerms, SettledGoalTerms } from '../terms.ts';

/** The strategies in the backtest of a goal. Equal weights keep the flows, and ignore the goal, the floor and the limits. */
export type GoalStrategyName = 'plan' | 'constantMix' | 'glidePath' | 'equalWeights';

/** How the backtest of a goal walks through history. */
export interface GoalWalkOptions extends Omit<WalkOptions, 'target'>, Omit<GoalPlanTerms, 'rebalance'> {}

/**
 * A walk-forward replay of a goal plan. Each `target` in it is the goal, and a window is `reachable` unless its estimates
 * made the goal hopeless.
 */
export type GoalBacktest = BacktestOf<GoalStrategyName, SettledGoalTerms>;
