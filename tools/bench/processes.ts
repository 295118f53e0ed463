import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { build } from 'tsdown';
import { JOBS_FOLDER } from './built.ts';
import type { Jobs } from './jobs.ts';

const MOST_SECONDS = 900;
/** BLAS gets one thread. Variables such as NODE_OPTIONS are left out, since they can slow every start of Node. */
const plainEnv: NodeJS.ProcessEnv = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('NODE_'))),
  OMP_NUM_THREADS: '1',
  OPENBLAS_NUM_THREADS: '1',
  MKL_NUM_THREADS: '1',
};

/** Has the processes that are started from now on time themselves by their CPU time. */
export function useCpuTime(): void {
  plainEnv.CONELQ_CLOCK = 'cpu';
}

/** The standard output of a program that must succeed. */
export function outputOf(program: string, args: readonly string[], input?: string, env = plainEnv): string {
  return execFileSync(program, args, {
    input,
    env,
    encoding: 'utf8',
    stdio: 'pipe',
    maxBuffer: 2 ** 28,
    timeout: 1000 * MOST_SECONDS,
  });
}

/**
 * Compiles the jobs, to run without a TypeScript loader. A loader's thread detaches a buffer, after which V8 checks
 * for that at each read of any typed array.
 */
export async function compileJobs(): Promise<void> {
  const entry = join(import.meta.dirname, 'jobs.ts');
  await build({
    config: false,
    entry,
    outDir: JOBS_FOLDER,
    dts: false,
    logLevel: 'error',
    deps: { onlyBundle: false },
  });
}

/** Runs a job in a process of its own, so that its JIT starts cold and its peak memory is its own. */
export function inFreshProcess<Name extends keyof Jobs>(
  name: Name,
  ...args: Parameters<Jobs[Name]>
): Awaited<ReturnType<Jobs[Name]>> & { memory: number } {
  return JSON.parse(outputOf(process.execPath, [join(JOBS_FOLDER, 'jobs.mjs'), name], JSON.stringify(args)));
}

/** SciPy's version, if Python has it. */
export function scipyVersion(): string | undefined {
  try {
    return outputOf('python3', ['-c', 'import scipy; print(scipy.__version__)']).trim();
  } catch {
    return undefined;
  }
}

/** The answer of `peers/run_peer.py` to a task. */
export function inPython<Result>(task: object): Result {
  const args = ['-B', join(import.meta.dirname, 'peers/run_peer.py'), join(process.env.CONELQ_DATA ?? '', 'reference')];
  return JSON.parse(outputOf('python3', args, JSON.stringify(task)));
}
