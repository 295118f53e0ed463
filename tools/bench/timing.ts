import { existsSync, readFileSync } from 'node:fs';

/** Repeats stop after this many seconds, by which time the JIT has long compiled a short task. */
const REPEAT_FOR = 2;

export function secondsOf(task: () => unknown): number {
  const start = performance.now();
  task();
  return (performance.now() - start) / 1000;
}

/** The fastest run of each task. They take turns, so that a busy spell slows all alike. */
export function fastest(tasks: readonly (() => unknown)[], fewestRuns = 1): number[] {
  const best = tasks.map(() => Infinity);
  const end = performance.now() + 1000 * REPEAT_FOR;
  for (let run = 0; run < fewestRuns || performance.now() < end; run++) {
    tasks.forEach((task, i) => (best[i] = Math.min(best[i], secondsOf(task))));
  }
  return best;
}

/** This process's peak resident memory in bytes. On Linux `maxRSS` would count that of its parent too. */
export function peakMemory(): number {
  const status = existsSync('/proc/self/status') ? readFileSync('/proc/self/status', 'utf8') : '';
  return 1024 * Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
}
