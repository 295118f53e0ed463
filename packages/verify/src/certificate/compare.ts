import { type LqData, short } from '@conelq/model';
import type { Enclosure, Nonexistence } from '../evidence/result.ts';
import { dotSize, quadraticSize, relative, sum } from '../kernels/vectors.ts';
import { lqTerms } from '../riccati/equation.ts';
import { leastSizeOfN } from '../riccati/hamiltonian.ts';
import { type Finding, Inconclusive } from '../run/check.ts';
import type { SubjectBranch } from '../run/subject.ts';
import { valueOf } from './conditions.ts';
import type { ExactBranch } from './exact-problem.ts';
import { approximate, approximateList } from './ratios.ts';
import type { Proved } from './stationary-search.ts';

/** How far outside the proved bounds an answer's G may be, in relative terms. */
export const DEFAULT_TOLERANCE = 1e-8;
/** The relative change in the data that a sound solver in doubles may be blind to. */
const ROUNDING = 8 * Number.EPSILON;

/** A finding, and the largest residual that rounding the data could explain. */
interface Disagreement extends Finding {
  readonly explicable: number;
}

/** The sums of the absolute values of the terms in N(K), in c(K) and in ν'(HK - d), and N(K) itself. */
interface Terms {
  readonly growth: number;
  readonly cost: number;
  readonly rows: number;
  readonly N: number;
}

function termsAt(data: LqData, branch: ExactBranch, { witness }: Proved): Terms {
  const { A, B, C, D, R, S, q } = data;
  const floor = leastSizeOfN(lqTerms(data, branch.stated));
  const [K, nu] = [witness.K, witness.nu].map(approximateList);
  const loadings = C.map((entry, j) => Math.abs(entry) + sum(D.map((row, i) => Math.abs(row[j] * K[i]))));
  const rowSizes = branch.rows.map(({ normal, limit, under }) =>
    dotSize([...K, 1], approximateList({ tops: [...normal, limit], under })),
  );
  return {
    growth: Math.max(floor, 2 * Math.abs(A) + 2 * dotSize(B, K) + dotSize(loadings, loadings)),
    cost: quadraticSize(R, K) + 2 * dotSize(S, K) + q,
    rows: dotSize(nu, rowSizes),
    N: approximate(valueOf(branch.growth, witness.K)),
  };
}

function againstEnclosure({ lower, upper }: Enclosure, claim: SubjectBranch, terms: Terms): Disagreement {
  // By the envelope theorem, a change in the data moves G* by its effect on G·N + c + ν'(HK - d), over -N.
  const doubt = (ROUNDING * (terms.growth + (terms.cost + terms.rows) / lower)) / Math.abs(terms.N);
  const bounds = `G is in [${lower}, ${upper}]`;
  if (claim.exists === false) {
    const detail = `${bounds}, but the answer says that there is no solution.`;
    return { residual: Infinity, detail, explicable: doubt >= 1 ? Infinity : 0 };
  }
  const residual = Math.max(0, lower - claim.G, claim.G - upper) / lower;
  const outside = residual > 0 ? `, which is outside by ${short(residual, 2)} of G` : '';
  return {
    residual,
    detail: `${bounds}; the answer has ${claim.G}${outside}.`,
    explicable: doubt >= 1 ? Infinity : doubt,
  };
}

function againstNonexistence({ growthRateAtLeast }: Nonexistence, claim: SubjectBranch, terms: Terms): Disagreement {
  const doubt = ROUNDING * (terms.growth + terms.rows);
  const proved = `No allowed gain stabilises: the least growth rate is ${short(growthRateAtLeast, 12)}`;
  if (claim.exists !== false) {
    const detail = `${proved}, but the answer has G = ${claim.G}.`;
    return { residual: Infinity, detail, explicable: doubt >= growthRateAtLeast && doubt > 0 ? Infinity : 0 };
  }
  if (claim.minGrowthRate === undefined) return { residual: 0, detail: `${proved}.`, explicable: 0 };
  return {
    residual: relative(Math.abs(claim.minGrowthRate - growthRateAtLeast), terms.growth),
    detail: `${proved}; the answer has ${short(claim.minGrowthRate, 12)}.`,
    explicable: relative(doubt, terms.growth),
  };
}

/**
 * How far the subject's branch is from what was proved. The proof is about the exact doubles, and on some problems
 * their last bits decide the answer, as when one equality is stated twice with different rounding. A disagreement that
 * those bits can explain is inconclusive.
 */
export function compare(
  data: LqData,
  branch: ExactBranch,
  proved: Proved,
  claim: SubjectBranch,
  tolerance: number,
): Finding {
  const [{ result }, terms] = [proved, termsAt(data, branch, proved)];
  const { explicable, ...finding } = result.exists
    ? againstEnclosure(result, claim, terms)
    : againstNonexistence(result, claim, terms);
  if (finding.residual > tolerance && finding.residual <= explicable) {
    throw new Inconclusive(`${finding.detail} Rounding in the last bits of the data can explain the difference.`);
  }
  return finding;
}
