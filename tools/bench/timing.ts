import { existsSync, readFileSync } from 'node:fs';

/** Repeats stop after this many seconds, by which time the JIT has long compiled a short task. */
const REPEAT_FOR = 2;

/** Seconds on the wall clock, or of this process's CPU time if `--cpu-time` asked for that. */
export function now(): number {
  if (process.env.CONELQ_CLOCK !== 'cpu') return performance.now() / 1000;
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

export function secondsOf(task: () => unknown): number {
  const start = now();
  task();
  return now() - start;
}

/** The fastest run of each task. They take turns, so that a busy spell slows all alike. */
export function fastest(tasks: readonly (() => unknown)[], fewestRuns = 1): number[] {
  const best = tasks.map(() => Infinity);
  const end = now() + REPEAT_FOR;
  for (let run = 0; run < fewestRuns || now() < end; run++) {
    tasks.forEach((task, i) => (best[i] = Math.min(best[i], secondsOf(task))));
  }
  return best;
}

/** This process's peak resident memory in bytes. On Linux `maxRSS` would count that of its parent too. */
export function peakMemory(): number {
  const status = existsSync('/proc/self/status') ? readFileSync('/proc/self/status', 'utf8') : '';
  return 1024 * Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
}
