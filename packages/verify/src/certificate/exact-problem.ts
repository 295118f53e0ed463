import type { LqData, Row } from '@conelq/model';
import { dot, exact, type Fraction } from './fractions.ts';

/** The function `K'PK + 2p'K + constant`, with P symmetric. */
export interface Quadratic {
  readonly P: readonly (readonly Fraction[])[];
  readonly p: readonly Fraction[];
  readonly constant: Fraction;
}

/** `normal·K ≤ limit`. */
export interface Inequality {
  readonly normal: readonly Fraction[];
  readonly limit: Fraction;
  /** The index of the problem's row that it comes from. An equality gives two inequalities. */
  readonly source: number;
}

/** One branch of a stationary problem, in exact fractions. */
export interface ExactBranch {
  /** N(K). */
  readonly growth: Quadratic;
  /** c(K). */
  readonly cost: Quadratic;
  readonly rows: readonly Inequality[];
}

function inequalities(row: Row, source: number, size: number): Inequality[] {
  const normal = new Array<Fraction>(size).fill(exact(row.total));
  row.indices.forEach((index, j) => (normal[index] = normal[index].add(exact(row.weights[j]))));
  const stated = { normal, limit: exact(row.limit), source };
  if (!row.equality) return [stated];
  return [stated, { normal: normal.map((weight) => weight.neg()), limit: stated.limit.neg(), source }];
}

/** `DD'`, computing each pair once. */
function gram(D: readonly (readonly Fraction[])[]): Fraction[][] {
  const lower = D.map((row, i) => D.slice(0, i + 1).map((other) => dot(row, other)));
  return D.map((_, i) => D.map((_, j) => (j <= i ? lower[i][j] : lower[j][i])));
}

/** The branch x ≥ 0. Every double of the data is taken at its exact value, and nothing is rounded after that. */
export function positiveBranch({ A, B, C, D, R, S, q, rows }: LqData): ExactBranch {
  const [noise, loadings] = [C.map(exact), D.map((row) => row.map(exact))];
  return {
    growth: {
      P: gram(loadings),
      p: loadings.map((row, i) => dot(row, noise).add(exact(B[i]))),
      constant: exact(A).mul(2n).add(dot(noise, noise)),
    },
    cost: {
      P: R.map((row, i) => row.map((entry, j) => exact(entry).add(exact(R[j][i])).div(2n))),
      p: S.map(exact),
      constant: exact(q),
    },
    rows: rows.flatMap((row, source) => inequalities(row, source, B.length)),
  };
}

/** The other branch: the terms that are linear in K change sign. */
export function mirrored({ growth, cost, rows }: ExactBranch): ExactBranch {
  const flip = (quadratic: Quadratic): Quadratic => ({ ...quadratic, p: quadratic.p.map((entry) => entry.neg()) });
  return { growth: flip(growth), cost: flip(cost), rows };
}

/** `G·N(K) + c(K)`, whose minimum over the allowed gains is φ(G). */
export function hamiltonian({ growth, cost }: ExactBranch, G: Fraction): Quadratic {
  const mix = (a: readonly Fraction[], b: readonly Fraction[]): Fraction[] => a.map((x, i) => x.mul(G).add(b[i]));
  return {
    P: growth.P.map((row, i) => mix(row, cost.P[i])),
    p: mix(growth.p, cost.p),
    constant: growth.constant.mul(G).add(cost.constant),
  };
}
