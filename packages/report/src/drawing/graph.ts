import * as Plot from '@observablehq/plot';
import { horizontalScale, scaleFor, type Axis, type Scale } from './axis.ts';
import { heading, legend, PADDING, plotted, type Drawing, type Key } from './sheet.ts';
import { DOT_RADIUS, GREY, GRID, LINE_WIDTH, type Pen } from './style.ts';
import { textWidth, widest } from './text.ts';

export type Point = readonly [x: number, y: number];

/** A layer with a name is in the legend. */
interface Look {
  readonly name?: string;
  readonly pen: Pen;
}

/** Values on a grid that fills the frame, row by row from the bottom, shaded by class. */
export interface Shading {
  readonly shape: 'shading';
  readonly corners: readonly [Point, Point];
  readonly columns: number;
  readonly values: readonly number[];
  /** What the values are, which heads the legend. */
  readonly name: string;
  /** In rising order. The first starts below every value. */
  readonly classes: readonly { readonly from: number; readonly name: string; readonly colour: string }[];
}

export type Layer =
  | (Look & { readonly shape: 'line' | 'dots'; readonly points: readonly Point[] })
  | (Look & { readonly shape: 'area'; readonly points: readonly (readonly [x: number, low: number, high: number])[] })
  | (Look & { readonly shape: 'vertical' | 'horizontal'; readonly at: number })
  | Shading;

const FRAME = { aspect: 0.45, leastHeight: 200, top: 10, tickLabelGap: 8, pixelsPerTick: 50 };

export function zip(xs: readonly number[], ys: readonly number[]): Point[] {
  return xs.map((x, i) => [x, ys[i]]);
}

function coordinates(layer: Layer, axis: 'x' | 'y'): readonly number[] {
  if ('at' in layer) return (layer.shape === 'vertical') === (axis === 'x') ? [layer.at] : [];
  const points: readonly (readonly number[])[] = layer.shape === 'shading' ? layer.corners : layer.points;
  return points.flatMap(([x, ...ys]) => (axis === 'x' ? x : ys));
}

function shade({ columns, values, classes }: Shading, x: Scale, y: Scale): Plot.Markish {
  const [[x1, x2], [y1, y2]] = [x.domain, y.domain];
  return Plot.contour(values, {
    ...{ x1, x2, y1, y2, width: columns, height: values.length / columns },
    value: Plot.identity,
    thresholds: classes.map(({ from }) => from),
    fill: { value: (_: unknown, i: number) => classes[i].colour, scale: null },
  });
}

function mark(layer: Layer, x: Scale, y: Scale): Plot.Markish {
  if (layer.shape === 'shading') return shade(layer, x, y);
  const { colour, dash, width = LINE_WIDTH, hollow } = layer.pen;
  const stroke = { stroke: colour, strokeWidth: width, strokeDasharray: dash, strokeLinecap: 'butt' } as const;
  if ('at' in layer) {
    return layer.shape === 'vertical'
      ? Plot.ruleX([x.position(layer.at)], stroke)
      : Plot.ruleY([y.position(layer.at)], stroke);
  }
  const points = layer.points.map(([across, ...up]) => [x.position(across), ...up.map(y.position)]);
  if (layer.shape === 'area') return Plot.areaY(points, { x: '0', y1: '1', y2: '2', fill: colour });
  if (layer.shape === 'line') return Plot.line(points, stroke);
  return Plot.dot(points, { r: DOT_RADIUS, stroke: colour, strokeWidth: 1.5, fill: hollow ? 'none' : colour });
}

function keysOf(layers: readonly Layer[]): Key[] {
  const keys = layers.flatMap((layer): Key[] => {
    if (layer.shape === 'shading' || layer.name === undefined) return [];
    return [{ name: layer.name, pen: layer.pen, shape: 'at' in layer ? 'line' : layer.shape }];
  });
  // Areas are drawn first, to lie under the lines, but matter less.
  return keys.sort((a, b) => Number(a.shape === 'area') - Number(b.shape === 'area'));
}

/** Layers on two named axes, under their legend. Later layers lie on top. */
export function graph(xAxis: Axis, yAxis: Axis, layers: readonly Layer[]): Drawing {
  const xs = layers.flatMap((layer) => coordinates(layer, 'x'));
  const ys = layers.flatMap((layer) => coordinates(layer, 'y'));
  return (width) => {
    const height = Math.max(FRAME.leastHeight, Math.round(FRAME.aspect * width));
    const y = scaleFor(yAxis, ys, Math.round(height / FRAME.pixelsPerTick));
    const marginLeft = Math.ceil(PADDING + widest(y.ticks.map(y.label)) + FRAME.tickLabelGap);
    const x = horizontalScale(xAxis, xs, width - marginLeft - 4 * PADDING);
    const marginRight = Math.ceil(PADDING + textWidth(x.label(x.ticks.at(-1) ?? 0)) / 2);
    const showsZero = yAxis.type !== 'log' && y.domain[0] <= 0 && y.domain[1] >= 0;
    const classes = layers.flatMap((layer) => {
      if (layer.shape !== 'shading') return [];
      const keys = layer.classes.map(({ name, colour }): Key => ({ name, shape: 'area', pen: { colour } }));
      return [heading(layer.name, width), legend(keys, width)];
    });
    return [
      ...classes,
      legend(keysOf(layers), width),
      heading(y.title, width),
      ...plotted({ width, height, marginLeft, marginRight, marginTop: FRAME.top }, x, y.domain, [
        Plot.ruleY(y.ticks, { stroke: GRID }),
        Plot.ruleY([showsZero ? 0 : y.domain[0]], { stroke: GREY, strokeWidth: 0.75 }),
        Plot.axisY(y.ticks, { tickFormat: y.label, label: null, tickSize: 0, tickPadding: FRAME.tickLabelGap - 2 }),
        ...layers.map((layer) => mark(layer, x, y)),
      ]),
    ];
  };
}
