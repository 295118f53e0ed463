import { type Problem, requireChoice, requireKnownOptions, requireNumber, unexpected } from '@conelq/model';
import type { Solver } from './subject.ts';
import { type Suite, SUITES } from './suites.ts';

const DEFAULT_SEED = 1;

/** The options that `verify` and `verifyRandomModels` share. */
export interface RunOptions<Input extends Problem = Problem> {
  /** The solver under test; conelq's own if absent. */
  readonly solver?: Solver<Input>;
  /** The groups of checks to run; all of them if absent. */
  readonly suites?: readonly Suite[];
  /** The largest relative residual that passes, in place of each numerical check's own. */
  readonly tolerance?: number;
  /** A whole number that fixes every random choice; 1 if absent. */
  readonly seed?: number;
  /** Told, after each unit of work, how many of them are done. */
  readonly onProgress?: (done: number, total: number) => void;
  /** Stops the run between two units of work, with the error `CANCELLED`. */
  readonly signal?: AbortSignal;
}

export interface Settled<Input extends Problem = Problem> extends RunOptions<Input> {
  readonly suites: readonly Suite[];
  readonly seed: number;
}

/** What the checks of one solution share beyond the problem and the solution. */
export interface Setting extends Pick<Settled, 'solver' | 'tolerance' | 'seed'> {
  /** A seeded number in [0, 1). */
  random(): number;
  /** The state that the problem starts from, if it gives one. Methods are tried there and close by. */
  readonly x0?: number;
}

/** The options, validated and with their defaults. `extraKeys` are the caller's own. */
export function settled<Input extends Problem>(
  options: RunOptions<Input>,
  extraKeys: readonly string[],
): Settled<Input> {
  requireKnownOptions(options, ['solver', 'suites', 'tolerance', 'seed', 'onProgress', 'signal', ...extraKeys]);
  const { suites = SUITES, seed = DEFAULT_SEED, tolerance } = options;
  if (!Array.isArray(suites) || suites.length === 0) throw unexpected('suites', 'a list of at least one suite', suites);
  suites.forEach((suite, i) => requireChoice(`suites[${i}]`, suite ?? null, SUITES));
  requireNumber('seed', seed, 'a whole number', Number.isSafeInteger);
  if (tolerance !== undefined) requireNumber('tolerance', tolerance, 'above 0 and below 1', (e) => e > 0 && e < 1);
  for (const key of ['solver', 'onProgress'] as const) {
    if (options[key] !== undefined && typeof options[key] !== 'function') {
      throw unexpected(key, 'a function', options[key]);
    }
  }
  return { ...options, suites, seed };
}
