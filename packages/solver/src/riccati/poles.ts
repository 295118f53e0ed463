import { ConelqError, short } from '@conelq/model';
import { diagonalOf, largest } from '@conelq/numerics';
import { POLE } from '../tolerances.ts';
import type { BranchData, BranchProblem } from './branch-problem.ts';

function sizesOf({ A, B, DD, CC = 0, R, S = [], q = 0, rows }: BranchData): Record<string, number> {
  return {
    'The drift A': Math.abs(A),
    'The drift B': largest(B),
    'The noise C': CC,
    'The noise D': largest(diagonalOf(DD)),
    'The cost R': largest(diagonalOf(R)),
    'The cost S': largest(S),
    'The cost q': q,
    'A constraint': largest(rows.map(({ limit }) => limit)),
  };
}

/**
 * Very short steps mean a jump, which is fine, or a pole. Only at a pole is the data far larger than on both sides, and
 * still rising steeply however close one comes.
 */
export function refusePole(problem: BranchProblem, time: number): void {
  const { horizon } = problem;
  const sizesAt = (distance: number): Record<string, number>[] =>
    [time - distance * horizon, time + distance * horizon]
      .filter((t) => t >= 0 && t < horizon)
      .map((t) => sizesOf(problem.at(t)));
  const around = POLE.map(({ distance, ratio }) => ({ sides: sizesAt(distance), ratio }));
  for (const [name, size] of Object.entries(sizesOf(problem.at(time)))) {
    if (around.every(({ sides, ratio }) => sides.every((sizes) => sizes[name] > 0 && size > ratio * sizes[name]))) {
      const message = `${name} grows without bound near t = ${short(time)}.`;
      throw new ConelqError('INVALID_VALUE', `${message} Remove the pole or move it off the horizon.`, { time });
    }
  }
}
