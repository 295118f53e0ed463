export { ConelqError, lq, portfolio } from '@conelq/model';
export type { ErrorCode, ErrorDetails, LqBuilder, PortfolioBuilder, Schedule } from '@conelq/model';
export type { LqProblem, PortfolioProblem, Problem, ProblemFile } from '@conelq/model';
export { frontier, type Frontier, type FrontierOptions, type FrontierPoint } from '@conelq/portfolio';
export type { Plan, TerminalWealth, WealthDistribution } from '@conelq/portfolio';
export type { FiniteSolution, SolveOptions, StateDistribution, StationarySolution } from '@conelq/solver';
export { parseProblem, type ParseOptions } from './parse-problem.ts';
export { loadSolution, saveSolution, type SavedSolution } from './saved-solution.ts';
export { solve, type Solution } from './solve.ts';
