import * as Plot from '@observablehq/plot';
import { horizontalScale, type Axis } from './axis.ts';
import { PADDING, plotted, type Drawing } from './sheet.ts';
import { GRID, INK } from './style.ts';
import { fitted, textWidth, widest } from './text.ts';

export interface Bar {
  readonly name: string;
  /** A row without a value has no bar. */
  readonly value?: number;
  /** The value in words, at the end of the row. */
  readonly text: string;
  readonly colour?: string;
  /** The row heads those that follow, and is in bold. */
  readonly heading?: boolean;
}

interface Layout {
  /** Where bars start. The default is zero. */
  readonly base?: number;
  /** Where a vertical line is drawn. The default is `base`. */
  readonly level?: number;
}

const BAR = { thickness: 12, row: 22, gap: 10 };
/** From the middle of a bar to that of a name above it, in pixels. */
const NAME_RISE = 15;
/** Names stand beside their bars if that leaves the bars this share of the width, and otherwise above them. */
const LEAST_BAR_SHARE = 0.33;

/** One named horizontal bar a row. */
export function bars(axis: Axis, rows: readonly Bar[], { base = 0, level = base }: Layout = {}): Drawing {
  return (width) => {
    const [names, texts] = [widest(rows.map(({ name }) => name)), widest(rows.map(({ text }) => text))];
    const beside = names + texts + 2 * (BAR.gap + PADDING) <= (1 - LEAST_BAR_SHARE) * width;
    const values = [base, level, ...rows.flatMap(({ value }) => value ?? [])];
    const x = horizontalScale(axis, values, beside ? width - names - texts - 3 * BAR.gap : width - 8 * PADDING);
    const overhang = (tick = 0): number => textWidth(x.label(tick)) / 2;
    const marginLeft = Math.ceil(PADDING + Math.max(beside ? names + BAR.gap : 0, overhang(x.ticks[0])));
    const marginRight = Math.ceil(PADDING + Math.max(beside ? texts + BAR.gap : 0, overhang(x.ticks.at(-1))));

    // The vertical scale is in pixels, from the top.
    let height = 0;
    const placed = rows.map((bar) => {
      const rise = beside || bar.value === undefined ? 0 : NAME_RISE;
      height += BAR.row + rise;
      const middle = height - BAR.row / 2;
      const room = beside ? names : width - 2 * PADDING - BAR.gap - textWidth(bar.text);
      return { ...bar, name: fitted(bar.name, room), middle, line: middle - rise };
    });
    type Placed = (typeof placed)[number];
    const barred = placed.filter(({ value }) => value !== undefined);
    // A line that ran the whole height would cross the names, where those are above the bars.
    const reach = beside ? BAR.row / 2 : BAR.thickness / 2 + 2;
    const upright = (at: number, stroke: string): Plot.Markish =>
      Plot.ruleX(beside ? placed : barred, {
        x: at,
        y1: ({ middle }: Placed) => middle - reach,
        y2: ({ middle }: Placed) => middle + reach,
        stroke,
      });
    const labels = (bold: boolean): Plot.Markish =>
      Plot.text(
        placed.filter(({ heading = false }) => heading === bold),
        {
          y: 'line',
          text: 'name',
          frameAnchor: 'left',
          dx: PADDING - marginLeft,
          fontWeight: bold ? 'bold' : undefined,
        },
      );
    const marks = [
      x.ticks.map((tick) => upright(tick, GRID)),
      Plot.ruleY(barred, {
        y: 'middle',
        x1: x.position(base),
        x2: ({ value = base }: Placed) => x.position(value),
        stroke: { value: 'colour', scale: null },
        strokeWidth: BAR.thickness,
      }),
      upright(x.position(level), INK),
      [true, false].map(labels),
      Plot.text(placed, { y: 'line', text: 'text', frameAnchor: 'right', dx: marginRight - PADDING }),
    ];
    return plotted({ width, height, marginLeft, marginRight, marginTop: 0 }, x, [height, 0], marks);
  };
}
