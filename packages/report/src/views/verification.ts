import { count, listNames, type ProblemFile } from '@conelq/model';
import type { Check, Verification } from '@conelq/verify';
import { residuals, residualText } from '../charts/residuals.ts';
import { BRANCHES } from '../charts/vocabulary.ts';
import type { Cell, Table } from '../types.ts';
import { sentences, type Listing, type View } from '../view.ts';

const TONES = { passed: 'good', failed: 'bad', skipped: 'muted' } as const;

function answer({ passed, counts, checks, models }: Verification): string {
  const scope = models === undefined ? '' : ` on ${count(models, 'random model')}`;
  const skipped =
    counts.skipped > 0 &&
    `${count(counts.skipped, 'check was', 'checks were')} skipped, which is no evidence either way.`;
  const failed = checks.filter(({ status }) => status === 'failed').map(({ name }) => name);
  if (passed) return sentences(`Verified${scope}: ${count(counts.passed, 'check')} passed and none failed.`, skipped);
  if (failed.length === 0) return 'Not verified: no check could be run.';
  return `Not verified${scope}: ${failed.length} of ${count(checks.length, 'check')} failed (${listNames(failed)}).`;
}

function residualCell(check: Check): Cell {
  const { residual, tolerance } = check;
  if (residual === undefined) return '';
  return {
    text: residualText(check, residual),
    remark: tolerance ? `limit\u00a0${residualText(check, tolerance).replace('.0e', 'e')}` : undefined,
  };
}

function checkTable({ checks }: Verification): Table {
  const failuresFirst = checks.toSorted((a, b) => Number(b.status === 'failed') - Number(a.status === 'failed'));
  return {
    title: 'Every check',
    caption: 'A numerical residual is relative, and a statistical one is in standard errors (s.e.).',
    header: ['Check', 'Result and method', 'Residual'],
    wordColumns: 2,
    rows: failuresFirst.map((check) => [
      { text: check.name, remark: sentences(check.reason, check.detail) },
      { text: check.status, tone: TONES[check.status], remark: check.method },
      residualCell(check),
    ]),
  };
}

function certificateTable({ certificate }: Verification): Table {
  const rows = BRANCHES.flatMap(({ side, label }) => {
    const proved = certificate?.[side];
    if (!proved) return [];
    const claim = proved.exists
      ? `${proved.lower} ≤ G ≤ ${proved.upper}`
      : `No stationary solution: E[x²] grows at a rate of at least ${proved.growthRateAtLeast}`;
    return [[label, claim]];
  });
  return { title: 'Proved in exact fractions', header: ['Branch', 'Statement'], wordColumns: 2, rows };
}

function assumptionTable({ assumptions = [] }: Verification): Table {
  return {
    title: "The paper's assumptions",
    caption: 'conelq accepts more than the paper does, so an assumption that does not hold is not a failure.',
    header: ['Assumption', 'Holds'],
    wordColumns: 2,
    rows: assumptions.map(({ name, holds, detail }) => [{ text: name, remark: detail }, holds ? 'yes' : 'no']),
  };
}

/** A problem file in JSON, with each innermost list on one line. */
function fileLines(file: ProblemFile): string[] {
  return JSON.stringify(file, null, 2)
    .replace(/\[\n\s*([^[\]{}]*?)\n\s*\]/g, (_, entries: string) => `[${entries.replace(/\n\s*/g, ' ')}]`)
    .split('\n');
}

function statement({ problem }: Verification): Listing[] {
  const caption = 'To repeat the checks, save this as a .json file and give it to conelq verify.';
  return problem ? [{ title: 'The problem', caption, lines: fileLines(problem) }] : [];
}

function counterexamples({ checks }: Verification): Listing[] {
  return checks.flatMap(({ name, counterexample }) => {
    if (!counterexample) return [];
    const caption = `Found with seed ${counterexample.seed}. Save this as a .json file, and give it to conelq verify.`;
    return [{ title: `Counterexample: ${name}`, caption, lines: fileLines(counterexample.problem) }];
  });
}

export function verificationView(verification: Verification): View {
  const { counts, passed, seed } = verification;
  return {
    subject: 'Verification',
    charts: [{ id: 'residuals', title: 'Residuals against their tolerances', make: () => residuals(verification) }],
    text: () => ({
      answer: answer(verification),
      tone: passed ? 'good' : 'bad',
      numbers: [
        ['Passed', String(counts.passed)],
        ['Failed', String(counts.failed)],
        ['Skipped', String(counts.skipped)],
        ['Seed', String(seed)],
      ],
      before: [certificateTable(verification), checkTable(verification)],
      after: [assumptionTable(verification), ...counterexamples(verification), ...statement(verification)],
    }),
  };
}
