export { advise, type AdvisedPlan, type AdviceOptions, type Stress } from './advice/advise.ts';
export type * from './backtest/types.ts';
export { WALK_KEYS, walkForward } from './backtest/walk-forward.ts';
export { frontier, planExperiment, solvePortfolio } from './families.ts';
export type * from './frontier/types.ts';
export { planProblem, type PlanTerms, type SettledTerms } from './plan/terms.ts';
export type * from './plan/types.ts';
export { FREQUENCIES } from './simulation/rebalancing.ts';
export type * from './simulation/types.ts';
