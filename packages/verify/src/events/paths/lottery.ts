import { memoised } from '../../kernels/memo.ts';
import { lastAtMost } from '../../kernels/vectors.ts';
import type { Move } from '../system/moves.ts';

/** Every way of every move, to be drawn in proportion to its weight. */
export interface Lottery {
  readonly total: number;
  /** For a number in [0, 1): the index of a move, and the regime that follows. */
  draw(chance: number): { readonly move: number; readonly next: number };
}

export const lotteryOf = memoised((moves: readonly Move[]): Lottery => {
  const tickets = moves.flatMap(({ ways }, move) => ways.map((way) => ({ ...way, move })));
  const starts = new Float64Array(tickets.length);
  let total = 0;
  tickets.forEach(({ weight }, j) => ([starts[j], total] = [total, total + weight]));
  return { total, draw: (chance) => tickets[lastAtMost(starts, chance * total)] };
});

/** How much of the integrated rate passes before the next event. */
export function waiting(random: () => number): number {
  return -Math.log(1 - random());
}
