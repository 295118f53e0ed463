import { unexpected } from '@conelq/model';
import { markup, type Markup } from '@conelq/report/text';
import { type Check, counterexampleLines, failureText, type Verification } from '@conelq/verify';

function inconclusive({ unexamined }: Verification): Check {
  const detail = unexamined.length > 0 ? `Not examined: ${unexamined.join(', ')}.` : 'Every check was skipped.';
  return { name: 'Every claim is examined', status: 'failed', method: 'numerical', detail };
}

function outcome(check: Check): Markup {
  if (check.status === 'skipped') return markup`<skipped message="${check.reason}"/>`;
  const message = failureText(check);
  if (check.status === 'passed') return markup`<system-out>${message}</system-out>`;
  const more = counterexampleLines({ checks: [check] }).map((line) => markup`\n${line}`);
  return markup`<failure message="${message}">${message}${more}</failure>`;
}

/**
 * A verification as the JUnit XML that `--junit` writes, with one test case for each check. If none failed and it
 * still did not pass, a further one fails, so that CI agrees with the exit code.
 */
export function toJunit(
  verification: Verification,
  { title = 'Verification' }: { readonly title?: string } = {},
): string {
  const { checks, passed, counts } = verification ?? {};
  if (!Array.isArray(checks)) throw unexpected('The argument of toJunit', 'an awaited verification', verification);
  const cases = passed || counts.failed > 0 ? checks : [...checks, inconclusive(verification)];
  const failures = counts.failed + cases.length - checks.length;
  const totals = markup`name="${title}" tests="${cases.length}" failures="${failures}" errors="0" skipped="${counts.skipped}"`;
  const lines = cases.map(
    (check) => markup`    <testcase classname="${check.method}" name="${check.name}">${outcome(check)}</testcase>\n`,
  );
  return markup`<?xml version="1.0" encoding="UTF-8"?>
<testsuites ${totals}>
  <testsuite ${totals}>
${lines}  </testsuite>
</testsuites>
`.source;
}
