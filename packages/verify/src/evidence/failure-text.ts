import { count, short, unexpected } from '@conelq/model';
import type { Check, Verification } from './result.ts';

/** A failed check's residual and tolerance, and where it failed. */
export function failureText({ residual, tolerance, detail }: Check): string {
  const measured =
    residual === undefined ? [] : [`the residual is ${short(residual, 3)} and the tolerance ${tolerance}`];
  return [...measured, ...(detail ? [detail] : [])].join('; ');
}

/** Each different counterexample, the smallest first, as its seed and the text of its problem file. */
export function counterexampleLines({ checks }: Pick<Verification, 'checks'>): string[] {
  const headings = new Map<string, string>();
  for (const { name, counterexample } of checks) {
    if (!counterexample) continue;
    const file = JSON.stringify(counterexample.problem);
    if (!headings.has(file))
      headings.set(file, `Seed ${counterexample.seed} gives this problem file, which fails "${name}":`);
  }
  return [...headings].sort(([a], [b]) => a.length - b.length).flatMap(([file, heading]) => [heading, file]);
}

/**
 * Throws unless a verification passed, for use in any test runner. The message lists the failed checks, and for random
 * models gives the seed and the shrunk problem file.
 */
export function assertPassed(verification: Verification): void {
  const { passed, checks } = verification;
  if (!Array.isArray(checks))
    throw unexpected('The argument of assertPassed', 'a verification, which must be awaited first', verification);
  if (passed) return;
  const failed = checks.filter(({ status }) => status === 'failed');
  const nothingPassed = checks.every(({ status }) => status === 'skipped');
  const undecided = checks.filter(({ unexamined }) => unexamined || nothingPassed);
  const opening = nothingPassed ? 'Every check was skipped.' : `Not examined: ${verification.unexamined.join(', ')}.`;
  const lines =
    failed.length > 0
      ? [`${count(failed.length, 'check')} failed.`, ...failed.map((check) => `  ${check.name}: ${failureText(check)}`)]
      : [opening, ...undecided.map(({ name, reason }) => `  ${name}: ${reason}`)];
  throw new Error([...lines, ...counterexampleLines(verification)].join('\n'));
}
