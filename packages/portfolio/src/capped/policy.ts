import { interpolate, intervalOf, shareOf } from '@conelq/numerics';
import type { CappedMarket } from './market.ts';
import { extrapolate, type Refined } from './refine.ts';

/** The policy is tabulated over this many equal intervals of time. */
const INTERVALS = 400;

/**
 * The best risk tolerance τ at any time, for `o > 0` and `y = 1 + gain` under λ. It interpolates `τ·o/(λ - y)`, which lies
 * between 0 and 1 and is 1 where the cap does not matter. Each time's row is worked out when first needed.
 */
export function tabulatePolicy(
  { horizon }: CappedMarket,
  { coarse, fine, limit }: Refined,
): (t: number, own: number, gain: number) => number {
  // Each grid has its own λ, so nodes correspond by y/λ.
  const gapsAs = (chain: typeof fine): Float64Array =>
    chain.grid.gap.map((gap) => (-gap * (1 + limit.headroom)) / (1 + chain.headroom));
  const [nodes, coarseNodes] = [gapsAs(fine), gapsAs(coarse)];
  const rows = new Array<Float64Array | undefined>(INTERVALS + 1).fill(undefined);

  function rowAt(index: number): Float64Array {
    const t = horizon * (index / INTERVALS);
    const coarseRow = coarse.boldnessAt(t);
    return fine
      .boldnessAt(t)
      .map((value, i) => Math.min(Math.max(extrapolate(interpolate(coarseNodes, coarseRow, nodes[i]), value), 0), 1));
  }

  return (t, own, gain) => {
    const position = (INTERVALS * t) / horizon;
    const index = Math.min(Math.floor(position), INTERVALS - 1);
    const before = (rows[index] ??= rowAt(index));
    const after = (rows[index + 1] ??= rowAt(index + 1));
    const gap = limit.headroom - gain;
    const cell = intervalOf(nodes, -gap);
    const higher = shareOf(nodes, cell, -gap);
    const early = before[cell] + higher * (before[cell + 1] - before[cell]);
    const late = after[cell] + higher * (after[cell + 1] - after[cell]);
    return ((early + (position - index) * (late - early)) * gap) / own;
  };
}
