import type { ReadOptions } from '@conelq/api/market';
import { isMap } from 'yaml';
import type { ProblemText } from './document.ts';
import { HISTORY } from './price-files.ts';

/** One of the options for reading price files. It is typed in if it has no `choices`. */
export interface ReadingOption {
  readonly key: keyof ReadOptions;
  readonly label: string;
  readonly choices?: Readonly<Record<string, string>>;
}

export const READING_OPTIONS: readonly ReadingOption[] = [
  {
    key: 'dateOrder',
    label: 'Dates',
    choices: { dmy: 'Day, month, year', mdy: 'Month, day, year', ymd: 'Year, month, day' },
  },
  { key: 'decimal', label: 'Decimal mark', choices: { point: 'Point: 1,234.5', comma: 'Comma: 1.234,5' } },
  {
    key: 'values',
    label: 'The numbers are',
    choices: {
      prices: 'Prices',
      returns: 'Returns: 0.012',
      percent: 'Returns in percent: 1.2',
      gross: 'Gross returns: 1.012',
      log: 'Log returns',
    },
  },
  {
    key: 'layout',
    label: 'Layout',
    choices: {
      wide: 'A column for each asset',
      long: 'A row for each asset and date',
      quotes: 'Open, close and so on',
    },
  },
  {
    key: 'resample',
    label: 'Thin to',
    choices: { weekly: 'Weeks', monthly: 'Months', quarterly: 'Quarters', yearly: 'Years' },
  },
  { key: 'column', label: 'Column of values' },
  { key: 'assetColumn', label: 'Column of asset names' },
  { key: 'sheet', label: 'Sheet' },
  { key: 'from', label: 'First date' },
  { key: 'to', label: 'Last date' },
];

/** The problem with one reading option set, or left to the reader again if `value` is empty. */
export function withReadingOption(problem: ProblemText, key: string, value: string): ProblemText {
  const history = problem.get(HISTORY);
  const asMap = isMap(history) ? problem : problem.with(HISTORY, { files: history });
  return asMap.with([...HISTORY, key], value || undefined);
}
