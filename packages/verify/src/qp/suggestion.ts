import { buildProblem, ConelqError, type LqProblem, type Vector } from '@conelq/model';
import { solveFinite } from '@conelq/solver';
import { once } from '../kernels/memo.ts';
import { dot, zeros } from '../kernels/vectors.ts';
import { curvature, type Programme } from './programme.ts';
import { reach } from './rows.ts';

const template = once(
  () => buildProblem({ kind: 'lq', horizon: 1, dynamics: { B: [0] }, cost: { R: 1 } }) as LqProblem<number>,
);

/**
 * Where conelq's solver says that a strictly convex programme is least: with no dynamics, the best gain minimises the
 * running cost. It is a suggestion and no evidence until its KKT conditions are checked.
 */
export function suggestion({ P, c, rows }: Programme): Vector | undefined {
  const none = zeros(c.length);
  // The constant only keeps the cost positive.
  const q = (1 + dot(c, c) / curvature(P) + curvature(P) * reach(rows) ** 2) / Number.EPSILON;
  const data = { ...template().at(0), B: none, D: none.map(() => [0]), R: P, diagonalR: undefined, S: c, q, rows };
  const constraints = rows.map((_, j) => ({ label: `row ${j + 1}`, field: 'constraints' }));
  try {
    return solveFinite({ ...template(), controls: none.map((_, i) => `u${i + 1}`), constraints, at: () => data })
      .positive.K;
  } catch (error) {
    if (error instanceof ConelqError) return undefined;
    throw error;
  }
}
