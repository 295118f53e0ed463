import { requireKnownOptions, unexpected } from '@conelq/model';
import type { GoalProblem, LqProblem, PortfolioProblem, Problem } from '@conelq/model';
import type { GoalPlan, Plan } from '@conelq/portfolio';
import type { FiniteSolution, SolveOptions, StationarySolution } from '@conelq/solver';
import type { ControlAtPoint, HoldingsAtPoint, PolicyPoint, Solution, TradesAtPoint } from './families/family.ts';
import { FAMILIES, familyOf } from './families/table.ts';

/** A solution whose problem has regimes of these names. */
type InRegimes<Solved extends { readonly regimes?: object }, Name extends string> = Omit<
  Solved,
  'regimes' | 'control'
> & {
  /** What holds in each regime. */
  readonly regimes: Readonly<Record<Name, NonNullable<Solved['regimes']>[keyof NonNullable<Solved['regimes']>]>>;
  /** The optimal control at a time and state, in a regime or else in the starting one. */
  control(t: number, state: number, regime?: Name): number[];
};

/** The kind of solution that a kind of problem has. */
export type SolutionOf<Given extends Problem> = Given extends {
  readonly regimes: readonly { readonly name: infer Name extends string }[];
}
  ? string extends Name
    ? PlainSolutionOf<Given>
    : InRegimes<PlainSolutionOf<Given>, Name>
  : PlainSolutionOf<Given>;

type PlainSolutionOf<Given extends Problem> =
  Given extends PortfolioProblem<infer Asset>
    ? Given extends GoalProblem<Asset>
      ? GoalPlan<Asset>
      : Plan<Asset>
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
  return FAMILIES[problem.family].solve(problem, options) as SolutionOf<Given>;
}

/**
 * Throws `NO_STATIONARY_SOLUTION` if there is no solution on x0's branch, or on either branch when there is no x0.
 * `solve` itself returns what exists, and says of each branch whether it does.
 */
export function requireSolution(solution: Solution): void {
  familyOf(solution, 'requireSolution').requireSolved?.(solution);
}

/**
 * What a solution does at one time and state, with the keys of `conelq policy --json`. Given `holdings`, such as those
 * from `readHoldings`, it also lists the trades.
 */
export function policyAt(
  solution: Solution,
  point: PolicyPoint & Required<Pick<PolicyPoint, 'holdings'>>,
): TradesAtPoint;
export function policyAt(solution: Solution, point: PolicyPoint): ControlAtPoint | HoldingsAtPoint;
export function policyAt(solution: Solution, point: PolicyPoint): ControlAtPoint | HoldingsAtPoint {
  requireKnownOptions(point, ['time', 'state', 'wealth', 'holdings', 'priceLevel', 'regime']);
  return familyOf(solution, 'policyAt').policy(solution, point);
}
