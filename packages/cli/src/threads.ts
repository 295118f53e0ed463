import { ConelqError, LIMITS, prepareSimulation } from '@conelq/api';
import type { PreparedSimulation, Simulation, SimulationOptions, Solution } from '@conelq/api';
import { availableParallelism } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import type { Job } from './worker.ts';

/** A run of fewer normal draws than this takes about a second, which threads would spend on starting. */
const SHORT_RUN = 2e7;
const MOST_DEFAULT_WORKERS = 8;
/** A thread is sent its next block while it works, so that it never waits for the main one. */
const BLOCKS_PER_WORKER = 2;
/** Blocks are asked for this far ahead, for each thread, of the one to collect next. That bounds the memory. */
const LOOKAHEAD = 8;

async function runInPool(simulation: PreparedSimulation, job: Job, threads: number): Promise<Simulation> {
  const { Tinypool } = await import('tinypool');
  const pool = new Tinypool({
    filename: new URL('./worker.js', import.meta.url).href,
    minThreads: threads,
    maxThreads: threads,
    concurrentTasksPerWorker: BLOCKS_PER_WORKER,
    workerData: job,
    // The parent's flags, such as --input-type, need not be valid for a thread.
    execArgv: [],
  });
  let interrupt: ((error: unknown) => void) | undefined;
  let failure: unknown;
  const fail = (error: unknown): undefined => void interrupt?.((failure ??= error));
  const cancel = (): void => fail(new ConelqError('CANCELLED', 'The simulation was stopped. Nothing was written.'));
  pool.on('error', fail);
  process.on('SIGINT', cancel);
  try {
    const pending: Promise<object | undefined>[] = [];
    for (let next = 0; next < simulation.blocks || pending.length > 0;) {
      while (next < simulation.blocks && pending.length < LOOKAHEAD * threads)
        pending.push(pool.run(next++).catch(fail));
      const block = await new Promise<object | undefined>((resolve, reject) => {
        interrupt = reject;
        void pending.shift()?.then(resolve);
      });
      if (!block || failure) throw failure;
      simulation.add(block);
    }
    // A signal that has come but was not yet handed over would be lost with its listener.
    await setImmediate();
    if (failure) throw failure;
    process.off('SIGINT', cancel);
    return simulation.result();
  } finally {
    process.off('SIGINT', cancel);
    await pool.destroy();
  }
}

/**
 * Runs a simulation on `workers` threads, or by default on as many as help. A long run leaves this thread free to
 * report Ctrl-C. At any other moment nothing listens for the signal, so it ends the process at once.
 */
export async function simulateOnThreads(
  solution: Solution,
  { onProgress, ...options }: SimulationOptions,
  workers?: number,
): Promise<Simulation> {
  if (workers !== undefined && workers > LIMITS.workers) {
    throw new ConelqError(
      'LIMIT_EXCEEDED',
      `--workers is ${workers.toLocaleString('en-US')}, and the limit is ${LIMITS.workers}. Ask for fewer.`,
      { field: 'workers' },
    );
  }
  const simulation = prepareSimulation(solution, { ...options, onProgress });
  if (simulation.work >= SHORT_RUN || (workers ?? 1) > 1) {
    const threads = Math.min(workers ?? Math.min(availableParallelism(), MOST_DEFAULT_WORKERS), simulation.blocks);
    return runInPool(simulation, { problem: solution.problem.toJSON(), options }, threads);
  }
  for (let index = 0; index < simulation.blocks; index++) simulation.add(simulation.block(index));
  return simulation.result();
}
