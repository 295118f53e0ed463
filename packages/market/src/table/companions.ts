import { listNames, quote } from '@conelq/model';
import { group } from 'd3-array';
import { isMajorCurrency } from '../cells/currencies.ts';
import { isBlank } from '../cells/grid.ts';
import { option } from '../reading/option-name.ts';
import type { Source } from '../reading/source.ts';
import { median, share } from '../series/statistics.ts';
import { sampleNumbers, title, type Column } from './columns.ts';
import {
  calendarPart,
  dateHeaderRank,
  identifierKind,
  isCurrencyHeader,
  isTotalReturnHeader,
  type Field,
} from './vocabulary.ts';

// Columns that are no assets, but say something about the one that is read.

/** What a table says about the values in one of its columns. */
export interface Companions {
  readonly splits?: Column;
  readonly payouts: readonly Column[];
  readonly currency?: Column;
  readonly volume?: Column;
}

/** An index starts at 1 or more, and a period's return is seldom above this even in percent without ever being negative. */
const LOWEST_INDEX = 0.5;
/** A payout is less than this share of its price. */
const LARGEST_PAYOUT = 0.15;
/** Quarterly payouts fill a third of the rows of a monthly table. */
const PAYING_ROWS = 0.4;

const UNADJUSTED: readonly (Field | undefined)[] = [undefined, 'close', 'last', 'unadjusted'];

/** Finds the companions of any of the columns of `values`. */
export function companionsOf(
  source: Source,
  columns: readonly Column[],
  values: readonly Column[],
  assetColumn?: Column,
): (value: Column) => Companions {
  const read = new Set(values.map(({ index }) => index));
  const owned = group(
    columns.filter(({ field, index }) => field && !read.has(index)),
    ({ owner }) => owner,
  );
  const currencies = columns.filter((column) => holdsCurrencies(column, column !== assetColumn));
  return (value) => {
    // A column that is named after its asset has the bare Dividend only if there is no other asset.
    const own =
      (value.field ? owned.get(value.owner) : (owned.get(value.header) ?? (values.length === 1 && owned.get('')))) ||
      [];
    const beside = (field: Field): Column[] =>
      UNADJUSTED.includes(value.field) ? own.filter((other) => other.field === field) : [];
    // yfinance has such a column, and leaves out the adjusted close only when it has adjusted the close itself.
    const isAdjusted =
      own.some(({ fieldText }) => fieldText === 'Stock Splits') && !own.some(({ field }) => field === 'adjusted');
    return {
      splits: beside('split')[0],
      volume: beside('volume').find(({ fieldText }) => /vol|成交量|出来高|거래량/i.test(fieldText)),
      payouts: isAdjusted && source.options.dividends !== 'add' ? [] : beside('payout'),
      // Where each asset has a column of currencies, it follows that of the prices.
      currency: currencies.length > 1 ? currencies.find(({ index }) => index > value.index) : currencies[0],
    };
  };
}

/** Whether a column's header says that it holds currencies, or, if they may decide, its `cells` do. */
export function holdsCurrencies({ header, content, sample }: Column, cells = true): boolean {
  if (content !== 'text') return false;
  return isCurrencyHeader(header) || (cells && sample.every((cell) => isBlank(cell) || isMajorCurrency(String(cell))));
}

/** A column under an unknown header, with small amounts on a few rows beside the one price, is taken for payouts. */
export function withUnnamedPayouts(columns: readonly Column[]): readonly Column[] {
  const prices = columns.filter(({ field, owner }) => !owner && (field === 'close' || field === 'last'));
  if (prices.length !== 1) return columns;
  const largest = LARGEST_PAYOUT * median(sampleNumbers(prices[0]));
  return columns.map((column) => {
    if (column.field || column.content !== 'numbers') return column;
    const amounts = sampleNumbers(column).filter(Boolean);
    const isRare = amounts.length < PAYING_ROWS * column.sample.length && !amounts.every(Number.isInteger);
    const arePayouts = isRare && amounts.every((amount) => amount > 0 && amount < largest);
    return arePayouts ? { ...column, field: 'payout', fieldText: column.header, owner: '' } : column;
  });
}

/** Whether a column among assets is rather the dividends or splits of one. Dividend is also a style of fund. */
export function isEventColumn(column: Column, numeric: readonly Column[]): boolean {
  if (column.field !== 'payout' && column.field !== 'split') return false;
  const others = numeric.filter(({ field }) => field !== 'payout' && field !== 'split');
  const price = column.owner
    ? others.find(({ header, owner }) => header === column.owner || owner === column.owner)
    : others.length === 1 && others[0];
  if (!price) return false;
  const values = sampleNumbers(column).filter((value) => value !== 0);
  if (column.field === 'split' || values.length < column.sample.length / 2) return true;
  return values.every((value) => value > 0) && median(values) < LARGEST_PAYOUT * median(sampleNumbers(price));
}

/** Whether a column is an index with payouts put back in, and not each period's total return or a running sum of them. */
export function isTotalReturnIndex(column: Column): boolean {
  if (!isTotalReturnHeader(column.header) || /%|pct|percent/i.test(column.header)) return false;
  const values = sampleNumbers(column);
  const hasPercent = column.sample.some((cell) => String(cell).includes('%'));
  return !hasPercent && values.every((value) => value > 0) && median(values) > LOWEST_INDEX;
}

/** Warns of total returns, in another form than an index, beside a price that leaves out the payouts. */
export function noticeTotalReturns(source: Source, chosen: readonly Column[], numeric: readonly Column[]): void {
  const isPrice = (column: Column): boolean => UNADJUSTED.includes(column.field) && !isTotalReturnHeader(column.header);
  const total = numeric.find(
    ({ field, fieldText, owner }) =>
      field === 'return' && isTotalReturnHeader(fieldText) && chosen.some((price) => price.owner === owner),
  );
  if (!total || !chosen.every(isPrice)) return;
  source.warn(
    `read ${listNames(chosen.map(title))}, which may leave out payouts. To read the total return, set ` +
      `${option('column')} to ${quote(total.fieldText)}.`,
  );
}

/** A code that tells which rows of a long table belong together when the name in `assetColumn` changes. */
export function identifierBeside(assetColumn: Column, columns: readonly Column[]): Column | undefined {
  const codes = columns.filter(({ header, sample }) => identifierKind(header) && !sample.some(isBlank));
  const best = codes.find(({ header }) => identifierKind(header) === 'permanent') ?? codes[0];
  return best === assetColumn ? undefined : best;
}

/** Says which dates were used, if there are others; and warns if the headers do not settle that they are the right ones. */
export function noticeOtherDates(source: Source, used: Column, columns: readonly Column[]): void {
  const dayOf = ({ sample }: Column, k: number): string => JSON.stringify(source.dateShape(sample[k])?.readings.dmy);
  const differs = (other: Column): boolean =>
    new Set(other.sample).size > other.sample.length / 4 &&
    share(other.sample, (_, k) => dayOf(other, k) !== dayOf(used, k)) > 0.5;
  const others = columns.filter(
    (other) => other !== used && other.content === 'dates' && !calendarPart(other.header) && differs(other),
  );
  if (others.length === 0 || source.options.dateColumn) return;
  source.note(`dates from ${quote(title(used))}`);
  const rivals = others.filter(({ header }) => dateHeaderRank(header) >= dateHeaderRank(used.header));
  if (rivals.length === 0) return;
  source.warn(
    `${listNames(rivals.map(title))} also holds dates, and those of ${title(used)} were used. Choose with ` +
      `${option('dateColumn')}.`,
  );
}
