import { ConelqError, short, type Timeline } from '@conelq/model';
import { diagonalOf, largest } from '@conelq/numerics';
import { type Stretch, within } from '../time/stretches.ts';
import { POLE_DISTANCE, POLE_RATIO } from '../tolerances.ts';
import type { BranchData } from './branch-problem.ts';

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

/** Very short steps mean a jump, which is fine, or a pole. Only at a pole is the data far larger than on both sides. */
export function refusePole(timeline: Timeline<BranchData>, stretch: Stretch, time: number): void {
  const distance = POLE_DISTANCE * stretch.end;
  const sides = [time - distance, time + distance].filter((t) => t === within(stretch, t));
  const around = sides.map((t) => sizesOf(timeline.at(t)));
  for (const [name, size] of Object.entries(sizesOf(timeline.at(time)))) {
    if (around.length > 0 && around.every((sizes) => sizes[name] > 0 && size > POLE_RATIO * sizes[name])) {
      const message = `${name} grows without bound near t = ${short(time)}.`;
      throw new ConelqError('INVALID_VALUE', `${message} Remove the pole or move it off the horizon.`, { time });
    }
  }
}
