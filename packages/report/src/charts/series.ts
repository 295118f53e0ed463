import { count } from '@conelq/model';
import { extent, max, range } from 'd3-array';
import type { Layer } from '../drawing/graph.ts';
import { PALE_GREY, SERIES } from '../drawing/style.ts';
import type { Curves } from './sampling.ts';

/** The indices of the `most` largest `sizes`, largest first; or all of them in order, if there are no more. */
export function largest(sizes: readonly number[], most: number): number[] {
  const indices = range(sizes.length);
  return sizes.length <= most ? indices : indices.sort((i, j) => sizes[j] - sizes[i]).slice(0, most);
}

/** Lines for the largest curves, which are `shown`, and one band that holds the rest. */
export function namedCurves(
  names: readonly string[],
  { at, values }: Curves,
): { layers: Layer[]; shown: number[]; remark?: string } {
  const sizes = names.map((_, i) => max(values, (row) => Math.abs(row[i])) ?? 0);
  const shown = largest(sizes, SERIES.length);
  const lines = shown.map((i, rank): Layer => {
    return { shape: 'line', name: names[i], pen: SERIES[rank], points: at.map((x, k) => [x, values[k][i]]) };
  });
  const hidden = names.length - shown.length;
  if (hidden === 0) return { layers: lines, shown };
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
    layers: [rest, ...lines],
    shown,
    remark: `The ${shown.length} largest are named, and grey covers the rest.`,
  };
}
