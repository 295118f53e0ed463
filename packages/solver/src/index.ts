import { type Matrix, QuadraticProgram as Program, type Row } from '@conelq/numerics';
import { qpFailures } from './riccati/qp-failures.ts';

export class QuadraticProgram extends Program {
  constructor(P: Matrix, rows: readonly Row[]) {
    super(P, rows, qpFailures());
  }
}
export { choleskyRows, correlate, normalCdf, normalQuantile, normalSampler, type QpSolution } from '@conelq/numerics';
export * from './riccati/qp-failures.ts';
export * from './results.ts';
export type * from './solution.ts';
export type * from './simulation/types.ts';
export * from './policy-cost.ts';
export { type BranchData, type BranchProblem, growthRate, type Rates, type Sign } from './riccati/branch-problem.ts';
export * from './riccati/finite-branch.ts';
export * from './solve-lq.ts';
export { integral } from './time/integral.ts';
export * from './simulation/index.ts';
