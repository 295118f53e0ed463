import { prepareSimulation, type Simulation, type SimulationOptions, type Solution } from '@conelq/api';
import { runBlocks, threadCount } from './blocks.ts';

/** A run of fewer normal draws than this is over before another thread has solved the problem again. */
const SHORT_RUN = 2e7;

/** Runs a simulation on `workers` threads, or by default on as many as help. */
export async function simulateOnThreads(
  solution: Solution,
  { onProgress, ...options }: SimulationOptions,
  workers?: number,
): Promise<Simulation> {
  const threads = threadCount(workers);
  const simulation = prepareSimulation(solution, { ...options, onProgress });
  const job = { kind: 'simulation', problem: solution.problem.toJSON(), options } as const;
  await runBlocks(simulation, job, workers === undefined && simulation.work < SHORT_RUN ? 1 : threads);
  return simulation.result();
}
