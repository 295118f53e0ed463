import { unexpected } from '@conelq/model';
import { plain } from '@conelq/report/text';
import { type Check, counterexampleLines, failureText, type Verification } from '@conelq/verify';

/** Markup, and the characters beyond control codes that XML 1.0 cannot hold at all. */
const SPECIAL = /[&<>"]|[\p{Cs}\ufffe\uffff]/gu;

function escaped(text: string): string {
  return plain(text).replace(SPECIAL, (character) =>
    '&<>"'.includes(character) ? `&#${character.charCodeAt(0)};` : '\ufffd',
  );
}

function attributes(values: Readonly<Record<string, string | number>>): string {
  return Object.entries(values)
    .map(([name, value]) => ` ${name}="${escaped(String(value))}"`)
    .join('');
}

function outcome(check: Check): string {
  if (check.status === 'skipped') return `<skipped${attributes({ message: check.reason ?? '' })}/>`;
  const message = failureText(check);
  if (check.status === 'passed') return `<system-out>${escaped(message)}</system-out>`;
  const lines = [message, ...counterexampleLines({ checks: [check] })];
  return `<failure${attributes({ message })}>${lines.map(escaped).join('\n')}</failure>`;
}

/**
 * A verification as the JUnit XML that `--junit` writes, with one test case for each check. If all were skipped, a
 * further one fails, so that CI agrees with the verdict.
 */
export function toJunit(
  verification: Verification,
  { title = 'Verification' }: { readonly title?: string } = {},
): string {
  const { checks, passed, counts } = verification ?? {};
  if (!Array.isArray(checks)) throw unexpected('The argument of toJunit', 'an awaited verification', verification);
  const noEvidence: Check = {
    name: 'Some check passes',
    status: 'failed',
    method: 'numerical',
    detail: 'Every check was skipped.',
  };
  const extra = passed || counts.failed > 0 ? [] : [noEvidence];
  const cases = [...checks, ...extra];
  const totals = attributes({
    name: title,
    tests: cases.length,
    failures: counts.failed + extra.length,
    errors: 0,
    skipped: counts.skipped,
  });
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites${totals}>`,
    `  <testsuite${totals}>`,
    ...cases.map(
      (check) =>
        `    <testcase${attributes({ classname: check.method, name: check.name })}>${outcome(check)}</testcase>`,
    ),
    '  </testsuite>',
    '</testsuites>',
    '',
  ].join('\n');
}
