import { isMap, unexpected } from '@conelq/model';
import type { Plan, PlanSimulation, PlanSimulationOptions } from '@conelq/portfolio';
import { runBlock, type Block, type LqSimulation, type LqSimulationOptions, type LqSolution } from '@conelq/solver';
import type { Simulation, SimulationOptions, Solution } from './families/family.ts';
import { familyOf } from './families/table.ts';

/** A simulation cut into blocks of paths, each of which is the same wherever and whenever it is run. */
export interface PreparedSimulation {
  /** The number of blocks. */
  readonly blocks: number;
  /** The whole run's work, in normal draws. */
  readonly work: number;
  /** Runs one block. The result is plain data, which can be sent from one thread to another. */
  block(index: number): object;
  /** Takes the next block; they must come in order. */
  add(block: object): void;
  /** The result, once every block has been added. */
  result(): Simulation;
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
  let added = 0;
  return {
    blocks,
    work,
    block: (index) => runBlock(layout, model.walk, index),
    add(block) {
      (collector ??= experiment.collector(onProgress)).add(block as Block);
      added++;
    },
    result() {
      if (collector && added === blocks) return collector.result();
      throw unexpected('The number of blocks added', String(blocks), added);
    },
  };
}

/**
 * Monte Carlo, with a standard error for each figure and the theory's figures beside them. A linear-quadratic state is
 * drawn exactly. A plan and its benchmarks trade on the `rebalance` dates only, on the same exactly drawn prices.
 * The result depends on the seed alone, and has the keys of `conelq simulate --json`.
 */
export function simulate(solution: Plan, options?: PlanSimulationOptions): PlanSimulation;
export function simulate(solution: LqSolution, options?: LqSimulationOptions): LqSimulation;
export function simulate(solution: Solution, options?: SimulationOptions): Simulation;
export function simulate(solution: Solution, options?: SimulationOptions): Simulation {
  const simulation = prepareSimulation(solution, options);
  for (let index = 0; index < simulation.blocks; index++) simulation.add(simulation.block(index));
  return simulation.result();
}
