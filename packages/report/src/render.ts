import { sheet } from './drawing/sheet.ts';
import type { Markup } from './markup.ts';
import type { ChartDraft, Reason } from './view.ts';

/** A chart at each of `widths`, or why there is none. One chart's failure must not cost the reader the others. */
export function render(draft: ChartDraft, widths: readonly number[]): { caption: string; svgs: Markup[] } | Reason {
  try {
    const figure = draft.make();
    if (typeof figure === 'string') return figure;
    const { caption, drawing } = figure;
    return { caption, svgs: widths.map((width) => sheet(drawing, width, draft.title, caption)) };
  } catch (error) {
    return `This chart could not be made. ${error instanceof Error ? error.message : String(error)}`;
  }
}
