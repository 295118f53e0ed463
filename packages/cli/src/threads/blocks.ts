import { ConelqError, LIMITS, type Prepared } from '@conelq/api';
import { availableParallelism } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import { Worker, type MessagePort } from 'node:worker_threads';
import type { Job } from './job.ts';

const MOST_DEFAULT_THREADS = 8;
/** Each thread may run this many blocks ahead of the one to collect next. That bounds the memory. */
const LOOKAHEAD = 8;
/** The places of the two shared counts: the blocks that some thread has taken, and those that were collected. */
const [TAKEN, COLLECTED] = [0, 1];

/** What a helping thread is given when it starts. */
export interface Assignment {
  readonly job: Job;
  readonly counts: Int32Array;
  readonly blocks: number;
  readonly lookahead: number;
}

/** The number of threads that `--workers` asks for, or by default that of the cores. */
export function threadCount(workers = Math.min(availableParallelism(), MOST_DEFAULT_THREADS)): number {
  if (workers <= LIMITS.workers) return workers;
  const message = `--workers is ${workers.toLocaleString('en-US')}, and the limit is ${LIMITS.workers}. Ask for fewer.`;
  throw new ConelqError('LIMIT_EXCEEDED', message, { field: 'workers' });
}

/** A helping thread's whole life: it takes the next free block until there is none. */
export function help(
  { counts, blocks, lookahead }: Assignment,
  block: (index: number) => unknown,
  port: MessagePort,
): void {
  for (let index; (index = Atomics.add(counts, TAKEN, 1)) < blocks;) {
    for (let collected; index >= (collected = Atomics.load(counts, COLLECTED)) + lookahead;)
      Atomics.wait(counts, COLLECTED, collected);
    port.postMessage([index, block(index)]);
  }
}

/**
 * Runs all the blocks on `threads` threads. This one works too, and each takes a block only when it is free, so
 * nothing waits for a helper to start. If one fails, this thread does the rest, and meets any error in its own order.
 */
export async function runBlocks(work: Prepared<unknown>, job: Job, threads: number): Promise<void> {
  const { blocks } = work;
  const counts = new Int32Array(new SharedArrayBuffer(2 * Int32Array.BYTES_PER_ELEMENT));
  const assignment: Assignment = { job, counts, blocks, lookahead: LOOKAHEAD * threads };
  const ready = new Map<number, object>();
  let failed = false;
  let wake = (): void => undefined;
  const helpers = Array.from({ length: Math.min(threads, blocks) - 1 }, () =>
    new Worker(new URL('./worker.js', import.meta.url), { workerData: assignment })
      .on('message', ([index, block]: [number, object]) => {
        ready.set(index, block);
        wake();
      })
      .on('error', () => {
        failed = true;
        wake();
      }),
  );
  const runAhead = (index: number): void => {
    try {
      ready.set(index, work.block(index));
    } catch {
      failed = true;
    }
  };
  try {
    for (let next = 0; next < blocks; next++) {
      while (!ready.has(next) && !failed) {
        if (Atomics.load(counts, TAKEN) < Math.min(blocks, next + assignment.lookahead)) {
          const index = Atomics.add(counts, TAKEN, 1);
          if (index < blocks) runAhead(index);
          await setImmediate();
        } else await new Promise<void>((resolve) => (wake = resolve));
      }
      work.add(ready.get(next) ?? work.block(next));
      ready.delete(next);
      Atomics.store(counts, COLLECTED, next + 1);
      Atomics.notify(counts, COLLECTED);
    }
  } finally {
    for (const helper of helpers) void helper.terminate();
  }
}
