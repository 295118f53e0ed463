import type { Check, Counts, Verification } from '../evidence/result.ts';

function countsOf(checks: readonly Check[]): Counts {
  const tally = (wanted: Check['status']): number => checks.filter(({ status }) => status === wanted).length;
  return { passed: tally('passed'), failed: tally('failed'), skipped: tally('skipped') };
}

/** What the checks that could not decide leave unexamined. */
export function undecided(checks: readonly Check[]): string[] {
  return checks.flatMap(({ unexamined = [] }) => unexamined);
}

/**
 * The verdict on an answer. `leftOut` are the claims of the steps that were not run, since the user chose other suites.
 * They keep the answer from being verified, and do not keep the chosen suites from passing.
 */
export function verdictOn(
  checks: readonly Check[],
  leftOut: readonly string[],
  { seed, tolerance }: Pick<Verification, 'seed' | 'tolerance'>,
): Verification {
  const counts = countsOf(checks);
  const [answer, theorems] = [false, true].map((proof) =>
    countsOf(checks.filter(({ method }) => (method === 'proof') === proof)),
  );
  const unexamined = [...new Set([...undecided(checks), ...leftOut])];
  const complete = unexamined.length === 0 && answer.passed > 0;
  return {
    verdict: counts.failed > 0 ? 'refuted' : complete ? 'verified' : 'inconclusive',
    passed: counts.failed === 0 && counts.passed > 0 && undecided(checks).length === 0,
    unexamined,
    counts,
    countsOf: { answer, theorems },
    seed,
    ...(tolerance !== undefined && { tolerance }),
    checks,
  };
}
