import { range } from 'd3-array';
import { dateShape } from '../cells/date-shape.ts';
import { isBlank, type Cell, type Grid } from '../cells/grid.ts';
import { monthNumber } from '../cells/month-names.ts';
import { requireWithin, type Source } from '../reading/source.ts';
import { calendarPart } from './vocabulary.ts';

// Each of these turns a grid of another shape into one with a single column of dates.

const MONTHS = 12;

const isYear = (cell: Cell | undefined): boolean => /^\d{4}$/.test(String(cell)) && dateShape(cell) !== undefined;

/** The columns from `start` up to `end`. */
export function strip(grid: Grid, start: number, end?: number): Grid {
  return { ...grid, row: (k) => grid.row(k, end).slice(start, end) };
}

/** A table whose dates run along row `top`, turned so that they run down the first column. */
export function transposed(source: Source, grid: Grid, top: number): Grid {
  const { length } = grid.row(top);
  requireWithin(source, 'cells', length * grid.length, 'cells');
  requireWithin(source, 'columns', grid.length - top, 'rows of assets');
  const rows = range(grid.length - top).map((k) => grid.row(top + k));
  return { length, row: (k) => rows.map((row) => row[k] ?? ''), place: (k) => `column ${k + 1}` };
}

/** If `header` has columns for the year, the month and perhaps the day: the grid with one date first in their stead. */
export function withJoinedDate(grid: Grid, header: readonly Cell[]): Grid | undefined {
  const parts = header.map(calendarPart);
  const [year, month, day] = (['year', 'month', 'day'] as const).map((part) => parts.indexOf(part));
  if (year < 0 || month < 0) return undefined;
  const date = (row: readonly Cell[]): Cell => {
    if (!isYear(row[year])) return row[year] ?? '';
    return [row[year], monthNumber(String(row[month])) ?? row[month], ...(day < 0 ? [] : [row[day]])].join('-');
  };
  const joined = (row: readonly Cell[]): Cell[] => [date(row), ...row.filter((_, index) => !parts[index])];
  return { ...grid, row: (k) => joined(grid.row(k)) };
}

/** If `header` runs from January to December over a row for each year: the grid with a row for each month. */
export function withMonthsDown(source: Source, grid: Grid, header: readonly Cell[]): Grid | undefined {
  const isMonth = (cell: Cell | undefined, month: number): boolean => monthNumber(String(cell ?? '')) === month;
  const first = header.findIndex((cell, at) => isMonth(cell, 1) && isMonth(header[at + MONTHS - 1], MONTHS));
  if (first < 1) return undefined;
  requireWithin(source, 'lines', MONTHS * grid.length, 'months');
  const rowOf = (k: number): number => Math.floor(k / MONTHS);
  const row = (k: number): Cell[] => {
    const cells = grid.row(rowOf(k));
    const [year, value] = [cells.slice(0, first).find(isYear), cells[first + (k % MONTHS)]];
    return year === undefined || isBlank(value) ? [] : [`${year}-${(k % MONTHS) + 1}`, value];
  };
  return { length: MONTHS * grid.length, row, place: (k) => grid.place(rowOf(k)) };
}
