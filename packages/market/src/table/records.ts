import { count, quote } from '@conelq/model';
import { groups } from 'd3-array';
import type { Day } from '../cells/calendar.ts';
import { mendDates } from '../cells/date-mends.ts';
import { dateShape, precisionOf, type DateShape } from '../cells/date-shape.ts';
import { resolveDates, type DateCell } from '../cells/dates.ts';
import { filledWidth, type Cell } from '../cells/grid.ts';
import { isNumber } from '../cells/number.ts';
import { NumberReader, type Numbers } from '../cells/numbers.ts';
import { option } from '../reading/option-name.ts';
import { fileError, printable, requireWithin, type Source } from '../reading/source.ts';
import { withoutCodes } from './codes.ts';
import type { Column } from './columns.ts';
import { identify, type Listing } from './identities.ts';
import type { Layout } from './layout.ts';
import type { Table } from './tables.ts';

/** What the rows of a table say, one record for each. */
export interface Records {
  readonly assets: readonly string[];
  /** The day of each distinct date as it is written, and its time as a fraction of that day. */
  readonly days: readonly Day[];
  readonly times: readonly number[];
  /** Each record's date, as an index into `days` and `times`. */
  readonly dates: Int32Array;
  /** In a long table, each record's asset as an index into `assets`. */
  readonly owners?: Int32Array;
  /** The values, `width` to a record. */
  readonly numbers: Numbers;
  readonly width: number;
  /** The cell that a value came from. */
  cell(index: number): Cell;
}

/** Stands between a date and its time, or a name and its code. No date that was accepted holds it. */
const BETWEEN = '\0';

export function readRecords(source: Source, table: Table, columns: readonly Column[], layout: Layout): Records {
  const { grid, rows, dateColumn } = table;
  const { values, assetColumn, identifier } = layout;
  const width = values.length;
  requireWithin(source, 'cells', rows.length * width, 'dates times assets');
  const timeColumn = columns.find(({ content }) => content === 'times');
  const named = columns.findLastIndex(({ header }) => header) + 1;
  const dates = new Catalogue(rows.length);
  const names = assetColumn && new Catalogue(rows.length);
  const reader = new NumberReader(source, rows.length, width);
  const short: number[] = [];

  rows.forEach((index, record) => {
    const row = grid.row(index);
    if (row.length > columns.length) refuseOverflow(source, table, index, columns.length);
    if (row.length < named) short.push(index);
    const date = grid.epoch ? fromEpoch(row[dateColumn], grid.epoch) : row[dateColumn];
    dates.add(record, timeColumn ? `${date}${BETWEEN}${row[timeColumn.index] ?? ''}` : date);
    const name = assetColumn && (row[assetColumn.index] ?? '');
    if (name !== undefined) names?.add(record, identifier ? `${name}${BETWEEN}${row[identifier.index] ?? ''}` : name);
    for (const { column } of values) reader.add(row[column.index] ?? '');
  });
  reportShortRows(source, table, short);

  const place = (record: number): string => grid.place(rows[record]);
  const cell = (k: number): Cell => grid.row(rows[Math.floor(k / width)])[values[k % width].column.index] ?? '';
  const written = dates.map((text, record) => dateCell(source, text, record));
  refuseMixedPrecision(source, written, place);
  const days = mendDates(source, written, resolveDates(source, written, place));
  const listings = names?.map((text, record): Listing => {
    const [name, code = ''] = identifier ? text.split(BETWEEN) : [text];
    return { name: assetName(source, name || code, place(record)), code, first: Infinity, last: -Infinity };
  });
  const own = { assets: listings?.map(({ name }) => name) ?? values.map(({ asset }) => asset), owners: names?.uses };
  const dayOf = (record: number): Day => days[dates.uses[record]];
  return {
    ...(names && listings && identifier ? identified(source, listings, names.uses, dayOf, identifier.header) : own),
    days,
    times: written.map(({ shape }) => shape.time),
    dates: dates.uses,
    numbers: withoutCodes(
      source,
      reader.finish(cell, (k) => place(Math.floor(k / width))),
      values.map(({ column }) => column),
    ),
    width,
    cell,
  };
}

/** A date's serial number counts from its workbook's `epoch` even where no format shows it as a date. */
function fromEpoch(date: Cell, epoch: number): Cell {
  return typeof date === 'number' && /^\d{5}(\.|$)/.test(String(date)) && dateShape(date + epoch) ? date + epoch : date;
}

/** The assets and each record's owner, where a column of codes under `header` says which listings are one asset. */
function identified(
  source: Source,
  listings: readonly Listing[],
  uses: Int32Array,
  dayOf: (record: number) => Day,
  header: string,
): Pick<Records, 'assets' | 'owners'> {
  uses.forEach((index, record) => {
    const listing = listings[index];
    listing.first = Math.min(listing.first, dayOf(record));
    listing.last = Math.max(listing.last, dayOf(record));
  });
  const { names, of } = identify(source, listings, header);
  return { assets: names, owners: uses.map((index) => of[index]) };
}

/** The distinct cells of a column, and which of them each record has. */
class Catalogue {
  readonly uses: Int32Array;
  readonly #indices = new Map<Cell, number>();
  readonly #firstRecords: number[] = [];
  #previous?: Cell;

  constructor(records: number) {
    this.uses = new Int32Array(records);
  }

  add(record: number, cell: Cell): void {
    let index = cell === this.#previous ? this.uses[record - 1] : this.#indices.get(cell);
    if (index === undefined) this.#indices.set(cell, (index = this.#firstRecords.push(record) - 1));
    this.uses[record] = index;
    this.#previous = cell;
  }

  map<Entry>(make: (text: string, firstRecord: number) => Entry): Entry[] {
    return [...this.#indices.keys()].map((cell, index) => make(String(cell), this.#firstRecords[index]));
  }
}

/** A date, perhaps with its cell in a column of times, which may be HHMMSS. */
function dateCell(source: Source, written: string, record: number): DateCell {
  if (!written.includes(BETWEEN)) return { text: written, shape: source.dateShape(written) as DateShape, record };
  const [text, time] = written.split(BETWEEN);
  const clock = /^\d+$/.test(time) ? time.padStart(6, '0').replace(/\B(?=(\d\d)+$)/g, ':') : time;
  const shape = source.dateShape(text) as DateShape;
  return { text, record, shape: { ...shape, time: source.dateShape(`2000-01-01 ${clock}`)?.time ?? shape.time } };
}

function assetName(source: Source, text: string, place: string): string {
  const name = printable(text).normalize();
  if (name) return name;
  const message = `the row names no asset. Correct it, or set ${option('assetColumn')}.`;
  throw fileError(source, 'INVALID_DATA', message, place);
}

/** A number past the last column means that a separator stands inside a cell, and that the values have shifted. */
function refuseOverflow(source: Source, { grid }: Table, index: number, width: number): void {
  const row = grid.row(index);
  if (!row.slice(width).some(isNumber)) return;
  const cause = `the row has ${count(filledWidth(row), 'cell')} but the table has ${count(width, 'column')}`;
  const remedy = `Put quotes round any number that holds the separator, or set ${option('separator')}.`;
  throw fileError(source, 'INVALID_DATA', `${cause}. ${remedy}`, grid.place(index));
}

function reportShortRows(source: Source, { grid, rows }: Table, short: readonly number[]): void {
  if (short.length === 0) return;
  const place = grid.place(short[0]);
  if (short.length < rows.length) {
    source.warn(
      `${count(short.length, 'row')}, first at ${place}, had too few cells; the last ones were taken as missing.`,
    );
    return;
  }
  const remedy = `Put quotes round any name that holds the separator, or set ${option('separator')}.`;
  throw fileError(source, 'INVALID_DATA', `the header has more names than the rows have cells. ${remedy}`, place);
}

/** A bare year or number among full dates is a subtotal or a broken cell. */
function refuseMixedPrecision(source: Source, dates: readonly DateCell[], place: (record: number) => string): void {
  const kinds = groups(dates, ({ text, shape }) => precisionOf(text, shape)).sort(
    ([, a], [, b]) => b.length - a.length,
  );
  const [usual, odd] = kinds.map(([, alike]) => alike[0]);
  if (!odd) return;
  const cause = `the date ${quote(odd.text)} is not written like the others, such as ${quote(usual.text)}`;
  throw fileError(source, 'INVALID_DATA', `${cause}. Correct the row or delete it.`, place(odd.record));
}
