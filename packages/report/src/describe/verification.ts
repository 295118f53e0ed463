import type { Check, Verification } from '@conelq/verify';
import type { Block, Document, Listing, TableBlock } from '../document/document.ts';
import { sentences, SIDES } from '../document/words.ts';
import { checked, failures, residualCell, theorems, unexamined, verdictSentence } from './verdict.ts';

const TONES = { passed: 'good', failed: 'bad', skipped: 'muted' } as const;
const COLUMNS = ['name', 'status', 'method', 'residual', 'tolerance', 'detail', 'reason'] as const;
const TO_REPEAT = 'save this as a .json file and give it to conelq verify.';

function checkTable({ checks, models }: Verification): Block {
  const failuresFirst = checks.toSorted((a, b) => Number(b.status === 'failed') - Number(a.status === 'failed'));
  const coverage = ({ models: own }: Check): string => (own ? `${own.passed}/${own.passed + own.skipped}` : '');
  return {
    title: 'Every check',
    only: 'page',
    caption: sentences(
      'A numerical residual is relative, and a statistical one is in standard errors (s.e.).',
      !!models && 'Each residual is the worst on any model. "9/10" passed on 9 models and could not decide on 1.',
    ),
    header: ['Check', 'Result', 'Residual', ...(models ? ['Models'] : [])],
    wordColumns: 2,
    rows: failuresFirst.map((check) => [
      { text: check.name, remark: sentences(check.reason, check.detail) },
      { text: check.status, tone: TONES[check.status], remark: check.method },
      residualCell(check),
      ...(models ? [coverage(check)] : []),
    ]),
  };
}

function certificateTable({ certificate }: Verification): TableBlock {
  const rows = SIDES.flatMap(({ side, label }) => {
    const proved = certificate?.[side];
    if (!proved) return [];
    const claim = proved.exists
      ? `${proved.lower} ≤ G ≤ ${proved.upper}`
      : `No stationary solution: E[x²] grows at a rate of at least ${proved.growthRateAtLeast}`;
    return [[label, claim]];
  });
  return {
    title: 'Proved in exact fractions',
    header: ['Branch', 'Statement'],
    obviousHeader: true,
    wordColumns: 2,
    rows,
  };
}

function assumptionTable({ assumptions = [] }: Verification): TableBlock {
  return {
    title: "The paper's assumptions",
    caption: 'conelq accepts more than the paper does, so an assumption that does not hold is not a failure.',
    header: ['Assumption', 'Holds'],
    wordColumns: 2,
    rows: assumptions.map(({ name, holds, detail }) => [{ text: name, remark: detail }, holds ? 'yes' : 'no']),
  };
}

/** Each different counterexample, the smallest first. */
function counterexamples({ checks }: Verification): Listing[] {
  const found = new Map<string, Listing>();
  for (const { name, counterexample } of checks) {
    if (!counterexample) continue;
    const { seed, problem: file } = counterexample;
    const [text, caption] = [JSON.stringify(file), `Found with seed ${seed}. To see it fail, ${TO_REPEAT}`];
    if (!found.has(text)) found.set(text, { title: `Counterexample: ${name}`, caption, file });
  }
  return [...found].sort(([a], [b]) => a.length - b.length).map(([, listing]) => listing);
}

export function describeVerification(verification: Verification): Document {
  const { checks, counts, passed, verdict, seed, problem: file } = verification;
  const statement: Block[] = file
    ? [{ title: 'The problem', only: 'page', caption: `To repeat the checks, ${TO_REPEAT}`, file }]
    : [];
  return {
    subject: 'Verification',
    answer: verdictSentence(verification),
    tone: verdict === 'verified' ? 'good' : passed ? undefined : 'bad',
    numbers: [
      ['Passed, proofs apart', String(verification.countsOf.answer.passed)],
      ['Failed', String(counts.failed)],
      ['Skipped', String(counts.skipped)],
      ['Seed', String(seed)],
    ],
    blocks: [
      failures(verification),
      certificateTable(verification),
      ...theorems(verification),
      checked(verification),
      ...unexamined(verification),
      checkTable(verification),
      { id: 'residuals', title: 'Residuals against their tolerances', make: (draw) => draw.residuals(verification) },
      assumptionTable(verification),
      ...counterexamples(verification),
      ...statement,
      {
        title: 'For more',
        only: 'terminal',
        sentences: [`--report, --json and --csv list every check. The seed was ${seed}.`],
      },
    ],
    data: () => [COLUMNS, ...checks.map((check) => COLUMNS.map((key) => check[key]))],
  };
}
