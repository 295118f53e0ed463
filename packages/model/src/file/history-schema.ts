import * as z from 'zod/mini';
import { described, finite, names, optional, positive, section, text } from './fields.ts';

const files = z.union([text(), z.array(text()).check(z.minLength(1))], 'a file name or a list of file names');
const date = z.union([z.string(), z.int()], 'a date such as 2020, 2020-01 or 2020-01-31');
const nameOrNumber = z.union([z.string(), z.int()], 'a name, or a number from 1');

const oneOf = (...words: string[]): z.ZodMiniType => z.enum(words, `one of ${words.join(', ')}`);

/** One setting for all the files, or a list with one for each, in which `auto` leaves a file to the guess. */
function perFile(setting: z.ZodMiniType, expected: string): z.ZodMiniType {
  return z.union([setting, z.array(z.union([setting, z.literal('auto')], expected))], expected);
}

const perFileWord = (...words: string[]): z.ZodMiniType => perFile(oneOf(...words), `one of ${words.join(', ')}`);
const perFileName = (): z.ZodMiniType => perFile(nameOrNumber, 'a name, or a number from 1');

const selection = {
  assets: optional('The assets to keep, in this order.', names()),
  from: optional('The first date to use.', date),
  to: optional('The last date to use. A year or month counts to its end.', date),
  resample: optional('Keeps one value in each calendar period.', oneOf('weekly', 'monthly', 'quarterly', 'yearly')),
  covariance: optional(
    'The estimator of the covariance. Default: ledoit-wolf, or correlation with a goal.',
    oneOf('ledoit-wolf', 'sample', 'correlation'),
  ),
  drift: optional(
    'The estimator of the drift. Default: sample, or prior with a goal.',
    oneOf('sample', 'bayes-stein', 'prior'),
  ),
  prior: optional(
    'The constants of the prior on the drifts.',
    section({
      sharpe: optional(
        'The expected Sharpe ratio of a portfolio that weights each asset by 1/volatility. Default: 0.35.',
        finite(),
      ),
      sharpeDoubt: optional('Its standard deviation. Default: 0.15.', finite()),
      ownDoubt: optional('The same for each independent direction, around 0.', finite()),
    }),
  ),
  cash: optional('The column of risk-free returns, as market.cash.', text()),
};

/** Each replaces something that is otherwise told from the data. */
const overrides = {
  sheet: optional('The sheet of a workbook or the file in a zip archive, by name or number.', perFileName()),
  table: optional('One of several stacked tables, by number or part of its title.', perFileName()),
  layout: optional('The shape of the table.', perFileWord('wide', 'long', 'quotes')),
  column: optional('The column of values in a long table or one of quotes, by header or number.', perFileName()),
  dateColumn: optional('The column of dates, by header or number.', perFileName()),
  assetColumn: optional('The column that names the asset in a long table, by header or number.', perFileName()),
  dateOrder: optional('The order of day, month and year.', perFileWord('dmy', 'mdy', 'ymd')),
  decimal: optional('The decimal mark.', perFileWord('point', 'comma')),
  separator: optional('The character between cells, or tab or space.', perFile(text(), 'one character, tab or space')),
  encoding: optional('The text encoding, such as windows-1251.', perFile(text(), 'the name of an encoding')),
  values: optional('What the numbers are.', perFileWord('prices', 'returns', 'percent', 'gross', 'log')),
  missing: optional(
    'Further spellings of a missing value.',
    z.array(z.union([z.string(), z.number()], 'text or a number'), 'a list of texts or numbers'),
  ),
  dividends: optional('What to do with a column of dividends beside a price.', perFileWord('add', 'ignore')),
  shift: optional("Moves each date this many of the file's periods later.", perFile(z.int(), 'a whole number')),
  periodsPerYear: optional('Returns in a year.', positive()),
};

/** `market.history`: price files, alone or with the options of `conelq estimate`. */
export const historySchema = z.union(
  [
    files,
    section({
      files: described('A price file, or a list of them, relative to the problem file.', files),
      ...selection,
      ...overrides,
    }),
  ],
  'a file name, a list of file names, or a map with the key files',
);
