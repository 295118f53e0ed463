import { count } from '@conelq/model';
import { extent, max, range } from 'd3-array';
import { ranked } from '../document/ranking.ts';
import type { Layer } from '../drawing/graph.ts';
import { PALE_GREY, SERIES } from '../drawing/style.ts';
import type { Curves } from './sampling.ts';

/** The indices of the `most` largest `sizes`, largest first; or all of them in order, if there are no more. */
export function largest(sizes: readonly number[], most: number): number[] {
  return sizes.length <= most ? range(sizes.length) : ranked(sizes).slice(0, most);
}

/** The curves that get a name and a pen of their own. */
export function namedIndices({ values }: Curves): number[] {
  const sizes = values[0].map((_, i) => max(values, (row) => Math.abs(row[i])) ?? 0);
  return largest(sizes, SERIES.length);
}

/** Lines for the largest curves, and one band that holds the rest. */
export function namedCurves(
  names: readonly string[],
  curves: Curves,
): { lines: Layer[]; rest: Layer[]; remark?: string } {
  const { at, values } = curves;
  const shown = namedIndices(curves);
  const lines = shown.map((i, rank): Layer => {
    return { shape: 'line', name: names[i], pen: SERIES[rank], points: at.map((x, k) => [x, values[k][i]]) };
  });
  const hidden = names.length - shown.length;
  if (hidden === 0) return { lines, rest: [] };
  const points = at.map((x, k) => {
    const [least = 0, most = 0] = extent(values[k].filter((_, i) => !shown.includes(i)));
    return [x, least, most] as const;
  });
  // A band of no height would not be seen.
  const shape = points.some(([, least, most]) => least < most) ? 'area' : 'line';
  const look = { name: count(hidden, 'other'), pen: { colour: PALE_GREY } };
  const rest: Layer =
    shape === 'area' ? { shape, ...look, points } : { shape, ...look, points: points.map(([x, y]) => [x, y]) };
  return {
    lines,
    rest: [rest],
    remark: `The ${shown.length} largest are named, and grey covers the rest.`,
  };
}
