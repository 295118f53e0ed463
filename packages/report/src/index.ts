import * as charts from './charts/index.ts';
import { timeAxis } from './charts/vocabulary.ts';
import { describe } from './describe/results.ts';
import { blocksFor } from './document/document.ts';
import type { ChartTools, Computations, Document, Paragraph, TableBlock } from './document/document.ts';
import { checkOptions } from './document/options.ts';
import type { Chart, ChartOptions, Reportable, ReportOptions, Summary } from './document/types.ts';
import { applicable, sentences } from './document/words.ts';
import { markup } from './drawing/markup.ts';
import { drawn } from './render/html/chart.ts';
import { headline, page, section } from './render/html/page.ts';

export type { Computations } from './document/document.ts';
export type {
  Cell,
  Chart,
  ChartId,
  ChartOptions,
  Reportable,
  ReportOptions,
  Summary,
  Table,
} from './document/types.ts';

const DEFAULT_WIDTH = 640;

function toolsFor(
  document: Document,
  { timeUnit = document.timeUnit }: ChartOptions,
  computations: Computations,
): ChartTools {
  return { ...charts, ...computations, time: timeAxis(timeUnit) };
}

export function drawPage(result: Reportable, options: ReportOptions, computations: Computations): string {
  checkOptions(options, ['title', 'notes', 'timeUnit', 'onProgress']);
  const document = describe(result, options);
  return page(document, options, toolsFor(document, options, computations));
}

export function drawCharts(result: Reportable, options: ChartOptions, computations: Computations): Chart[] {
  checkOptions(options, ['width', 'only', 'timeUnit']);
  const { width = DEFAULT_WIDTH, only } = options;
  const document = describe(result, options);
  return document.blocks.flatMap((block): Chart | [] => {
    if (!('make' in block) || only?.includes(block.id) === false) return [];
    const { id, title } = block;
    const made = drawn(block, toolsFor(document, options, computations), [Math.floor(width)]);
    if (typeof made === 'string') return { id, title, caption: '', reason: made };
    return { id, title, caption: made.caption, svg: made.svgs[0].source };
  });
}

/** A result's document, and those of its page's blocks that are words and figures. */
function inWords(result: Reportable, options: Pick<ChartOptions, 'timeUnit'>): [Document, (TableBlock | Paragraph)[]] {
  checkOptions(options, ['timeUnit']);
  const document = describe(result, options);
  return [document, blocksFor('page', document).filter((block) => 'rows' in block || 'sentences' in block)];
}

/** The answer, key figures, warnings, prose and tables of a result's report as plain data, for a page of your own. */
export function summary(result: Reportable, options: Pick<ChartOptions, 'timeUnit'> = {}): Summary {
  const [document, blocks] = inWords(result, options);
  const { subject, answer, tone, numbers = [], lead = [], caveats = [] } = document;
  const warnings = applicable([...lead, ...(document.warnings ?? []), ...caveats]);
  const paragraphs = blocks
    .filter((block) => 'sentences' in block)
    .map((block) => ({ title: block.title, text: sentences(...block.sentences) }));
  const tables = blocks
    .filter((block) => 'rows' in block)
    .map(({ title, caption, header, rows, wordColumns }) => ({ title, caption, header, rows, wordColumns }));
  return { subject, answer, tone, numbers, warnings, paragraphs, tables };
}

/**
 * The same as `summary` in two pieces of HTML, as the report has them: escaped, and without a style sheet. The prose is
 * among the tables.
 */
export function summaryHtml(
  result: Reportable,
  options: Pick<ChartOptions, 'timeUnit'> = {},
): { readonly headline: string; readonly tables: string } {
  const [document, blocks] = inWords(result, options);
  return { headline: headline(document).source, tables: markup`${blocks.map(section)}`.source };
}
