import type { Problem } from '@conelq/model';
import type { Plan, PlanSimulation, PlanSimulationOptions, Position, Trades } from '@conelq/portfolio';
import type { Experiment, LqSimulation, LqSimulationOptions, LqSolution, SolveOptions } from '@conelq/solver';

/** What `solve` returns. `family` tells its kinds apart. */
export type Solution = LqSolution | Plan;

/** What `simulate` returns. `problemKind` tells the two apart. */
export type Simulation = LqSimulation | PlanSimulation;

/** The options of `simulate`, for either kind of solution. */
export type SimulationOptions = LqSimulationOptions & PlanSimulationOptions;

/** Where to read a policy. */
export interface PolicyPoint {
  /** The time. It is not needed on an infinite horizon. */
  readonly time?: number;
  /** The state, for a linear-quadratic solution. */
  readonly state?: number;
  /** The wealth, for a plan. */
  readonly wealth?: number;
  /** What is held, cash included, in place of `wealth`. The result then lists the trades. */
  readonly holdings?: readonly Position[];
  /**
   * For a plan with inflation: consumer prices at that time, as a multiple of those at the start. The wealth, the
   * holdings and the result are then in the money of that time, not of the start.
   */
  readonly priceLevel?: number;
  /** The regime, if the problem has regimes. The default is the starting one. */
  readonly regime?: string;
}

/** A linear-quadratic control at one point. `solution` is not enumerable. */
export interface ControlAtPoint {
  /** The solution that it comes from. */
  readonly solution: LqSolution;
  /** The time. */
  readonly time: number;
  /** The state. */
  readonly state: number;
  /** The regime, if the problem has regimes. */
  readonly regime?: string;
  /** The controls' names. */
  readonly controls: readonly string[];
  /** The optimal control. */
  readonly control: readonly number[];
  /** The expected cost from there. */
  readonly value: number;
}

/** A plan's holdings at one point. `solution` is not enumerable. */
export interface HoldingsAtPoint {
  /** The plan that they come from. */
  readonly solution: Plan;
  /** The time. */
  readonly time: number;
  /** The wealth. */
  readonly wealth: number;
  /** The price level, if one was given. */
  readonly priceLevel?: number;
  /** What to know before acting, such as that inflation was not allowed for. */
  readonly warnings?: readonly string[];
  /** The regime, if the market has regimes. */
  readonly regime?: string;
  /** The name of the mix to hold, for a goal plan with mixes. */
  readonly mix?: string;
  /** Money in each asset. */
  readonly holdings: Plan['holdings'];
  /** Money in cash; negative when the plan borrows. */
  readonly cash: number;
  /** The wealth from which cash and contributions alone end at λ. */
  readonly safeWealth: number;
}

/** A plan's holdings at one point, and the trades that lead to them from what is held. */
export interface TradesAtPoint extends HoldingsAtPoint, Trades {
  /** What to know before trading. */
  readonly warnings: Trades['warnings'];
}

/** A figure that pins a solution down, and how far a reloaded one may be from it. */
export type KeyFigure = readonly [path: string, value: number, tolerance: number];

/** What the public functions need of a family. */
export interface FamilyOperations<Given extends Problem = Problem, Solved extends Solution = Solution> {
  solve(problem: Given, options?: SolveOptions): Solved;
  experiment(solution: Solved, options: SimulationOptions): Experiment<Simulation>;
  policy(solution: Solved, point: PolicyPoint): ControlAtPoint | HoldingsAtPoint;
  keyFigures(solution: Solved): KeyFigure[];
  /** Throws if the part of the solution that the problem asks for does not exist. */
  requireSolved?(solution: Solved): void;
}
