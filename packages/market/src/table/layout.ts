import { listNames, quote, suggest } from '@conelq/model';
import { pairs } from 'd3-array';
import { isBlank, type Cell } from '../cells/grid.ts';
import { isMissing } from '../cells/number.ts';
import { option } from '../reading/option-name.ts';
import { fileError, findName, pick, type Source } from '../reading/source.ts';
import { share } from '../series/statistics.ts';
import { worthNaming } from './bystanders.ts';
import { title, type Column } from './columns.ts';
import {
  holdsCurrencies,
  identifierBeside,
  isEventColumn,
  isTotalReturnIndex,
  noticeOtherDates,
  noticeTotalReturns,
} from './companions.ts';
import { byOwner, hasQuoteHeaders, hasQuoteNumbers, hintsAtQuotes, isPriceAmongFigures } from './quotes.ts';
import type { Table } from './tables.ts';
import { assetHeaderRank, identifierKind, isGeneric, VALUE_FIELDS } from './vocabulary.ts';

/** Which columns hold values, and whose they are. */
export interface Layout {
  /** The columns to read, each with its asset's name; an empty name stands for the file's. */
  readonly values: readonly { readonly column: Column; readonly asset: string }[];
  /** In a long table, the column that names each row's asset. */
  readonly assetColumn?: Column;
  /** A column of codes that says which of those names are one asset's. */
  readonly identifier?: Column;
}

/** In a long table of two assets or more, at most this share of rows bring a new date. */
const NEW_DATES = 0.75;
/** In a sorted long table, this share of the opening rows have the asset or the date of the row before. */
const GROUPED = 0.5;
const OPENING_ROWS = 50;

export function findLayout(source: Source, table: Table, columns: readonly Column[]): Layout {
  const { layout, column } = source.options;
  const assetColumn = findAssetColumn(source, table, columns);
  const isIdentifier = ({ header }: Column): boolean =>
    Boolean(assetColumn && (assetHeaderRank(header) < Infinity || identifierKind(header)));
  const numeric = columns.filter(
    (other) => other.content === 'numbers' && other !== assetColumn && !isIdentifier(other),
  );
  if (numeric.length === 0 && !column) {
    const remedy = `Check ${option('separator')}, or name the column of values with ${option('column')}.`;
    throw fileError(source, 'INVALID_DATA', `no column of numbers was found beside the dates. ${remedy}`);
  }
  noticeOtherDates(source, columns[table.dateColumn], columns);
  const series = layout === 'wide' ? numeric : numeric.filter((other) => !isEventColumn(other, numeric));
  const quotes = (): boolean =>
    hasQuoteHeaders(numeric) || isPriceAmongFigures(numeric) || hasQuoteNumbers(table, series);
  const isWide = !assetColumn && !column && (layout ? layout === 'wide' : !quotes());
  if (isWide && !layout && hintsAtQuotes(series)) throw askForColumn(source, numeric);
  if (isWide) return { values: wideValues(source, columns, series) };

  const chosen = column ? givenColumns(source, columns, column) : bestColumns(source, table, numeric);
  for (const text of new Set(chosen.map(({ fieldText }) => fieldText))) if (text) source.note(`column ${quote(text)}`);
  if (assetColumn && chosen.length > 1) throw askForColumn(source, numeric);
  const identifier = assetColumn && !source.options.assetColumn ? identifierBeside(assetColumn, columns) : undefined;
  return { assetColumn, identifier, values: chosen.map((one) => ({ column: one, asset: assetName(one) })) };
}

function assetName({ owner, header, field }: Column): string {
  return owner || (field || isGeneric(header) ? '' : header);
}

function findAssetColumn(source: Source, table: Table, columns: readonly Column[]): Column | undefined {
  const { layout, assetColumn } = source.options;
  if (assetColumn) return namedColumn(source, columns, assetColumn);
  if (layout === 'wide' || layout === 'quotes') return undefined;

  const isCode = (column: Column): boolean => column.sample.every((cell) => /^\d+$/.test(String(cell)));
  const labels = columns.filter(
    (column) => column.content === 'text' || (column.content === 'numbers' && isCode(column)),
  );
  const hasOtherNumbers = (column: Column): boolean =>
    columns.some((other) => other !== column && other.content === 'numbers');
  const named = labels
    .filter((column) => Number.isFinite(assetHeaderRank(column.header)) && !column.sample.every(isBlank))
    .filter((column) => column.content === 'text' || (hasOtherNumbers(column) && groupsRows(table, column)))
    .sort(
      (a, b) =>
        Number(a.sample.some(isBlank)) - Number(b.sample.some(isBlank)) ||
        assetHeaderRank(a.header) - assetHeaderRank(b.header),
    );
  const found = named[0] ?? (labels.length > 0 ? distinguishing(table, labels) : undefined);
  if (found || layout !== 'long') return found;
  throw fileError(source, 'AMBIGUOUS_DATA', `say which column names the asset, with ${option('assetColumn')}.`);
}

/** Whole numbers under a header such as Fund may be prices. They are codes if neighbouring rows share one, or a date. */
function groupsRows({ grid, rows, dateColumn }: Table, { index }: Column): boolean {
  const opening = rows.slice(0, OPENING_ROWS).map((k) => grid.row(k));
  const sharing = (column: number): number => share(pairs(opening), ([row, next]) => row[column] === next[column]);
  return sharing(index) + sharing(dateColumn) >= GROUPED;
}

/** If dates repeat, the column with the fewest different values that tells their rows apart. */
function distinguishing({ grid, rows, dateColumn }: Table, labels: readonly Column[]): Column | undefined {
  const variety = (column: Column): number => new Set(column.sample).size;
  const candidates = labels.filter(
    (column) => column.content === 'text' || variety(column) <= column.sample.length / 2,
  );
  const distinct = (...columns: number[]): number => {
    const cells = Math.max(...columns) + 1;
    const key = (row: readonly Cell[]): string => columns.map((index) => row[index]).join('\n');
    return new Set(rows.map((k) => key(grid.row(k, cells)))).size;
  };
  const dates = candidates.length > 0 ? distinct(dateColumn) : rows.length;
  if (dates > NEW_DATES * rows.length) return undefined;
  return candidates
    .sort((a, b) => variety(a) - variety(b))
    .find(({ index }) => distinct(dateColumn, index) > (rows.length + dates) / 2);
}

function wideValues(source: Source, columns: readonly Column[], numeric: readonly Column[]): Layout['values'] {
  const forced = source.options.layout === 'wide';
  const isVolume = ({ fieldText }: Column): boolean => !forced && /^volume$/i.test(fieldText);
  const assets = numeric.filter((column) => !isVolume(column));
  const ignored = columns.filter(
    (column) =>
      (column.content === 'text' && column.field !== 'split' && !holdsCurrencies(column)) ||
      (isVolume(column) && numeric.includes(column)),
  );
  if (assets.length === 0) throw askForColumn(source, numeric);
  if (ignored.length > 0)
    source.warn(`ignored ${listNames(ignored.map(title))}, which holds neither prices nor returns.`);
  if (assets.length === 1) return [{ column: assets[0], asset: assetName(assets[0]) }];
  if (assets.some(({ header }) => !header)) source.warn('columns without a header are named by their number.');
  // In two header rows, "AAPL" over "Close" is AAPL; in one, "Gold Price" stays as it is.
  const oneField = share(assets, ({ fieldText, owner }) => owner !== '' && fieldText === assets[0].fieldText) === 1;
  return assets.map((column) => ({ column, asset: oneField && column.stacked ? column.owner : title(column) }));
}

/** For each asset in a table of quotes, the adjusted close, else the close, else whatever comes nearest. */
function bestColumns(source: Source, table: Table, written: readonly Column[]): Column[] {
  const numeric = written.some(({ field }) => field === 'adjusted') ? written : written.map(withTotalReturnAsAdjusted);
  if (numeric.length === 1 && !numeric[0].field) return [...numeric];
  const groups = byOwner(numeric.filter(({ field }) => field));
  const own = groups.get('');
  const single = own?.some(({ field }) => field && VALUE_FIELDS.includes(field));
  const chosen = (own && single ? [own] : [...groups.values()]).flatMap((group) => {
    const filled = group.filter(({ sample }) => !sample.every(isMissing));
    const usable = filled.length > 0 ? filled : group;
    const best = VALUE_FIELDS.map((field) => usable.filter((column) => column.field === field)).find(
      (some) => some.length > 0,
    );
    if (best && best.length > 1) throw askForColumn(source, numeric);
    return best ?? [];
  });
  if (chosen.length === 0) throw askForColumn(source, numeric);
  const others = numeric.filter(
    (column) => !column.field || (column.owner && !chosen.some(({ owner }) => owner === column.owner)),
  );
  const unknown = worthNaming(table, numeric, chosen[0], others);
  if (unknown.length > 0) {
    const read = listNames([...new Set(chosen.map(({ fieldText }) => fieldText))]);
    source.warn(`read ${read} and ignored ${listNames(unknown.map(title))}. Choose another with ${option('column')}.`);
  }
  noticeTotalReturns(source, chosen, numeric);
  return chosen;
}

/** A total-return index is an adjusted close by another name. Of a gross and a net one, the user must choose. */
function withTotalReturnAsAdjusted(column: Column, _: number, all: readonly Column[]): Column {
  if (!isTotalReturnIndex(column)) return column;
  const isOwned = all.some((other) => other !== column && other.owner !== '' && other.owner === column.owner);
  return { ...column, field: 'adjusted', ...(!isOwned && { owner: '', fieldText: column.header }) };
}

/** The column of that name or number, or that field of every asset. */
function givenColumns(source: Source, columns: readonly Column[], wanted: string | number): Column[] {
  const fields = columns.filter(
    ({ owner, fieldText, content }) => owner && content === 'numbers' && findName([fieldText], String(wanted)) === 0,
  );
  return fields.length > 0 && findName(columns.map(title), String(wanted)) < 0
    ? fields
    : [namedColumn(source, columns, wanted)];
}

function namedColumn(source: Source, columns: readonly Column[], wanted: string | number): Column {
  const names = columns.map(title);
  const column = columns[pick(names, wanted)];
  if (column && column.content !== 'dates') return column;
  const cause = column ? `${title(column)} holds dates.` : `there is no column ${quote(String(wanted))}.`;
  const others = columns.filter(({ content }) => content !== 'dates').map(title);
  throw fileError(source, 'UNKNOWN_NAME', `${cause} ${suggest(String(wanted), others)}`);
}

function askForColumn(source: Source, numeric: readonly Column[]): Error {
  const message =
    `its columns look like figures about one asset, such as open, high, low and volume, and it is not clear which ` +
    `is the price. Choose from ${listNames(numeric.map(title))} with ${option('column')}; or, if each is an asset, set ` +
    `${option('layout')} to wide.`;
  return fileError(source, 'AMBIGUOUS_DATA', message);
}
