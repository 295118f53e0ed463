import * as Plot from '@observablehq/plot';
import { horizontalScale, scaleFor, type Axis, type Scale } from './axis.ts';
import { shade, type Shading } from './shading.ts';
import { heading, legend, PADDING, plotted, type Drawing, type Key } from './sheet.ts';
import { DOT_RADIUS, GREY, GRID, LINE_WIDTH, OUTLINES, type Pen } from './style.ts';
import { textWidth, widest } from './text.ts';

export type Point = readonly [x: number, y: number];

/** A layer with a name is in the legend. */
interface Look {
  readonly name?: string;
  readonly pen: Pen;
  /** For a line: it has a dot at each point. */
  readonly marked?: boolean;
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

function dots(points: number[][], { colour, outline }: Pen): Plot.Markish {
  if (!outline) return Plot.dot(points, { r: DOT_RADIUS, fill: colour });
  const symbol: Plot.SymbolType = {
    draw(path: Pick<CanvasPath, 'moveTo' | 'lineTo' | 'closePath'>) {
      OUTLINES[outline].forEach(([across, down], i) =>
        i === 0 ? path.moveTo(across, down) : path.lineTo(across, down),
      );
      path.closePath();
    },
  };
  return Plot.dot(points, { symbol, stroke: colour, strokeWidth: 1.5 });
}

function mark(layer: Layer, x: Scale, y: Scale): Plot.Markish {
  if (layer.shape === 'shading') return shade(layer, x, y);
  const { colour, dash, width = LINE_WIDTH, opacity } = layer.pen;
  const stroke = { stroke: colour, strokeWidth: width, strokeDasharray: dash, strokeLinecap: 'butt', opacity } as const;
  if ('at' in layer) {
    return layer.shape === 'vertical'
      ? Plot.ruleX([x.position(layer.at)], stroke)
      : Plot.ruleY([y.position(layer.at)], stroke);
  }
  const points = layer.points.map(([across, ...up]) => [x.position(across), ...up.map(y.position)]);
  if (layer.shape === 'area') return Plot.areaY(points, { x: '0', y1: '1', y2: '2', fill: colour });
  const marked = layer.shape === 'dots' || layer.marked;
  return [layer.shape === 'line' ? Plot.line(points, stroke) : null, marked ? dots(points, layer.pen) : null];
}

function keysOf(layers: readonly Layer[]): Key[] {
  const keys = layers.flatMap((layer): Key[] => {
    if (layer.shape === 'shading' || layer.name === undefined) return [];
    return [{ name: layer.name, pen: layer.pen, marked: layer.marked, shape: 'at' in layer ? 'line' : layer.shape }];
  });
  // Areas and pale lines are drawn first, to lie under the rest, but matter less.
  const isBackdrop = ({ shape, pen }: Key): boolean => shape === 'area' || pen.opacity !== undefined;
  return keys.sort((a, b) => Number(isBackdrop(a)) - Number(isBackdrop(b)));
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
