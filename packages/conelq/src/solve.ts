import { unexpected, type LqProblem, type PortfolioProblem, type Problem } from '@conelq/model';
import { solvePortfolio, type Plan } from '@conelq/portfolio';
import {
  solveLq,
  type FiniteSolution,
  type LqSolution,
  type SolveOptions,
  type StationarySolution,
} from '@conelq/solver';

/** What `solve` returns. `kind`, and then `horizon`, tell the three apart. */
export type Solution = LqSolution | Plan;

/** The kind of solution that a kind of problem has. */
export type SolutionOf<Given extends Problem> =
  Given extends PortfolioProblem<infer Asset>
    ? Plan<Asset>
    : Given extends LqProblem<infer Horizon>
      ? Horizon extends number
        ? FiniteSolution
        : StationarySolution
      : never;

/**
 * Solves a problem from `lq()`, `portfolio()` or `parseProblem`. The result's enumerable keys are those of
 * `conelq solve --json`, and its methods give the control at any time and state.
 */
export function solve<Given extends Problem>(problem: Given, options?: SolveOptions): SolutionOf<Given> {
  if (typeof problem?.at !== 'function') {
    throw unexpected('The argument of solve', 'a problem from .build() or from await parseProblem(content)', problem);
  }
  const solution = problem.kind === 'lq' ? solveLq(problem, options) : solvePortfolio(problem, options);
  return solution as SolutionOf<Given>;
}
