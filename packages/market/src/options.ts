import { count, fieldError, requireNumber, unexpected, requireChoice, requireKnownOptions } from '@conelq/model';
import type { ValueKind } from './history.ts';

export { MARKET_LIMITS } from './reading/limits.ts';

/** A price file's content, with the name that messages call it by and that names its asset if it has only one. */
export interface PriceFile {
  /** The file's name or path. */
  readonly name: string;
  /** The file's content, as it is on disk. */
  readonly bytes: Uint8Array;
}

/** One setting for all the files, or a list with one for each, in which `auto` leaves a file to the guess. */
export type PerFile<T> = T | readonly (T | 'auto')[];

/** What to take from price files, and overrides for each thing that is otherwise told from the data. */
export interface ReadOptions {
  /** The assets to keep, in this order. All of them by default. */
  readonly assets?: readonly string[];
  /** The column, in any of the files, of the risk-free return. The assets' returns are then in excess of it. */
  readonly cash?: string;
  /** The first date to use: YYYY, YYYY-MM or YYYY-MM-DD. */
  readonly from?: string | number;
  /** The last date to use. A year or month counts to its end. */
  readonly to?: string | number;
  /** Thins the history to one value in each calendar period. */
  readonly resample?: 'weekly' | 'monthly' | 'quarterly' | 'yearly';
  /** The sheet of a workbook or the file in a zip archive, by name or number from 1. The first with data by default. */
  readonly sheet?: PerFile<string | number>;
  /** Which of several stacked tables to read, by number from 1 or part of its title. The first by default. */
  readonly table?: PerFile<string | number>;
  /** `wide`: a column for each asset. `long`: a row for each asset and date. `quotes`: open, close and so on. */
  readonly layout?: PerFile<'wide' | 'long' | 'quotes'>;
  /** The column to read in a table of quotes or a long table, by header or number from 1. */
  readonly column?: PerFile<string | number>;
  /** The column of dates, by header or number from 1. */
  readonly dateColumn?: PerFile<string | number>;
  /** The column that names the asset in a long table, by header or number from 1. */
  readonly assetColumn?: PerFile<string | number>;
  /** The order of day, month and year in dates such as 01/02/03. */
  readonly dateOrder?: PerFile<'dmy' | 'mdy' | 'ymd'>;
  /** The decimal mark. The other one is then a thousands separator. */
  readonly decimal?: PerFile<'point' | 'comma'>;
  /** The character between cells, or `tab` or `space`. */
  readonly separator?: PerFile<string>;
  /** The text encoding, such as `windows-1251` or `shift_jis`. */
  readonly encoding?: PerFile<string>;
  /** Further spellings of a missing value. */
  readonly missing?: readonly (string | number)[];
  /** What the numbers are. */
  readonly values?: PerFile<ValueKind>;
  /** What to do with a column of dividends beside a price: `add` them to its returns, or `ignore` them. */
  readonly dividends?: PerFile<'add' | 'ignore'>;
  /** Moves each date this many of the file's own periods later, or earlier if negative. 0 keeps dates as written. */
  readonly shift?: PerFile<number>;
  /** Returns in a year. */
  readonly periodsPerYear?: number;
}

/** The words that each reading option with a fixed choice accepts. */
export const READ_CHOICES = {
  resample: ['weekly', 'monthly', 'quarterly', 'yearly'],
  layout: ['wide', 'long', 'quotes'],
  dateOrder: ['dmy', 'mdy', 'ymd'],
  decimal: ['point', 'comma'],
  values: ['prices', 'returns', 'percent', 'gross', 'log'],
  dividends: ['add', 'ignore'],
} as const;

/** The estimators on offer, the default first. */
export const ESTIMATORS = {
  covariance: ['ledoit-wolf', 'sample', 'correlation'],
  drift: ['sample', 'bayes-stein', 'prior'],
} as const;

const PER_FILE = [
  'sheet',
  'table',
  'layout',
  'column',
  'dateColumn',
  'assetColumn',
  'dateOrder',
  'decimal',
  'separator',
  'encoding',
  'values',
  'dividends',
  'shift',
] as const;

/** The options as they apply to one file. */
export type FileOptions = Pick<ReadOptions, 'missing'> & {
  readonly [Key in (typeof PER_FILE)[number]]?: Exclude<ReadOptions[Key], readonly unknown[]>;
};

const LONGEST_SHIFT = 31;

type Check = (field: string, value: unknown) => void;

const isText = (value: unknown): value is string => typeof value === 'string' && value !== '';

const expecting =
  (expected: string, accepts: (value: unknown) => boolean): Check =>
  (field, value) => {
    if (!accepts(value)) throw unexpected(field, expected, value);
  };

const choice: Check = (field, value) => requireChoice(field, value, READ_CHOICES[field as keyof typeof READ_CHOICES]);
const texts = expecting('a list of texts', (value) => Array.isArray(value) && value.length > 0 && value.every(isText));
const date = expecting(
  'a date written YYYY, YYYY-MM or YYYY-MM-DD',
  (value) => isText(value) || Number.isInteger(value),
);
const nameOrNumber = expecting(
  'a name, or a number from 1',
  (value) => isText(value) || (Number.isInteger(value) && (value as number) >= 1),
);

const CHECKS: Record<keyof ReadOptions, Check> = {
  assets: texts,
  cash: expecting('the name of a column', isText),
  from: date,
  to: date,
  resample: choice,
  sheet: nameOrNumber,
  table: nameOrNumber,
  layout: choice,
  column: nameOrNumber,
  dateColumn: nameOrNumber,
  assetColumn: nameOrNumber,
  dateOrder: choice,
  decimal: choice,
  separator: expecting('one character, tab or space', (value) => isText(value) && /^([^"\r\n]|tab|space)$/.test(value)),
  encoding: expecting('the name of an encoding', isText),
  missing: expecting(
    'a list of texts or numbers',
    (value) => Array.isArray(value) && value.every((one) => typeof one === 'string' || Number.isFinite(one)),
  ),
  values: choice,
  dividends: choice,
  shift: expecting(
    `a whole number from -${LONGEST_SHIFT} to ${LONGEST_SHIFT}`,
    (value) => Number.isInteger(value) && Math.abs(value as number) <= LONGEST_SHIFT,
  ),
  periodsPerYear: (field, value) => requireNumber(field, value, 'a positive number', (periods) => periods > 0),
};

/** The keys of `ReadOptions`. */
export const READ_KEYS = Object.keys(CHECKS) as (keyof ReadOptions)[];

/** Refuses arguments of `readHistory` that are not what their types say. */
export function checkArguments(files: readonly PriceFile[], options: ReadOptions): void {
  if (!Array.isArray(files) || files.length === 0) throw unexpected('files', 'a list of { name, bytes }', files);
  files.forEach((file: PriceFile | undefined, i) => {
    if (!isText(file?.name)) throw unexpected(`files[${i}].name`, "the file's name", file?.name);
    if (!ArrayBuffer.isView(file.bytes)) throw unexpected(`files[${i}].bytes`, 'a Uint8Array', file.bytes);
  });
  requireKnownOptions(options, READ_KEYS);
  for (const [key, value] of Object.entries(options)) {
    const isList = Array.isArray(value) && (PER_FILE as readonly string[]).includes(key);
    if (isList && value.length !== 1 && value.length !== files.length) {
      const sizes = `has ${count(value.length, 'setting')} for ${count(files.length, 'file')}`;
      throw fieldError(
        'WRONG_SHAPE',
        key,
        `${sizes}: give one for all, or one for each (auto leaves it to the guess).`,
      );
    }
    for (const setting of isList ? value.filter((entry) => entry !== 'auto') : [value]) {
      if (setting !== undefined) CHECKS[key as keyof ReadOptions](key, setting);
    }
  }
}

/** The settings for the file at `index`. */
export function optionsForFile(options: ReadOptions, index: number): FileOptions {
  const settings = PER_FILE.map((key) => {
    const list = [options[key]].flat();
    const setting = list[list.length === 1 ? 0 : index];
    return [key, setting === 'auto' ? undefined : setting];
  });
  return { ...Object.fromEntries(settings), missing: options.missing };
}
