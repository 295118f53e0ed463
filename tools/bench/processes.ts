import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import type { Jobs } from './jobs.ts';
import type { PeerResult, PeerTask } from './peers/task.ts';

/** quadprog can cycle for ever. */
const MOST_SECONDS = 900;
/** BLAS gets one thread. Variables such as NODE_OPTIONS are left out, since they can slow every start of Node. */
const env: NodeJS.ProcessEnv = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('NODE_'))),
  OMP_NUM_THREADS: '1',
  OPENBLAS_NUM_THREADS: '1',
  MKL_NUM_THREADS: '1',
};

/** Has the processes that are started from now on time themselves by their CPU time. */
export function useCpuTime(): void {
  env.CONELQ_CLOCK = 'cpu';
}

/** The standard output of a program that must succeed. */
export function outputOf(program: string, args: readonly string[], input?: string): string {
  return execFileSync(program, args, { input, env, encoding: 'utf8', stdio: 'pipe', timeout: 1000 * MOST_SECONDS });
}

/** Runs a job in a process of its own, so that its JIT starts cold and its peak memory is its own. */
export function inFreshProcess<Name extends keyof Jobs>(
  name: Name,
  ...args: Parameters<Jobs[Name]>
): Awaited<ReturnType<Jobs[Name]>> & { memory: number } {
  const script = join(import.meta.dirname, 'jobs.ts');
  return JSON.parse(outputOf(process.execPath, [...process.execArgv, script, name], JSON.stringify(args)));
}

/** SciPy's version, if Python has it. */
export function scipyVersion(): string | undefined {
  try {
    return outputOf('python3', ['-c', 'import scipy; print(scipy.__version__)']).trim();
  } catch {
    return undefined;
  }
}

export function runScipy(task: PeerTask): PeerResult & { memory: number } {
  return JSON.parse(outputOf('python3', [join(import.meta.dirname, 'peers/with_scipy.py')], JSON.stringify(task)));
}
