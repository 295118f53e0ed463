import { fieldError, quote, requireKnownOptions, requireNumber, suggest, unexpected } from '@conelq/model';
import { CHART_IDS, type ChartOptions, type ReportOptions, type TextOptions } from './types.ts';

type Options = ChartOptions & ReportOptions & TextOptions;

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

/** Checks the options of any renderer, which takes only those that are `known`. */
export function checkOptions(options: Options, known: readonly (keyof Options)[]): void {
  requireKnownOptions(options, known);
  const { width, only = [], notes = [], onWarning } = options;
  const { least, most } = WIDTHS;
  if (width !== undefined) {
    requireNumber('width', width, `from ${least} to ${most} pixels`, (pixels) => pixels >= least && pixels <= most);
  }
  const stray = requireTexts('only', only).find((id) => !CHART_IDS.some((chart) => chart === id));
  if (stray !== undefined) {
    throw fieldError('INVALID_VALUE', 'only', `has ${quote(stray)}, which is no chart. ${suggest(stray, CHART_IDS)}`);
  }
  requireTexts('notes', notes);
  for (const key of ['title', 'timeUnit', 'savedAs'] as const)
    if (options[key] !== undefined) requireText(key, options[key]);
  if (onWarning !== undefined && typeof onWarning !== 'function')
    throw unexpected('onWarning', 'a function', onWarning);
}
