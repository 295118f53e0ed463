import { count, short } from '@conelq/model';
import { type Check, counterexampleLines, type Verification } from '@conelq/verify';
import type { Cell } from '../files/csv.ts';
import { table } from '../terminal/table.ts';

const STATUS = { passed: 'passed', failed: 'FAILED', skipped: 'skipped' } as const;
const BRANCHES = [
  ['positive', 'x ≥ 0'],
  ['negative', 'x < 0'],
] as const;
/** Where a check's name starts in the table. */
const INDENT = ' '.repeat(13);

function size(value: number | undefined, { method }: Check): string {
  if (value === undefined) return '';
  if (method === 'statistical') return `${short(value, 2)} s.e.`;
  return value === 0 ? '0' : value.toExponential(1).replace('.0e', 'e').replace('e+0', '');
}

/** A residual speaks for a check that passed, unless what it covered or found is part of the evidence. */
function remark(check: Check): string | undefined {
  if (check.status === 'skipped') return check.reason;
  if (check.status === 'failed') return check.detail;
  if (check.models) return undefined;
  const telling =
    check.method !== 'numerical' || check.claimed !== undefined || check.name.startsWith('Finite differences');
  return telling && check.method !== 'exact certificate' ? check.detail : undefined;
}

function checkLines({ checks, models }: Verification): string[] {
  const coverage = (cell: string): string[] => (models ? [cell] : []);
  const [header, ...lines] = table(
    [
      ['result ', 'check', 'method', 'residual', 'limit', ...coverage('models')],
      ...checks.map((check) => [
        STATUS[check.status],
        check.name,
        check.method,
        size(check.residual, check),
        size(check.tolerance, check),
        ...coverage(check.models ? `${check.models.passed}/${check.models.passed + check.models.skipped}` : ''),
      ]),
    ],
    3,
  );
  // Checks that were skipped one after another for one reason share its line.
  const remarks = checks.map((check, i) =>
    check.reason && check.reason === checks[i + 1]?.reason ? undefined : remark(check),
  );
  return [header, ...lines.flatMap((line, i) => (remarks[i] ? [line, `${INDENT}${remarks[i]}`] : [line]))];
}

function section(heading: string, rows: readonly (readonly string[])[]): string[] {
  return rows.length > 0 ? ['', heading, ...table(rows, Infinity)] : [];
}

function certificateLines({ certificate }: Verification): string[] {
  const rows = BRANCHES.flatMap(([side, label]) => {
    const proved = certificate?.[side];
    if (!proved) return [];
    return [
      [
        label,
        proved.exists
          ? `${proved.lower} ≤ G ≤ ${proved.upper}`
          : `no solution: E[x²] grows at a rate of at least ${proved.growthRateAtLeast}`,
      ],
    ];
  });
  return section('Proved in exact fractions', rows);
}

function assumptionLines({ assumptions = [] }: Verification): string[] {
  const rows = assumptions.map(({ name, holds, detail }) => [
    holds ? 'holds' : 'not met',
    detail ? `${name}. ${detail}` : name,
  ]);
  return section("The paper's assumptions, for information: conelq needs less", rows);
}

function verdictLine({ passed, counts, seed }: Verification): string {
  const tally = `${count(counts.passed, 'check')} passed, ${counts.failed} failed, ${counts.skipped} skipped`;
  const caveat = counts.skipped > 0 ? ' (no evidence either way)' : '';
  return `${passed ? 'Verified' : 'NOT verified'}: ${tally}${caveat}. Seed ${seed}.`;
}

export function verificationSummary(title: string, verification: Verification): string[] {
  const { models } = verification;
  const counterexamples = counterexampleLines(verification);
  return [
    models ? `${title}, on ${count(models, 'random model')}` : title,
    '',
    ...checkLines(verification),
    ...(models
      ? ['', 'Each residual is the worst on any model. "9/10" passed on 9 models and could not decide on 1.']
      : []),
    ...certificateLines(verification),
    ...assumptionLines(verification),
    ...(counterexamples.length > 0 ? ['', ...counterexamples] : []),
    '',
    verdictLine(verification),
  ];
}

export function verificationRows({ checks }: Verification): Cell[][] {
  const keys = ['name', 'status', 'method', 'residual', 'tolerance', 'detail', 'reason'] as const;
  return [[...keys], ...checks.map((check) => keys.map((key) => check[key] ?? ''))];
}
