import * as Plot from '@observablehq/plot';
import type { Scale } from './axis.ts';

/** Values on a grid whose outer points are on the frame, row by row from the bottom, shaded by class. */
export interface Shading {
  readonly shape: 'shading';
  readonly corners: readonly (readonly [x: number, y: number])[];
  readonly columns: number;
  readonly values: readonly number[];
  /** What the values are, which heads the legend. */
  readonly name: string;
  /** In rising order. The first starts below every value. */
  readonly classes: readonly { readonly from: number; readonly name: string; readonly colour: string }[];
}

const clamp = (value: number, ends: readonly number[]): number =>
  Math.min(Math.max(value, Math.min(...ends)), Math.max(...ends));

/** Contours close half a cell beyond the outer points, with cut corners. This folds that rim back onto the frame. */
const withinFrame: Plot.RenderFunction = (index, scales, values, dimensions, context, next) => {
  const group = next?.(index, scales, values, dimensions, context) ?? null;
  const { width, height, marginLeft, marginRight, marginTop, marginBottom } = dimensions;
  const fold = (_: string, x: string, y: string): string =>
    `${clamp(Number(x), [marginLeft, width - marginRight])},${clamp(Number(y), [marginTop, height - marginBottom])}`;
  group?.querySelectorAll('path').forEach((path) => {
    path.setAttribute('d', path.getAttribute('d')?.replace(/(-?[\d.]+),(-?[\d.]+)/g, fold) ?? '');
  });
  return group;
};

/** The ends of the cells that have `points` evenly spaced points as their centres. */
function cellEnds([from, to]: Scale['domain'], points: number): [number, number] {
  const half = (to - from) / (points - 1) / 2;
  return [from - half, to + half];
}

export function shade({ columns, values, classes }: Shading, x: Scale, y: Scale): Plot.Markish {
  const rows = values.length / columns;
  const [[x1, x2], [y1, y2]] = [cellEnds(x.domain, columns), cellEnds(y.domain, rows)];
  return Plot.contour(values, {
    ...{ x1, x2, y1, y2, width: columns, height: rows },
    value: Plot.identity,
    thresholds: classes.map(({ from }) => from),
    fill: { value: (_: unknown, i: number) => classes[i].colour, scale: null },
    render: withinFrame,
  });
}
