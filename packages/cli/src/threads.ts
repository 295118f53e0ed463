import type { Simulation, Solution } from '@conelq/api';
import type { experimentOf } from '@conelq/api/simulate';
import { ConelqError } from '@conelq/model';
import type { Block } from '@conelq/solver';
import { availableParallelism } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import { Tinypool } from 'tinypool';
import type { Job } from './worker.ts';

type Experiment = ReturnType<typeof experimentOf>;
type Progress = (done: number, total: number) => void;

/** A run of fewer normal draws than this takes about a second, which threads would spend on starting. */
const SHORT_RUN = 2e7;
const MOST_DEFAULT_WORKERS = 8;
/** A thread is sent its next block while it works, so that it never waits for the main one. */
const BLOCKS_PER_WORKER = 2;
/** Blocks are asked for this far ahead, for each thread, of the one to collect next. That bounds the memory. */
const LOOKAHEAD = 8;

async function runInPool(experiment: Experiment, job: Job, threads: number, onProgress: Progress): Promise<Simulation> {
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
    const collector = experiment.collector(onProgress);
    const pending: Promise<Block | undefined>[] = [];
    for (let next = 0; next < experiment.blocks || pending.length > 0;) {
      while (next < experiment.blocks && pending.length < LOOKAHEAD * threads)
        pending.push(pool.run(next++).catch(fail));
      const block = await new Promise<Block | undefined>((resolve, reject) => {
        interrupt = reject;
        void pending.shift()?.then(resolve);
      });
      if (!block || failure) throw failure;
      collector.add(block);
    }
    // A signal that has come but was not yet handed over would be lost with its listener.
    await setImmediate();
    if (failure) throw failure;
    process.off('SIGINT', cancel);
    return collector.result();
  } finally {
    process.off('SIGINT', cancel);
    await pool.destroy();
  }
}

/**
 * Runs a simulation on `workers` threads, or by default on as many as help. A long run leaves this thread free to
 * report Ctrl-C. At any other moment nothing listens for the signal, so it ends the process at once.
 */
export function runOnThreads(
  experiment: Experiment,
  { problem }: Solution,
  workers: number | undefined,
  onProgress: Progress,
): Simulation | Promise<Simulation> {
  if (experiment.work < SHORT_RUN && (workers ?? 1) === 1) return experiment.run(onProgress);
  const threads = Math.min(workers ?? Math.min(availableParallelism(), MOST_DEFAULT_WORKERS), experiment.blocks);
  const { layout, model } = experiment;
  const capped = problem.kind === 'portfolio' && problem.maxLeverage !== undefined;
  return runInPool(
    experiment,
    { layout, setup: model.setup, ...(capped && { cappedProblem: problem.toJSON() }) },
    threads,
    onProgress,
  );
}
