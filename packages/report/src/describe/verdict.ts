// The verdict on an answer, and its evidence by kind: what failed, was proved, was checked and was not examined.
import { count, listNames } from '@conelq/model';
import type { Check, Verification } from '@conelq/verify';
import type { Block, BlockCell, TableBlock } from '../document/document.ts';
import { residualText, sentences } from '../document/words.ts';

/** The terminal lists no more failures or figures than this. */
const MOST_ROWS = 20;

/** What the checks of each topic show between them. A topic is the part of a check's name before its colon. */
const TOPICS = new Map([
  ['Problem', 'The solver was given the problem as stated'],
  ['Solver', 'The solver answers every model'],
  ['Separation', 'The control is |x|·K'],
  ['HJB', 'G solves the HJB equation'],
  ['KKT', 'K is allowed, and meets the KKT conditions'],
  ['Optimality', 'No allowed policy costs less'],
  ['Lemma', "The paper's lemmas hold"],
  ['Stability', 'E[x²] grows or decays as claimed'],
  ['Portfolio', 'The plan meets its target, with the risk claimed'],
  ['Capped plan', 'The plan is allowed, and the best under its cap'],
  ['Goal plan', 'The plan is allowed, and the best for its goal'],
  ['Policy', "The solution's methods agree with it"],
  ['Figure', 'Each figure follows from the policy'],
  ['Finite differences', 'A grid that assumes no theorem agrees'],
  ['Simulation', 'Simulated paths agree'],
]);

function topicOf({ name }: Check): string {
  if (name.startsWith('Figure: outlook')) return 'The outlook agrees with an independent simulation';
  return name.startsWith('Candidate: ') ? name : name.split(':')[0];
}

const withStatus = (checks: readonly Check[], wanted: Check['status']): Check[] =>
  checks.filter(({ status }) => status === wanted);

function groups(checks: readonly Check[], keyOf: (check: Check) => string): Check[][] {
  return [...new Set(checks.map(keyOf))].map((key) => checks.filter((check) => keyOf(check) === key));
}

export function verdictSentence(verification: Verification): string {
  const { verdict, passed, checks, countsOf, unexamined, models, tolerance } = verification;
  const scope = models ? ` on ${count(models, 'random model')}` : '';
  const limit = tolerance === undefined ? '' : `, at a tolerance of ${tolerance}`;
  const failed = withStatus(checks, 'failed').map(({ name }) => name);
  if (failed.length > 0)
    return `Refuted${scope}: ${count(failed.length, 'check')} failed${limit} (${listNames(failed)}).`;
  if (verdict === 'verified')
    return `Verified${scope}: every claim was examined and holds${limit} (${count(countsOf.answer.passed, 'check')}).`;
  const left =
    unexamined.length === 0
      ? 'nothing in the answer was examined'
      : `${listNames(unexamined)} ${unexamined.length === 1 ? 'was' : 'were'} not examined`;
  return `Inconclusive${scope}: ${passed ? 'the chosen suites passed' : 'no check failed'}${limit}, but ${left}.`;
}

export function residualCell(check: Check): BlockCell {
  const { residual, tolerance } = check;
  if (residual === undefined) return '';
  const remark = tolerance ? `limit ${residualText(check, tolerance).replace('.0e', 'e')}` : undefined;
  return { text: residualText(check, residual), remark };
}

export function failures({ checks }: Verification): TableBlock {
  return {
    title: 'What failed',
    header: ['Check', 'Residual'],
    mostRows: MOST_ROWS,
    rows: withStatus(checks, 'failed').map((check) => [
      { text: check.name, remark: check.detail },
      residualCell(check),
    ]),
  };
}

export function theorems({ checks }: Verification): Block[] {
  const proved = withStatus(checks, 'passed').filter(({ method }) => method === 'proof').length;
  const what = `${count(proved, 'result')} of the theory, by computer algebra. That is no evidence about any one answer.`;
  return proved > 0 ? [{ title: 'Proved symbolically', sentences: [what] }] : [];
}

/** A row for each topic in which nothing failed, with the check that came nearest to it. A candidate's figures stand alone. */
export function checked({ checks, passed, verdict }: Verification): TableBlock {
  const share = ({ residual = 0, tolerance }: Check): number => residual / (tolerance || 1);
  const failing = new Set(withStatus(checks, 'failed').map(topicOf));
  const undecided = new Set(checks.filter((check) => check.unexamined).map(topicOf));
  const measured = withStatus(checks, 'passed').filter(({ method }) => ['numerical', 'statistical'].includes(method));
  const sound = measured.filter((check) => !failing.has(topicOf(check)));
  return {
    title: 'Checked numerically',
    header: ['Finding', 'Checks', 'Worst residual'],
    mostRows: 2 * MOST_ROWS,
    caption: sentences(
      sound.some(({ method }) => method === 'statistical') && 'A simulation is judged in standard errors (s.e.).',
      sound.length < measured.length && 'Checks that passed beside a failed one of their kind are left out.',
    ),
    rows: groups(sound, topicOf).map((alike) => {
      const worst = alike.reduce((a, b) => (share(b) > share(a) ? b : a));
      const topic = topicOf(worst);
      const text = `${TOPICS.get(topic) ?? topic}${undecided.has(topic) || (passed && verdict !== 'verified') ? ', as far as examined' : ''}`;
      return [
        { text, remark: topic === worst.name ? worst.detail : undefined },
        String(alike.length),
        residualCell(worst),
      ];
    }),
  };
}

/** The claims that the verdict lacks, and then the further checks that it can do without. */
export function unexamined({ checks, unexamined: claims, verdict }: Verification): Block[] {
  const byReason = (chosen: readonly Check[], named: (check: Check) => readonly string[]): string[] =>
    groups(chosen, ({ reason = '' }) => reason).map(
      (alike) => `${listNames([...new Set(alike.flatMap(named))])}: ${alike[0].reason}`,
    );
  const undecided = checks.filter((check) => check.unexamined);
  const leftOut = claims.filter((claim) => !undecided.some((check) => check.unexamined?.includes(claim)));
  const spare = withStatus(checks, 'skipped').filter((check) => !check.unexamined);
  const lacking = [
    ...byReason(undecided, (check) => check.unexamined ?? []),
    leftOut.length > 0 && `${leftOut.join(', ')}: The chosen suites leave ${leftOut.length > 1 ? 'these' : 'it'} out.`,
    verdict === 'verified' && 'Nothing in the answer.',
    "The problem's own data is taken as true.",
  ];
  return [
    { title: 'Not examined', sentences: lacking },
    ...(spare.length > 0
      ? [{ title: 'Further checks that were skipped', sentences: byReason(spare, ({ name }) => [name]) }]
      : []),
  ];
}
