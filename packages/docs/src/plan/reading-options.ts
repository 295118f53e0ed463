import type { ReadOptions } from '@conelq/api/market';
import { TERMS } from './terms.ts';

type Key = keyof ReadOptions;

/** One of the options for reading price files. It is typed in if it has no `choices`. */
export interface ReadingOption {
  readonly key: Key;
  readonly label: string;
  readonly choices?: Readonly<Record<string, string>>;
  readonly example?: string;
  /** Makes the library's value from what was typed. */
  readonly parse?: (text: string) => unknown;
}

/** What the user has set, as typed. */
export type Settings = Readonly<Partial<Record<Key, string>>>;

/** Text that is no number goes to the library as it is, whose refusal then quotes it. */
const number = (text: string): unknown => (Number.isFinite(Number(text)) ? Number(text) : text);
const list = (text: string): string[] =>
  [...text.matchAll(/\s*"([^"]+)"|[^,]+/g)].map(([plain, quoted]) => (quoted ?? plain).trim()).filter(Boolean);

export const FILE_OPTIONS: readonly ReadingOption[] = [
  {
    key: 'dateOrder',
    label: 'Order of dates',
    choices: { dmy: 'Day, month, year', mdy: 'Month, day, year', ymd: 'Year, month, day' },
  },
  { key: 'decimal', label: 'Decimal mark', choices: { point: 'Point: 1,234.5', comma: 'Comma: 1.234,5' } },
  {
    key: 'values',
    label: 'Kind of numbers',
    choices: {
      prices: 'Prices',
      returns: 'Returns: 0.012',
      percent: 'Percent returns: 1.2',
      gross: 'Gross returns: 1.012',
      log: 'Log returns',
    },
  },
  {
    key: 'layout',
    label: 'Layout',
    choices: {
      wide: 'Wide: a column for each asset',
      long: 'Long: a row for each asset and date',
      quotes: 'Quotes: open, close and so on',
    },
  },
  { key: 'dividends', label: 'Dividends', choices: { add: 'Add them', ignore: 'Ignore them' } },
  { key: 'column', label: 'Column of values' },
  { key: 'dateColumn', label: 'Column of dates' },
  { key: 'assetColumn', label: 'Column of asset names' },
  { key: 'sheet', label: 'Sheet' },
  { key: 'table', label: 'Table' },
  { key: 'separator', label: 'Separator', example: 'such as ; or tab' },
  { key: 'encoding', label: 'Encoding', example: 'such as shift_jis' },
  { key: 'shift', label: 'Shift of dates', example: 'such as -1', parse: number },
];

/** Those that hold for all the files together. */
export const HISTORY_OPTIONS: readonly ReadingOption[] = [
  { key: 'from', label: 'First date', example: 'such as 2005-01' },
  { key: 'to', label: 'Last date', example: 'such as 2024' },
  {
    key: 'resample',
    label: 'Frequency',
    choices: { weekly: 'Weekly', monthly: 'Monthly', quarterly: 'Quarterly', yearly: 'Yearly' },
  },
  { key: 'periodsPerYear', label: 'Returns in a year', parse: number },
  { key: 'cash', label: 'Column of cash returns', example: 'None' },
  { key: 'missing', label: 'Marks for no value', example: 'such as -99, none', parse: list },
];

/** Stands in for the list of assets while the files cannot be read whole. */
export const ASSETS_OPTION: ReadingOption = { key: 'assets', label: 'Assets', example: 'such as A, B', parse: list };

const ALL = [...FILE_OPTIONS, ...HISTORY_OPTIONS, ASSETS_OPTION];

/** The argument of `readHistory`, from each file's own settings and those that they share. */
export function readOptions(perFile: readonly Settings[], shared: Settings): ReadOptions {
  const valueOf = ({ key, parse = String }: ReadingOption, settings: Settings): unknown =>
    settings[key] ? parse(settings[key]) : undefined;
  const own = FILE_OPTIONS.filter(({ key }) => perFile.some((settings) => settings[key]));
  const common = [...HISTORY_OPTIONS, ASSETS_OPTION].filter(({ key }) => shared[key]);
  return Object.fromEntries([
    ...own.map((option) => [option.key, perFile.map((settings) => valueOf(option, settings) ?? 'auto')]),
    ...common.map((option) => [option.key, valueOf(option, shared)]),
  ]);
}

/** How the library names an option. In HTML, the flag is in a span that keeps it on one line. */
const MENTION = /\bthe (\w+) option \((?:<span>)?--[a-z-]+(?:<\/span>)?\)/g;

/** The keys of the options that a message gives as remedies. */
export const mentionedIn = (message: string): string[] => [...message.matchAll(MENTION)].map(([, key]) => key);

/** A message of the library with this page's labels in place of its options and flags. No label holds markup. */
export function withLabels(message: string, field?: string): string {
  const labelOf = (key?: string): string | undefined => ALL.find((option) => option.key === key)?.label;
  const labelled = message.replace(MENTION, (mention, key: string) => {
    if (key === TERMS.maxWeight.key) return `“${TERMS.maxWeight.label}”, under “More”`;
    return labelOf(key) ? `“${labelOf(key)}”` : mention;
  });
  const opens = labelOf(field) && labelled.startsWith(`${field} `);
  return opens ? `“${labelOf(field)}”${labelled.slice(field?.length)}` : labelled;
}
