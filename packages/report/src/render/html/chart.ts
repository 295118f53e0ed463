import type { ChartBlock, ChartTools } from '../../document/document.ts';
import type { Markup } from '../../drawing/markup.ts';
import { sheet, type Reason } from '../../drawing/sheet.ts';

/** A chart at each of `widths`, or why there is none. One chart's failure must not cost the reader the others. */
export function drawn(
  chart: ChartBlock,
  tools: ChartTools,
  widths: readonly number[],
): { caption: string; svgs: Markup[] } | Reason {
  try {
    const figure = chart.make(tools);
    if (typeof figure === 'string') return figure;
    const { caption, drawing } = figure;
    return { caption, svgs: widths.map((width) => sheet(drawing, width, chart.title, caption)) };
  } catch (error) {
    return `This chart could not be made. ${error instanceof Error ? error.message : String(error)}`;
  }
}
