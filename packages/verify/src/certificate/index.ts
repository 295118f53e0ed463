import { count, type LqData, type LqProblem } from '@conelq/model';
import type { Certificate, Check } from '../evidence/result.ts';
import { type Claim, skipped } from '../run/check.ts';
import type { StationarySubject } from '../run/subject.ts';

/** Past these sizes no certificate is tried: the work grows with the fifth power of the number of controls. */
const MOST = { controls: 60, noises: 200, rows: 1_000 };
const DEFAULT_TOLERANCE = 1e-8;

function excessSize({ B, C, rows }: LqData): string | undefined {
  if (B.length > MOST.controls) return count(MOST.controls, 'control');
  if (C.length > MOST.noises) return count(MOST.noises, 'Brownian motion');
  return rows.length > MOST.rows ? count(MOST.rows, 'constraint row') : undefined;
}

/**
 * Proves, for each branch, bounds on G that are at most 1e-12 apart in relative terms, or that no solution exists.
 *
 * The proof is about the problem's exact doubles: 0.1 stands for the double nearest to it, not for 1/10. The subject
 * only says where to start looking. A branch's check fails if the subject's G is outside the bounds by more than
 * `tolerance`, relative to G, or if the subject is wrong about existence. mathjs is loaded by the first call.
 */
export async function certify(
  problem: LqProblem<'infinite'>,
  subject: StationarySubject,
  tolerance = DEFAULT_TOLERANCE,
): Promise<{ checks: Check[]; certificate: Certificate }> {
  const data = problem.at(0);
  const claims = ['positive', 'negative'].map((side): Claim => {
    return { name: `Certificate: ${side} branch`, method: 'exact certificate', tolerance };
  });
  const limit = excessSize(data);
  if (limit) {
    return { checks: claims.map((claim) => skipped(claim, `Exact certificates stop at ${limit}.`)), certificate: {} };
  }

  const { certifyBranch, mirrored, positiveBranch } = await import('./branch-certificates.ts');
  const branch = positiveBranch(data);
  const positive = certifyBranch(claims[0], data, branch, subject.positive);
  const negative = certifyBranch(claims[1], data, mirrored(branch), subject.negative);
  return {
    checks: [positive.check, negative.check],
    certificate: {
      ...(positive.result && { positive: positive.result }),
      ...(negative.result && { negative: negative.result }),
    },
  };
}
