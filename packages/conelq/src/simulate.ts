import { fieldError, isMap, unexpected } from '@conelq/model';
import { planExperiment } from '@conelq/portfolio';
import type { Plan, PlanSimulation, PlanSimulationOptions, TradingSetup } from '@conelq/portfolio';
import { lqExperiment, type Experiment } from '@conelq/solver';
import type { LqSetup, LqSimulation, LqSimulationOptions, LqSolution } from '@conelq/solver';
import type { Solution } from './solve.ts';

/** What `simulate` returns. `problemKind` tells the two apart. */
export type Simulation = LqSimulation | PlanSimulation;

/** The options of `simulate`, for either kind of solution. */
export type SimulationOptions = LqSimulationOptions & PlanSimulationOptions;

/** The options that suit only the other kind of problem, and what to say about them. */
const MISPLACED = {
  lq: {
    keys: ['rebalance', 'tradingCost', 'premiumScale'],
    complaint: 'is for portfolios. A linear-quadratic control is applied continuously, in its own model.',
  },
  portfolio: {
    keys: ['x0', 'steps', 'time'],
    complaint: 'is for linear-quadratic problems. A plan runs from its own wealth to its own horizon.',
  },
} as const;

/** A simulation that is ready to run, on this thread or block by block on others. */
export function experimentOf(
  solution: Solution,
  options: SimulationOptions,
): Experiment<LqSetup | TradingSetup, Simulation> {
  if (typeof solution?.control !== 'function')
    throw unexpected('The argument of simulate', 'a result of solve', solution);
  if (!isMap(options)) throw unexpected('options', 'a map of options', options);
  const { keys, complaint } = MISPLACED[solution.kind];
  const misplaced = keys.find((key) => options[key] !== undefined);
  if (misplaced) throw fieldError('UNSUPPORTED', misplaced, complaint);
  const given = Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
  return solution.kind === 'lq' ? lqExperiment(solution, given) : planExperiment(solution, given);
}

/**
 * Monte Carlo, with a standard error for each figure and the theory's figures beside them. A linear-quadratic state is
 * drawn exactly. A plan and its benchmarks trade on the `rebalance` dates only, on the same exactly drawn prices.
 * The result depends on the seed alone, and has the keys of `conelq simulate --json`.
 */
export function simulate(solution: Plan, options?: PlanSimulationOptions): PlanSimulation;
export function simulate(solution: LqSolution, options?: LqSimulationOptions): LqSimulation;
export function simulate(solution: Solution, options?: SimulationOptions): Simulation;
export function simulate(solution: Solution, options: SimulationOptions = {}): Simulation {
  return experimentOf(solution, options).run(options.onProgress);
}
