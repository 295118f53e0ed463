export { ConelqError, lq, portfolio } from '@conelq/model';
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
export type { LqProblem, PortfolioProblem, Problem, ProblemFile } from '@conelq/model';
export { frontier, planProblem } from '@conelq/portfolio';
export type { Backtest, Frontier, FrontierOptions, FrontierPoint, PlanSimulation } from '@conelq/portfolio';
export type { Plan, PlanTerms, TerminalWealth, WealthDistribution } from '@conelq/portfolio';
export { policyCost } from '@conelq/solver';
export type { FiniteSolution, LqSimulation, Policy, PolicyCost, SolveOptions } from '@conelq/solver';
export type { StateDistribution, StationarySolution } from '@conelq/solver';
export { backtest, type BacktestOptions } from './backtest.ts';
export { parseProblem, type ParseOptions } from './parse-problem.ts';
export { loadSolution, saveSolution, type SavedSolution } from './saved-solution.ts';
export { simulate, type Simulation, type SimulationOptions } from './simulate.ts';
export { solve, type Solution } from './solve.ts';
