import type { LqProblem } from '@conelq/model';
import { solveFinite } from './families/finite.ts';
import { solveStationary } from './families/stationary.ts';
import type { LqSolution, SolveOptions } from './solution/types.ts';

export * from './gain/qp-failures.ts';
export * from './solution/results.ts';
export type * from './solution/types.ts';
export type * from './simulation/types.ts';
export * from './families/policy-cost.ts';
export { type BranchData, type BranchProblem, growthRate, type Rates, type Sign } from './riccati/branch-problem.ts';
export * from './riccati/finite-branch.ts';
export * from './families/finite.ts';
export * from './families/stationary.ts';
export function solveLq(problem: LqProblem, options?: SolveOptions): LqSolution {
  return problem.family === 'finite'
    ? solveFinite(problem as LqProblem<number>, options)
    : solveStationary(problem as LqProblem<'infinite'>, options);
}
export { integral } from './time/integral.ts';
export * from './simulation/index.ts';
