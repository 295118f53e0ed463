import type { LqProblem } from '@conelq/model';
import type { Certificate, Check } from '../evidence/result.ts';
import { BRANCHES } from '../riccati/equation.ts';
import { attempt, type Claim, Inconclusive, judged, skipped } from '../run/check.ts';
import type { StationarySubject } from '../run/subject.ts';
import { compare, DEFAULT_TOLERANCE } from './compare.ts';
import { Budget } from './elimination.ts';
import { exactProblem } from './exact-problem.ts';
import { obstacle, WORK } from './reach.ts';
import { settle } from './stationary-search.ts';

/**
 * Proves, for each branch, bounds on G that are about 1e-12 apart in relative terms, or that no solution exists.
 *
 * The proof is about the problem's exact doubles: 0.1 stands for the double nearest to it, not for 1/10. The subject
 * only says where to start looking. A branch's check fails if the subject's G is outside the bounds by more than
 * `tolerance`, relative to G, or if the subject is wrong about existence.
 */
export async function certifyAnswer(
  problem: LqProblem<'infinite'>,
  subject: StationarySubject,
  tolerance = DEFAULT_TOLERANCE,
): Promise<{ checks: Check[]; certificate: Certificate }> {
  const limit = obstacle(problem);
  const [{ branches }] = exactProblem(problem).stretches;
  let certificate: Certificate = {};
  const checks = BRANCHES.map((side) => {
    const claim: Claim = { name: `Certificate: ${side} branch`, method: 'exact certificate', tolerance };
    if (limit) return skipped(claim, limit);
    const found = attempt(() => {
      const proved = settle(branches()[side], subject[side], new Budget(WORK));
      certificate = { ...certificate, [side]: proved.result };
      return compare(problem.at(0), branches()[side], proved, subject[side], tolerance);
    });
    return found instanceof Inconclusive ? skipped(claim, found.message) : judged(claim, found);
  });
  return { checks, certificate };
}
