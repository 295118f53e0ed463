import * as Plot from '@observablehq/plot';
import { horizontalScale, type Axis } from './axis.ts';
import { legend, PADDING, plotted, type Drawing, type Key } from './sheet.ts';
import { FONT, GRID, INK } from './style.ts';
import { fitted, textWidth, widest } from './text.ts';

export interface Bar {
  readonly name: string;
  readonly value: number;
  /** The value in words, at the end of the row. */
  readonly text: string;
  readonly colour: string;
}

interface Layout {
  /** Where bars start. The default is zero. */
  readonly base?: number;
  /** Where a vertical line is drawn. The default is `base`. */
  readonly level?: number;
  readonly keys?: readonly Key[];
}

const BAR = { thickness: 12, row: 22, gap: 10 };
/** Names stand beside their bars if that leaves the bars this share of the width, and otherwise above them. */
const LEAST_BAR_SHARE = 0.4;

/** One named horizontal bar a row. */
export function bars(axis: Axis, rows: readonly Bar[], { base = 0, level = base, keys = [] }: Layout = {}): Drawing {
  return (width) => {
    const [names, texts] = [widest(rows.map(({ name }) => name)), widest(rows.map(({ text }) => text))];
    const beside = names + texts + 2 * (BAR.gap + PADDING) <= (1 - LEAST_BAR_SHARE) * width;
    const values = [base, level, ...rows.map(({ value }) => value)];
    const x = horizontalScale(axis, values, beside ? width - names - texts - 3 * BAR.gap : width - 8 * PADDING);
    const overhang = (tick = 0): number => textWidth(x.label(tick)) / 2;
    const marginLeft = Math.ceil(PADDING + Math.max(beside ? names + BAR.gap : 0, overhang(x.ticks[0])));
    const marginRight = Math.ceil(PADDING + Math.max(beside ? texts + BAR.gap : 0, overhang(x.ticks.at(-1))));

    // The vertical scale is in pixels, from the top.
    const pitch = beside ? BAR.row : BAR.row + FONT.line - 4;
    const height = rows.length * pitch;
    const middle = (_: Bar, i: number): number => (i + 1) * pitch - BAR.row / 2;
    const line = (bar: Bar, i: number): number => middle(bar, i) - (beside ? 0 : FONT.line - 2);
    const room = ({ text }: Bar): number => (beside ? names : width - 2 * PADDING - BAR.gap - textWidth(text));
    // A line that ran the whole height would cross the names, where those are above the bars.
    const reach = beside ? BAR.row / 2 : BAR.thickness / 2 + 2;
    const upright = (at: number, stroke: string): Plot.Markish =>
      Plot.ruleX(rows, {
        x: at,
        y1: (bar, i) => middle(bar, i) - reach,
        y2: (bar, i) => middle(bar, i) + reach,
        stroke,
      });
    return [
      legend(keys, width),
      ...plotted(
        { width, height, marginLeft, marginRight, marginTop: 0 },
        x,
        [height, 0],
        [
          x.ticks.map((tick) => upright(tick, GRID)),
          Plot.ruleY(rows, {
            y: middle,
            x1: x.position(base),
            x2: ({ value }: Bar) => x.position(value),
            stroke: { value: 'colour', scale: null },
            strokeWidth: BAR.thickness,
          }),
          upright(x.position(level), INK),
          Plot.text(rows, {
            y: line,
            text: (bar: Bar) => fitted(bar.name, room(bar)),
            frameAnchor: 'left',
            dx: PADDING - marginLeft,
          }),
          Plot.text(rows, { y: line, text: 'text', frameAnchor: 'right', dx: marginRight - PADDING }),
        ],
      ),
    ];
  };
}
