import { denseRow, type LqData } from '@conelq/model';
import type { Check, Enclosure, Nonexistence } from '../evidence/result.ts';
import { dot, largest } from '../kernels/vectors.ts';
import { attempt, type Claim, Inconclusive, judged, skipped } from '../run/check.ts';
import type { SubjectBranch } from '../run/subject.ts';
import { compare } from './compare.ts';
import { Budget } from './elimination.ts';
import type { ExactBranch } from './exact-problem.ts';
import { inRange, settle, type Start } from './search.ts';

export { mirrored, positiveBranch } from './exact-problem.ts';

/** The work allowed for one branch, in products of machine words. */
const WORK = 4e9;
/** A row is guessed to bind if the subject's gain is this close to it, in relative terms. */
const NEARLY_BINDING = 1e-9;

function startFrom(claim: SubjectBranch, data: LqData, branch: ExactBranch): Start {
  if (claim.exists === false || !inRange(claim.G)) return { G: inRange(data.q) ? data.q : 1, binding: [] };
  const tight = data.rows.map((row) => {
    const normal = denseRow(row, data.B.length);
    return Math.abs(dot(normal, claim.K) - row.limit) <= NEARLY_BINDING * largest(normal) * largest(claim.K);
  });
  return { G: claim.G, binding: branch.rows.flatMap(({ source }, index) => (tight[source] ? [index] : [])) };
}

/** What can be proved about one branch, and the check of the subject's `answer` against it. */
export function certifyBranch(
  claim: Claim,
  data: LqData,
  branch: ExactBranch,
  answer: SubjectBranch,
): { check: Check; result?: Enclosure | Nonexistence } {
  const proved = attempt(() => settle(branch, startFrom(answer, data, branch), new Budget(WORK)));
  if (proved instanceof Inconclusive) return { check: skipped(claim, proved.message) };
  const found = attempt(() => compare(data, branch, proved, answer, claim.tolerance));
  const check = found instanceof Inconclusive ? skipped(claim, found.message) : judged(claim, found);
  return { check, result: proved.result };
}
