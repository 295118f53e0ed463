import { ConelqError, fieldError, listNames } from '@conelq/model';
import type { Check } from '../evidence/result.ts';
import type { RunOptions } from './options.ts';
import type { Step } from './step.ts';

/** Whether `signal` has been aborted. An abort takes a turn of the event loop to arrive. */
export async function aborted(signal: AbortSignal | undefined): Promise<boolean> {
  if (signal) await new Promise((resume) => setTimeout(resume));
  return signal?.aborted ?? false;
}

export async function stopIfAborted(signal: AbortSignal | undefined): Promise<void> {
  if (await aborted(signal)) throw new ConelqError('CANCELLED', 'The verification was stopped.');
}

export function nothingToCheck(suites: readonly string[]): ConelqError {
  return fieldError(
    'UNSUPPORTED',
    'suites',
    `has only ${listNames(suites)}, with no check for this kind of problem. Add others.`,
  );
}

export async function runSteps(
  steps: readonly Step[],
  { onProgress, signal }: Pick<RunOptions, 'onProgress' | 'signal'>,
): Promise<Check[]> {
  const checks: Check[] = [];
  for (const [index, step] of steps.entries()) {
    await stopIfAborted(signal);
    checks.push(...(await step.run()));
    onProgress?.(index + 1, steps.length);
  }
  return checks;
}
