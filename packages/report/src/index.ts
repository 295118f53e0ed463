import { checkChartOptions, checkReportOptions, checkSummaryOptions } from './options.ts';
import { page } from './page/page.ts';
import { render } from './render.ts';
import type { Chart, ChartOptions, Reportable, ReportOptions, Summary, Table } from './types.ts';
import type { Context } from './view.ts';
import { viewOf } from './views/choose.ts';

export type { Cell, Chart, ChartId, ChartOptions, Reportable, ReportOptions, Summary, Table } from './types.ts';

/** The computations that some charts need, which this package may not do itself. */
export type Computations = Omit<Context, 'timeUnit'>;

const DEFAULT_WIDTH = 640;

export function drawPage(result: Reportable, options: ReportOptions, computations: Computations): string {
  checkReportOptions(options);
  return page(viewOf(result, { ...computations, timeUnit: options.timeUnit }), options);
}

export function drawCharts(result: Reportable, options: ChartOptions, computations: Computations): Chart[] {
  checkChartOptions(options);
  const { width = DEFAULT_WIDTH, only, timeUnit } = options;
  const wanted = viewOf(result, { ...computations, timeUnit }).charts.filter(({ id }) => only?.includes(id) ?? true);
  return wanted.map((draft) => {
    const { id, title } = draft;
    const made = render(draft, [Math.floor(width)]);
    if (typeof made === 'string') return { id, title, caption: '', reason: made };
    return { id, title, caption: made.caption, svg: made.svgs[0].source };
  });
}

export function summarise(
  result: Reportable,
  options: Pick<ChartOptions, 'timeUnit'>,
  computations: Computations,
): Summary {
  checkSummaryOptions(options);
  const view = viewOf(result, { ...computations, ...options });
  const { before = [], after = [], warnings = [], ...headline } = view.text();
  const tables = [...before, ...after].filter((block): block is Table => 'rows' in block && block.rows.length > 0);
  return { subject: view.subject, ...headline, warnings, tables };
}
