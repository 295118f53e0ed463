import { short, type Row } from '@conelq/model';
import { group, max } from 'd3-array';
import { sentences } from '../document/words.ts';
import { zip, type Layer } from '../drawing/graph.ts';
import { GREY, SERIES } from '../drawing/style.ts';
import type { Curves } from './sampling.ts';

/** A bound this many times the largest gain would flatten the gains, and is left out. */
const DISTANT = 4;
/** With more distinct bounds than this, only those that their gain reaches are drawn. */
const MOST_BOUNDS = 6;
/** A gain within this share of the largest gain from its bound has reached it. */
const TOUCH = 1e-6;
/** Broad and pale, so that a gain which lies on its bound is seen on top of it. */
const BOUND = { width: 7, opacity: 0.22 };

/** The tightest bounds on one gain that the rows of a single control give; infinite where there is none. */
function boundsOn(control: number, rows: readonly Row[]): [lower: number, upper: number] {
  let [lower, upper] = [-Infinity, Infinity];
  for (const { indices, weights, total, limit, equality } of rows) {
    if (indices.length !== 1 || indices[0] !== control || total !== 0 || weights[0] === 0) continue;
    if (weights[0] < 0 || equality) lower = Math.max(lower, limit / weights[0]);
    if (weights[0] > 0 || equality) upper = Math.min(upper, limit / weights[0]);
  }
  return [lower, upper];
}

/** ` (-0.2 to 0.5)`, for bounds that do not change. */
function rangeText(pairs: readonly (readonly number[])[]): string {
  const [lower, upper] = pairs[0];
  if (pairs.some((pair) => pair[0] !== lower || pair[1] !== upper)) return '';
  if (lower === -Infinity) return upper === Infinity ? '' : ` (at most ${short(upper, 3)})`;
  return upper === Infinity ? ` (at least ${short(lower, 3)})` : ` (${short(lower, 3)} to ${short(upper, 3)})`;
}

/**
 * Each distinct bound of the `shown` controls: in its control's colour, or in grey if several share it. `rows` holds
 * the constraints at each of the curves' times. `ranges` tells the controls' bounds apart in words, where they differ.
 */
export function boundLayers(
  rows: readonly (readonly Row[])[],
  { at, values }: Curves,
  shown: readonly number[],
): { layers: Layer[]; ranges: string[]; remark: string } {
  const size = max(values.flat(), Math.abs) || 0;
  const near = (level: number): boolean => Number.isFinite(level) && Math.abs(level) <= DISTANT * (size || Infinity);
  const pairs = shown.map((control) => rows.map((now) => boundsOn(control, now)));
  const bounds = pairs.flatMap((own, rank) => [0, 1].map((end) => ({ rank, levels: own.map((pair) => pair[end]) })));
  const finite = bounds.filter(({ levels }) => levels.some(Number.isFinite));
  const distinct = [...group(finite, ({ levels }) => levels.join()).values()];
  const reached = ({ rank, levels }: (typeof bounds)[number]): boolean =>
    levels.some((level, k) => Math.abs(level - values[k][shown[rank]]) <= TOUCH * size);
  const drawn = distinct.filter((same) =>
    distinct.length > MOST_BOUNDS ? same.some(reached) : same[0].levels.some(near),
  );
  const layers = drawn.map((same): Layer => {
    const [{ rank, levels }] = same;
    const colour = same.some((bound) => bound.rank !== rank) ? GREY : SERIES[rank].colour;
    return {
      shape: 'line',
      pen: { ...BOUND, colour },
      points: zip(
        at,
        levels.map((level) => (near(level) ? level : NaN)),
      ),
    };
  });
  const key: Layer = { shape: 'line', name: 'Bounds', pen: { ...BOUND, colour: GREY }, points: [] };
  const ranges = pairs.map(rangeText);
  const differ = new Set(ranges).size > 1;
  return {
    layers: drawn.length > 0 ? [key, ...layers] : [],
    ranges: differ ? ranges : ranges.map(() => ''),
    remark: sentences(
      drawn.length > 0 && 'A gain that lies on a broad pale line is at its bound.',
      differ && 'Constant bounds are given after the names.',
      drawn.length < distinct.length && 'Bounds that the gains stay away from are left out.',
    ),
  };
}
