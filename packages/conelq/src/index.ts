export { ConelqError, decodeDocument as parseContent, lq, portfolio } from '@conelq/model';
export type {
  Cost,
  Dynamics,
  ErrorCode,
  ErrorDetails,
  LqBuilder,
  Market,
  PortfolioBuilder,
  Schedule,
} from '@conelq/model';
export type { Family, GoalProblem, LqProblem, PortfolioProblem, Problem, ProblemFile } from '@conelq/model';
export { advise, frontier, planProblem } from '@conelq/portfolio';
export type { AdviceOptions, AdvisedPlan } from '@conelq/portfolio';
export type { Backtest, Frontier, FrontierOptions, FrontierPoint, PlanSimulation } from '@conelq/portfolio';
export type { Outlook, Plan, PlanTerms, TerminalWealth, WealthDistribution } from '@conelq/portfolio';
export type { FindTerms, GoalFrontier, GoalPlan, GoalSimulation, GoalTerms } from '@conelq/portfolio';
export type { AdvisedGoalPlan, GoalBacktest, GoalPlanTerms } from '@conelq/portfolio';
export { policyCost } from '@conelq/solver';
export type { FiniteSolution, LqSimulation, Policy, PolicyCost, SolveOptions } from '@conelq/solver';
export type { StateDistribution, StationarySolution } from '@conelq/solver';
export { backtest, prepareBacktest, type BacktestOptions, type GoalBacktestOptions } from './backtest.ts';
export { CHOICES, LIMITS } from './choices.ts';
export type {
  ControlAtPoint,
  HoldingsAtPoint,
  Simulation,
  SimulationOptions,
  Solution,
  TradesAtPoint,
} from './families/family.ts';
export { parseProblem, type ParseOptions } from './parse-problem.ts';
export type { Prepared } from './prepared.ts';
export { loadSolution, saveSolution, type SavedSolution } from './saved-solution.ts';
export { prepareSimulation, simulate, type PreparedSimulation } from './simulate.ts';
export { policyAt, requireSolution, solve } from './solve.ts';
export { toCsv, toText, type TextOptions } from './text.ts';
