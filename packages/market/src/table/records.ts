import { count, quote } from '@conelq/model';
import type { Day } from '../calendar.ts';
import { dateShape, type DateShape } from '../cells/date-shape.ts';
import { resolveDates, type DateCell } from '../cells/dates.ts';
import { filledWidth, type Cell } from '../cells/grid.ts';
import { isNumber } from '../cells/number.ts';
import { option } from '../option-name.ts';
import { fileError, printable, requireWithin, type Source } from '../source.ts';
import type { Column } from './columns.ts';
import type { Layout } from './layout.ts';
import type { Table } from './tables.ts';

/** What the rows of a table say, one record for each, with the values still as cells. */
export interface Records {
  readonly assets: readonly string[];
  readonly days: readonly Day[];
  /** Each record's time, as a fraction of its day. */
  readonly times: readonly number[];
  /** The value cells, `width` to a record. */
  readonly cells: readonly Cell[];
  readonly width: number;
  /** In a long table, each record's asset as an index into `assets`. */
  readonly owners?: readonly number[];
}

export function readRecords(source: Source, table: Table, columns: readonly Column[], layout: Layout): Records {
  const { grid, rows, dateColumn } = table;
  const { values, assetColumn } = layout;
  requireWithin(source, 'cells', rows.length * values.length, 'dates times assets');
  const timeColumn = columns.find(({ content }) => content === 'times');
  const dates = new Catalogue<DateCell>();
  const names = new Catalogue<string>();
  const cells: Cell[] = [];
  const short: number[] = [];

  for (const index of rows) {
    const row = grid.row(index);
    const place = (): string => grid.place(index);
    if (row.length > columns.length) refuseOverflow(source, row, columns.length, place());
    if (row.length < columns.length && columns.slice(row.length).some(({ header }) => header)) short.push(index);
    const text = timeColumn ? `${row[dateColumn]} ${row[timeColumn.index] ?? ''}` : String(row[dateColumn]);
    dates.add(text, () => ({
      text,
      shape: (dateShape(text) ?? dateShape(row[dateColumn])) as DateShape,
      place: place(),
    }));
    if (assetColumn) {
      const name = String(row[assetColumn.index] ?? '');
      names.add(name, () => assetName(source, name, place()));
    }
    for (const { column } of values) cells.push(row[column.index] ?? '');
  }
  reportShortRows(source, table, short);
  refuseMixedPrecision(source, dates.entries);

  const days = resolveDates(source, dates.entries);
  return {
    assets: assetColumn ? names.entries : values.map(({ asset }) => asset),
    days: dates.uses.map((entry) => days[entry]),
    times: dates.uses.map((entry) => dates.entries[entry].shape.time),
    cells,
    width: values.length,
    owners: assetColumn && names.uses,
  };
}

/** The distinct texts of a column, each worked out once, and which of them each row has. */
class Catalogue<Entry> {
  readonly entries: Entry[] = [];
  readonly uses: number[] = [];
  readonly #indices = new Map<string, number>();

  add(text: string, make: () => Entry): void {
    let index = this.#indices.get(text);
    if (index === undefined) this.#indices.set(text, (index = this.entries.push(make()) - 1));
    this.uses.push(index);
  }
}

function assetName(source: Source, text: string, place: string): string {
  const name = printable(text).normalize();
  if (name) return name;
  throw fileError(
    source,
    'INVALID_DATA',
    `the row names no asset. Correct it, or set ${option('assetColumn')}.`,
    place,
  );
}

/** A number past the last column means that a separator stands inside a cell, and that the values have shifted. */
function refuseOverflow(source: Source, row: readonly Cell[], width: number, place: string): void {
  if (filledWidth(row) <= width || !row.slice(width).some(isNumber)) return;
  const cause = `the row has ${count(filledWidth(row), 'cell')} but the table has ${count(width, 'column')}`;
  const remedy = `Put quotes round any number that holds the separator, or set ${option('separator')}.`;
  throw fileError(source, 'INVALID_DATA', `${cause}. ${remedy}`, place);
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
function refuseMixedPrecision(source: Source, dates: readonly DateCell[]): void {
  const hasDay = ({ shape }: DateCell): boolean => Object.values(shape.readings)[0]?.[2] !== undefined;
  const groups = [dates.filter(hasDay), dates.filter((date) => !hasDay(date))].sort((a, b) => a.length - b.length);
  const [odd, usual] = groups.map((group) => group[0]);
  if (!odd) return;
  const cause = `the date ${quote(odd.text)} is not written like the others, such as ${quote(usual.text)}`;
  throw fileError(source, 'INVALID_DATA', `${cause}. Correct the row or delete it.`, odd.place);
}
