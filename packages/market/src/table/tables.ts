import { range } from 'd3-array';
import { hasDay, precisionOf, type DateShape, type Precision } from '../cells/date-shape.ts';
import { filledWidth, isBlank, type Cell } from '../cells/grid.ts';
import { isMissing, isNumber } from '../cells/number.ts';
import { printable, type Source } from '../reading/source.ts';
import type { DatedGrid } from './date-columns.ts';
import { assetHeaderRank, isDateHeader } from './vocabulary.ts';

/** A run of dated rows under one header. Rows are indices into the grid. */
export interface Table extends DatedGrid {
  /** The last line of text above the header. */
  readonly title: string;
  /** The last few lines of text above the table, with those of its header. */
  readonly preamble: readonly string[];
  /** The rows that may name the columns, from the top down. */
  readonly headers: readonly (readonly string[])[];
  readonly rows: number[];
  /** Rows that have numbers but no date. */
  readonly strays: number[];
}

/** A row that has no date. */
interface Undated {
  readonly index: number;
  readonly cells: readonly Cell[];
  /** `names` fill the value columns with words, `numbers` have values, and `text` is a title, comment or footer. */
  readonly role: 'names' | 'numbers' | 'text' | 'blank';
}

const MOST_HEADER_ROWS = 12;
/** A date in a title block makes a table this short, which is passed over if the file has a longer one. */
const FRAGMENT_ROWS = 2;
const LONGEST_FOOTER = 200;

/** The tables stacked in a grid, from the top down. */
export function findTables(source: Source, dated: DatedGrid): Table[] {
  const { grid, dateColumn } = dated;
  const tables: Table[] = [];
  let table: Table | undefined;
  let above: Undated[] = [];
  let heading: readonly Undated[] = [];
  for (let index = 0; index < grid.length; index++) {
    if (!isDated(source, dated, index, table) || (table && isDatedFooter(table, above, index))) {
      const cells = grid.row(index);
      const role = roleOf(cells, dateColumn);
      if (role !== 'blank' || above.at(-1)?.role !== 'blank') above.push({ index, cells, role });
      continue;
    }
    if (
      !table ||
      (above.length > 0 && (startsTable(above, grid.row(index), heading) || startsSummary(source, table, above, index)))
    ) {
      const isDoubleSpaced = index + 1 < grid.length && filledWidth(grid.row(index + 1)) === 0;
      if (isDoubleSpaced) above = above.filter(({ role }) => role !== 'blank');
      const start = headerStart(above, grid.row(index));
      addStrays(table, above.slice(0, start));
      const title = above.slice(0, start).findLast(({ role }) => role !== 'blank')?.cells ?? [];
      const preamble = above
        .slice(-2 * MOST_HEADER_ROWS)
        .map(({ cells }) => cells.slice(0, MOST_HEADER_ROWS).join(' '));
      above = above.slice(start);
      heading = above.slice(0, 2 * MOST_HEADER_ROWS);
      const headers = heading.filter(({ role }) => role === 'names').map((row) => row.cells.map(headerText));
      table = { grid, dateColumn, title: printable(title.join(' ')), preamble, headers, rows: [], strays: [] };
      tables.push(table);
    }
    table.rows.push(index);
    if (above.length === 0) continue;
    addStrays(table, above);
    above = [];
  }
  addStrays(table, above);
  const substantial = tables.filter(({ rows }) => rows.length > FRAGMENT_ROWS);
  return substantial.length > 0 ? tables.slice(tables.indexOf(substantial[0])) : tables;
}

/** Whether a row has a date, and not just a number that could be one: alone, or as the year that ends a footer. */
function isDated(source: Source, dated: DatedGrid, index: number, table?: Table): boolean {
  const { grid, dateColumn } = dated;
  const opening = grid.row(index, dateColumn + 2);
  const date = opening[dateColumn];
  const shape = source.dateShape(date);
  if (!shape || !isBlank(opening[dateColumn + 1])) return shape !== undefined;
  const others = grid.row(index).filter((cell, at) => at !== dateColumn && !isBlank(cell));
  if (!shape.numeric) return others.length > 0 || hasDay(shape) || !headsDays(source, dated, index);
  const usual = table ? grid.row(table.rows[0], dateColumn + 1)[dateColumn] : date;
  return others.some(isNumber) || (others.length > 0 && String(date).length === String(usual).length);
}

function shapeAt(source: Source, { grid, dateColumn }: DatedGrid, index: number): DateShape | undefined {
  return index < grid.length ? source.dateShape(grid.row(index, dateColumn + 1)[dateColumn]) : undefined;
}

/** Whether days follow a row, whose month is then their heading. */
function headsDays(source: Source, dated: DatedGrid, index: number): boolean {
  const next = shapeAt(source, dated, index + 1) ?? shapeAt(source, dated, index + 2);
  return next !== undefined && hasDay(next);
}

/** Figures for whole years or months, or for spans of years, are not more rows of the table that they stand under. */
function startsSummary(source: Source, table: Table, above: readonly Undated[], index: number): boolean {
  const precisionAt = (k: number): Precision | undefined => {
    const cell = table.grid.row(k, table.dateColumn + 1)[table.dateColumn];
    const shape = source.dateShape(cell);
    return shape && precisionOf(String(cell), shape);
  };
  const [usual, own] = [table.rows[0], index].map(precisionAt);
  if (own === usual || own === 'day') return false;
  if (above.some(({ role }) => role === 'text' || role === 'names')) return true;
  // With no title they may be subtotals, after which the table goes on.
  return isNearTheEnd(table, index) && range(index, table.grid.length).every((k) => precisionAt(k) !== usual);
}

function isNearTheEnd({ grid }: DatedGrid, index: number): boolean {
  return grid.length - index <= LONGEST_FOOTER;
}

/** Whether a row that stands apart under a table has only words beside its date, as the day of a download does. */
function isDatedFooter(table: Table, above: readonly Undated[], index: number): boolean {
  if (above.length === 0 || !isNearTheEnd(table, index)) return false;
  const others = table.grid.row(index).filter((cell, at) => at !== table.dateColumn && !isMissing(cell));
  return others.length === 1 && /\p{L} \p{L}/u.test(String(others[0])) && !isNumber(others[0]);
}

function headerText(cell: Cell): string {
  return printable(String(cell))
    .replace(/^Unnamed: \d+(_level_\d)?$/, '')
    .normalize();
}

function roleOf(cells: readonly Cell[], dateColumn: number): Undated['role'] {
  if (filledWidth(cells) === 0) return 'blank';
  const others = cells.filter((cell, index) => index !== dateColumn && !isBlank(cell));
  const numbers = others.filter(isNumber);
  if (others.length === 0) return 'text';
  // Tokyo's tickers and CRSP's identifiers are whole numbers.
  const areCodes = numbers.every((cell) => /^\d+$/.test(String(cell))) && !/\d/.test(String(cells[dateColumn]));
  if (numbers.length === 0 || (areCodes && numbers.length < others.length / 2)) return 'names';
  return areCodes && isHeaderCorner(cells[dateColumn]) ? 'names' : 'numbers';
}

function isHeaderCorner(cell: Cell | undefined): boolean {
  return isBlank(cell) || isDateHeader(cell) || Number.isFinite(assetHeaderRank(String(cell)));
}

/** A new header starts a table; a note does not, nor does the old header repeated where two files were joined. */
function startsTable(above: readonly Undated[], next: readonly Cell[], heading: readonly Undated[]): boolean {
  const words = (cells: readonly Cell[]): number => cells.filter((cell) => !isMissing(cell) && !isNumber(cell)).length;
  const isOld = ({ cells }: Undated): boolean => heading.some((row) => row.cells.join() === cells.join());
  if (above.every((row) => row.role === 'blank' || isOld(row))) return false;
  const filled = next.filter((cell) => !isBlank(cell)).length;
  const isHeading = ({ cells }: Undated): boolean => filled > 2 && words(cells) === 1 && !cells.some(isNumber);
  return above.some((row) => row.role === 'names' && !isHeading(row) && (isOld(row) || words(row.cells) >= filled / 2));
}

/** Where the last unbroken run of header rows begins. A line that is wider than the table is prose. */
function headerStart(above: readonly Undated[], next: readonly Cell[]): number {
  // A heading between the header and the first row fills one cell, and names no column.
  const filled = (cells: readonly Cell[]): number => cells.filter((cell) => !isBlank(cell)).length;
  const isNames = ({ role }: Undated): boolean => role === 'names';
  const full = above.findLastIndex((row) => isNames(row) && filled(row.cells) > 1);
  const cells = above[full]?.cells ?? [];
  const isDateAndName = cells.some(isDateHeader) && !/\d/.test(cells.join());
  const namesAll = (filled(next) > 2 || isDateAndName) && full >= 0 && filled(cells) >= filled(next) - 1;
  const last = namesAll ? full : above.findLastIndex(isNames);
  if (last < 0) return above.findLastIndex(({ role }) => role !== 'numbers') + 1;
  const width = Math.max(above[last].cells.length, next.length);
  const isHeader = ({ role, cells }: Undated): boolean => role === 'names' && filledWidth(cells) <= width;
  let start = last;
  while (start > 0 && last - start < MOST_HEADER_ROWS && isHeader(above[start - 1])) start--;
  return start;
}

function addStrays(table: Table | undefined, rows: readonly Undated[]): void {
  for (const { index, role, cells } of rows) {
    const isCodes = role === 'names' && cells.every((cell, at) => at === table?.dateColumn || isNumber(cell));
    const isOwnHeader = (header: readonly string[]): boolean => header.join() === cells.map(headerText).join();
    if (role === 'numbers' || (isCodes && !table?.headers.some(isOwnHeader))) table?.strays.push(index);
  }
}
