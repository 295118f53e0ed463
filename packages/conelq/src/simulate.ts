import { isMap, unexpected } from '@conelq/model';
import type { GoalPlan, GoalSimulation, Plan, PlanSimulation, PlanSimulationOptions } from '@conelq/portfolio';
import { runBlock, type Block, type LqSimulation, type LqSimulationOptions, type LqSolution } from '@conelq/solver';
import type { Simulation, SimulationOptions, Solution } from './families/family.ts';
import { familyOf } from './families/table.ts';
import { requireAllBlocks, runWhole, type Prepared } from './prepared.ts';

/** A simulation cut into blocks of paths. */
export interface PreparedSimulation extends Prepared<Simulation> {
  /** The whole run's work, in normal draws. */
  readonly work: number;
}

/**
 * `simulate` in parts, for running on several threads. Each thread prepares the same solution and options and runs
 * some of the blocks, and one collects them.
 */
export function prepareSimulation(solution: Solution, options: SimulationOptions = {}): PreparedSimulation {
  const family = familyOf(solution, 'simulate');
  if (!isMap(options)) throw unexpected('options', 'a map of options', options);
  const experiment = family.experiment(solution, options);
  const { blocks, work, layout, model } = experiment;
  const { onProgress }: SimulationOptions = options;
  let collector: ReturnType<typeof experiment.collector> | undefined;
  const collecting = (): NonNullable<typeof collector> => (collector ??= experiment.collector(onProgress));
  let added = 0;
  return {
    blocks,
    work,
    block: (index) => runBlock(layout, model.walk, index),
    add(block) {
      collecting().add(block as Block);
      added++;
    },
    result() {
      requireAllBlocks(added, blocks);
      return collecting().result();
    },
  };
}

/**
 * Monte Carlo, with a standard error for each figure and the theory's figures beside them. A linear-quadratic state is
 * drawn exactly. A plan and its benchmarks trade on the `rebalance` dates only, on the same exactly drawn prices.
 * The result depends on the seed alone, and has the keys of `conelq simulate --json`.
 */
export function simulate(solution: GoalPlan, options?: PlanSimulationOptions): GoalSimulation;
export function simulate(solution: Plan, options?: PlanSimulationOptions): PlanSimulation;
export function simulate(solution: LqSolution, options?: LqSimulationOptions): LqSimulation;
export function simulate(solution: Solution, options?: SimulationOptions): Simulation;
export function simulate(solution: Solution, options?: SimulationOptions): Simulation {
  return runWhole(prepareSimulation(solution, options));
}
