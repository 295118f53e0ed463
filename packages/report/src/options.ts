import { fieldError, quote, requireKnownOptions, requireNumber, suggest, unexpected } from '@conelq/model';
import { CHART_IDS, type ChartOptions, type ReportOptions } from './types.ts';

/** Below the least width, tick labels leave no room for the data. */
const WIDTHS = { least: 280, most: 4_000 };

function requireText(field: string, value: unknown): void {
  if (typeof value !== 'string') throw unexpected(field, 'a piece of text', value);
}

function requireTexts(field: string, list: unknown): readonly string[] {
  if (!Array.isArray(list)) throw unexpected(field, 'a list', list);
  for (const [i, entry] of list.entries()) requireText(`${field}[${i}]`, entry);
  return list;
}

export function checkChartOptions(options: ChartOptions): void {
  requireKnownOptions(options, ['width', 'only', 'timeUnit']);
  const { width, only = [], timeUnit = '' } = options;
  const { least, most } = WIDTHS;
  if (width !== undefined) {
    requireNumber('width', width, `from ${least} to ${most} pixels`, (pixels) => pixels >= least && pixels <= most);
  }
  const stray = requireTexts('only', only).find((id) => !CHART_IDS.some((known) => known === id));
  if (stray !== undefined) {
    throw fieldError('INVALID_VALUE', 'only', `has ${quote(stray)}, which is no chart. ${suggest(stray, CHART_IDS)}`);
  }
  requireText('timeUnit', timeUnit);
}

export function checkReportOptions(options: ReportOptions): void {
  requireKnownOptions(options, ['title', 'notes', 'timeUnit', 'onProgress']);
  const { title = '', notes = [], timeUnit = '' } = options;
  requireText('title', title);
  requireTexts('notes', notes);
  requireText('timeUnit', timeUnit);
}

export function checkSummaryOptions(options: Pick<ChartOptions, 'timeUnit'>): void {
  requireKnownOptions(options, ['timeUnit']);
  checkReportOptions(options);
}
