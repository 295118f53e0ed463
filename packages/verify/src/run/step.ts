import { ConelqError } from '@conelq/model';
import type { Certificate, Check, Method } from '../evidence/result.ts';
import { attempt, type Finding, Inconclusive, judged, skipped, worst } from './check.ts';
import type { Suite } from './suites.ts';

/** One unit of work: it gives one check, or a few that are found together. */
export interface Step {
  readonly name: string;
  readonly suite: Suite;
  run(): Promise<readonly Check[]>;
}

/** Steps to run, and what they leave beside their checks. */
export interface Work {
  readonly steps: readonly Step[];
  certificate?(): Promise<Certificate>;
}

/** A claim about a `Context`, and how to measure it. */
export interface Test<Context> {
  readonly name: string;
  readonly suite: Suite;
  /** `numerical` if absent. */
  readonly method?: Method;
  /** The user's tolerance replaces it, unless it is zero or belongs to the suite `direct`, whose own error sets it. */
  readonly tolerance: number;
  measure(context: Context): readonly Finding[] | Promise<readonly Finding[]>;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The checks of `work`. If it cannot decide, one is skipped; if the solution under test throws, one fails. */
export function guardedStep(
  { name, suite, method }: { name: string; suite: Suite; method: Method },
  work: () => Promise<readonly Check[]>,
): Step {
  const run = async (): Promise<readonly Check[]> => {
    try {
      return await work();
    } catch (error) {
      if (error instanceof Inconclusive) return [skipped({ name, method }, error.message)];
      if (error instanceof ConelqError && error.code === 'CANCELLED') throw error;
      return [{ name, status: 'failed', method, detail: `The solution could not be evaluated: ${messageOf(error)}` }];
    }
  };
  return { name, suite, run };
}

/** What `prepare` gives, or one skipped check if the work that all its steps share cannot be done. */
export function preparedWork(name: string, prepare: () => Work): Work {
  const work = attempt(prepare);
  if (!(work instanceof Inconclusive)) return work;
  return { steps: [guardedStep({ name, suite: 'portfolio', method: 'numerical' }, () => Promise.reject(work))] };
}

export function stepsOf<Context>(tests: readonly Test<Context>[], context: Context, tolerance?: number): Step[] {
  return tests.map(({ name, suite, method = 'numerical', tolerance: usual, measure }) => {
    const adjustable = suite !== 'direct' && usual > 0;
    const claim = { name, method, tolerance: adjustable ? (tolerance ?? usual) : usual };
    return guardedStep({ name, suite, method }, async () => [judged(claim, worst(await measure(context)))]);
  });
}
