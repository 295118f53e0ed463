// A strategy as the verifier follows it, and its table on one date.
import type { Vector } from '@conelq/model';
import { rising, scaled, zeros } from '../kernels/vectors.ts';
import { NO_GAP, type Stages } from './account.ts';
import { type Exposure, exposureOf, type Market } from './choices.ts';

/** A table starts from this many stretches of equal chance, and halves each at most `DEPTH` times. */
const [STRETCHES, DEPTH] = [16, 10];
/** A stretch is straight if its middle is this near to the mean of its ends, relative to their size. */
const STRAIGHT = 1e-3;
const NEAR_GOAL = [1e-2, 1e-4, 1e-6, 1e-8, NO_GAP];

/** The holdings on a date at a gap, in money at the horizon. */
export type Rule = (date: number, gap: number) => Vector;

/** A rule, and where it is followed. */
export interface Followed {
  readonly stages: Stages;
  readonly market: Market;
  readonly rule: Rule;
  /** In place of the usual limit on the bend in a stretch of a table, for a coarse check. */
  readonly straight?: number;
}

export interface Entry extends Exposure {
  readonly gap: number;
  readonly holdings: Vector;
}

/** Holds each date's weights, as far as the stake and a floor allow. */
export function weightsRule({ safe, share }: Stages, weightsOn: (date: number, gap: number) => Vector): Rule {
  return (date, gap) => {
    const stake = gap + safe[date];
    return scaled(weightsOn(date, gap), stake * share(gap, stake));
  };
}

/** Two or more entries that span the gaps from `least` to `most`, between which a rule is straight. `usual` is sorted. */
export function tabulate(
  { stages, market, rule, straight = STRAIGHT }: Followed,
  date: number,
  usual: Float64Array,
  [least, most]: readonly number[],
): Entry[] {
  const read = (gap: number): Entry => {
    const holdings = rule(date, gap);
    const { drift, volatility } = exposureOf(market, holdings);
    return { gap, holdings, drift, volatility };
  };
  const quantiles = zeros(STRETCHES + 1).map((_, i) => usual[Math.round((i * (usual.length - 1)) / STRETCHES)]);
  // Holdings bend where the stake runs out, and change on every scale as the goal comes near.
  const bends = [-stages.safe[date], ...NEAR_GOAL.map((share) => -share * stages.money), 0];
  const [first, ...rest] = rising([least, ...quantiles, ...bends.filter((gap) => gap > least && gap < most), most]).map(
    read,
  );
  const table = [first];
  const extend = (to: Entry, depth: number): void => {
    const from = table[table.length - 1];
    if (from.gap >= -NO_GAP * stages.money && to.gap <= 0) return void table.push(to);
    const middle = read((from.gap + to.gap) / 2);
    const bent = (key: keyof Exposure): boolean =>
      Math.abs(2 * middle[key] - from[key] - to[key]) > straight * (Math.abs(from[key]) + Math.abs(to[key]));
    if (depth === DEPTH || !(bent('drift') || bent('volatility'))) return void table.push(middle, to);
    extend(middle, depth + 1);
    extend(to, depth + 1);
  };
  for (const entry of rest) extend(entry, 0);
  return rest.length > 0 ? table : [first, first];
}
