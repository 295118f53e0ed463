import { Cholesky } from '@conelq/numerics';
import { requireNumber } from '../messages/messages.ts';
import type { Matrix, Vector } from '../problem/base.ts';
import { indexOfName } from './names.ts';

/** A viewed asset whose error the earlier ones explain, but for this share of its variance, tells nothing new. */
const DEPENDENT = 1e-12;

/**
 * The drifts once each view has fixed its asset's. The others move to their mean given the views, under `driftError`.
 * Drifts that already agree with the views do not move, so applying them again changes nothing.
 */
export function withViews(
  drift: Vector,
  driftError: Matrix | undefined,
  assets: readonly string[],
  views: Readonly<Record<string, number>>,
  field: string,
): number[] {
  const viewed = Object.keys(views).map((name) => indexOfName(name, assets, field, 'asset'));
  const values = Object.entries(views).map(([name, value]) => requireNumber(`${field}.${name}`, value));
  const moved = [...drift];
  if (driftError) {
    const pull = Float64Array.from(viewed, (i, k) => values[k] - drift[i]);
    new Cholesky(viewed.length, DEPENDENT).load(viewed.length, (j, k) => driftError[viewed[j]][viewed[k]]).solve(pull);
    viewed.forEach((i, k) => driftError[i].forEach((entry, j) => (moved[j] += entry * pull[k])));
  }
  viewed.forEach((i, k) => (moved[i] = values[k]));
  return moved;
}
