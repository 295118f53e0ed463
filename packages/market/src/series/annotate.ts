import { range } from 'd3-array';
import type { Day } from '../cells/calendar.ts';
import { currencyOfHeader, currencyOfNumber, currencyOfTitle, maySameCurrency } from '../cells/currencies.ts';
import type { Cell } from '../cells/grid.ts';
import { memoised } from '../cells/memoised.ts';
import { isCurrency, isMissing } from '../cells/number.ts';
import type { Mark } from '../cells/numbers.ts';
import { fileError, printable, type Source } from '../reading/source.ts';
import { option } from '../reading/option-name.ts';
import type { Column } from '../table/columns.ts';
import { companionsOf } from '../table/companions.ts';
import type { Layout } from '../table/layout.ts';
import type { Table } from '../table/tables.ts';
import { applyPayouts, tradeOnFalls, undoSplits, warnOfPayouts, type Quotes } from './corporate-actions.ts';
import type { Series } from './series.ts';
import { spread } from './statistics.ts';

/** A table with its series, as far as it has been read. */
interface Reading {
  readonly table: Table;
  readonly columns: readonly Column[];
  readonly layout: Layout;
  readonly days: readonly Day[];
  readonly series: readonly Series[];
  readonly mark: Mark;
}

/** An asset's currency is looked up on this many of its rows. */
const CURRENCY_ROWS = 12;

/** Brings to bear on each series what its table says about it: splits, payouts and currency. */
export function annotate(source: Source, reading: Reading): void {
  const { table, columns, layout, days, series, mark } = reading;
  const companionsAt = companionsOf(
    source,
    columns,
    layout.values.map(({ column }) => column),
    layout.assetColumn,
  );
  const companions = layout.values.map(({ column }) => companionsAt(column));
  const events = companions.flatMap(({ splits, payouts }) => (splits ? [splits, ...payouts] : payouts));
  const cellsOf = cellReader(table, companions.length > 1 ? events : []);
  const yields: [string, number][] = [];
  series.forEach((own, i) => {
    const { column } = layout.values[layout.assetColumn ? 0 : i];
    const { splits, payouts, currency, volume } = companions[layout.assetColumn ? 0 : i];
    const filled = (): number[] => range(days.length).filter((at) => !Number.isNaN(own.values[at]));
    const cells = (wanted: Column, rows: readonly number[]): Cell[] =>
      cellsOf(
        wanted,
        rows.map((at) => own.records[at]),
      );
    const sample = (wanted: Column): readonly Cell[] =>
      layout.assetColumn ? cells(wanted, spread(filled(), CURRENCY_ROWS)) : spread(wanted.sample, CURRENCY_ROWS);
    own.currencies = currenciesOf(table, column, currency ? sample(currency) : [], sample(column));
    own.isAdjusted = column.field === 'adjusted' || splits !== undefined;
    if (volume && !own.isAdjusted) own.tradeOnFalls = tradeOnFalls(own, days, mark, (some) => cells(volume, some));

    const rows = splits || payouts.length > 0 ? filled() : [];
    const prices = rows.map((at) => own.values[at]);
    if (rows.length < 2 || !prices.every((price) => price > 0)) return;
    const quotes: Quotes = {
      name: own.name,
      days: rows.map((at) => days[at]),
      prices,
      mark,
      cells: (wanted) => cells(wanted, rows),
    };
    const factors = splits && undoSplits(source, quotes, splits);
    const missed = payouts.length > 0 ? applyPayouts(source, quotes, payouts, factors) : 0;
    if (missed > 0) yields.push([own.name, missed]);
    rows.forEach((at, k) => (own.values[at] = prices[k]));
  });
  warnOfPayouts(source, yields);
  if (source.options.dividends === 'add' && companions.every(({ payouts }) => payouts.length === 0)) {
    const remedy = `Set ${option('dividends')} to auto for this file.`;
    throw fileError(source, 'INVALID_DATA', `it has no column of dividends beside an unadjusted price. ${remedy}`);
  }
}

type CellReader = (column: Column, records: readonly number[]) => Cell[];

/** Finds cells again by their records. A row that many assets share is split once, for all the `shared` columns. */
function cellReader({ grid, rows }: Table, shared: readonly Column[]): CellReader {
  const places = new Map(shared.map((column, place) => [column, place]));
  const kept = memoised((record: number) => {
    const row = grid.row(rows[record]);
    return shared.map(({ index }) => row[index] ?? '');
  });
  return (column, records) => {
    const place = places.get(column);
    return records.map((record) =>
      place === undefined ? (grid.row(rows[record], column.index + 1)[column.index] ?? '') : kept(record)[place],
    );
  };
}

/** From a column of currencies, else from the numbers' signs, a row of currencies, the header or the title. */
function currenciesOf(table: Table, column: Column, stated: readonly Cell[], numbers: readonly Cell[]): string[] {
  const listed = stated.filter((cell) => !isMissing(cell)).map((cell) => printable(String(cell)));
  const signs = listed.length > 0 ? listed : numbers.flatMap((cell) => currencyOfNumber(cell) ?? []);
  if (signs.length > 0) return [signs[0], ...signs.filter((sign) => !maySameCurrency(sign, signs[0])).slice(0, 1)];
  const row = table.headers
    .map((cells) => cells[column.index] ?? '')
    .find((cell) => isCurrency(cell) && !column.header.includes(cell));
  const found = row ?? currencyOfHeader(column.header) ?? table.preamble.map(currencyOfTitle).find(Boolean);
  return found ? [found] : [];
}
