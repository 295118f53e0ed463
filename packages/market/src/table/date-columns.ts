import { quote } from '@conelq/model';
import { dateShape, type DateShape } from '../cells/date-shape.ts';
import { isBlank, type Cell, type Grid } from '../cells/grid.ts';
import { isNumber } from '../cells/number.ts';
import { option } from '../option-name.ts';
import { fileError, pick, printable, requireWithin, type Source } from '../source.ts';
import { range, share, spread, steps } from '../statistics.ts';
import { isDateHeader } from './vocabulary.ts';

/** A grid, or a vertical strip of one, whose rows are dated by one column. */
export interface DatedGrid {
  readonly grid: Grid;
  readonly dateColumn: number;
}

interface Candidate {
  readonly index: number;
  readonly dates: number;
  readonly named: boolean;
  /** Whether its dates could not be mistaken for numbers. */
  readonly written: boolean;
  readonly leadsNumbers: boolean;
}

type Rows = readonly (readonly Cell[])[];

const SAMPLE_ROWS = 60;
/** Plain numbers pass for dates, without a header that says so, only if this share of their steps go one way. */
const IN_ORDER = 0.8;
const FEWEST_DATES_ACROSS = 3;

/** The grid with its column of dates; one strip for each where tables stand side by side; none if it has no dates. */
export function findDateColumns(source: Source, grid: Grid): DatedGrid[] {
  const indices = range(grid.length);
  const rows = [...new Set([...indices.slice(0, SAMPLE_ROWS), ...spread(indices, SAMPLE_ROWS)])].map((k) =>
    grid.row(k),
  );
  const width = Math.max(0, ...rows.map((row) => row.length));
  requireWithin(source, 'columns', width, 'columns');
  if (source.options.dateColumn) return [{ grid, dateColumn: givenColumn(source, rows, source.options.dateColumn) }];

  const across = rows.findIndex(
    (row) => row.filter(isWrittenDate).length >= Math.max(FEWEST_DATES_ACROSS, row.length * 0.75),
  );
  const candidates = range(width).flatMap((index) => assess(rows, index) ?? []);
  const most = Math.max(...candidates.map(({ dates }) => dates));
  if (across >= 0 && across < SAMPLE_ROWS && candidates.every(({ written, dates }) => !written || dates === 1)) {
    return [{ grid: transposed(source, grid, across), dateColumn: 0 }];
  }

  const leaders = candidates.filter(
    (column) => column.leadsNumbers && column.dates > 1 && (column.written || column.named),
  );
  if (leaders.length > 1 && rows.every((row) => row.slice(0, leaders[0].index).every(isBlank))) {
    return leaders.map(({ index }, i) => ({ grid: strip(grid, index, leaders[i + 1]?.index), dateColumn: 0 }));
  }
  const merit = (column: Candidate): number => 2 * Number(column.written) + Number(column.named);
  const [best] = candidates.filter(({ dates }) => dates >= most / 2).sort((a, b) => merit(b) - merit(a));
  return best ? [{ grid, dateColumn: best.index }] : [];
}

function isWrittenDate(cell: Cell | undefined): boolean {
  const shape = dateShape(cell);
  return shape !== undefined && !shape.numeric;
}

function assess(rows: Rows, index: number): Candidate | undefined {
  const dated = rows.filter((row) => dateShape(row[index]));
  if (dated.length === 0) return undefined;
  const written = share(dated, (row) => isWrittenDate(row[index])) > 0.5;
  const named = rows.some((row) => isDateHeader(row[index]));
  if (!written && !named && !isCalendar(rows, index)) return undefined;
  return { index, dates: dated.length, named, written, leadsNumbers: dated.some((row) => isNumber(row[index + 1])) };
}

/** Whether plain numbers with no telling header are dates: all of them fit, in order, with values to their right. */
function isCalendar(rows: Rows, index: number): boolean {
  const numbers = rows.filter((row) => isNumber(row[index]) && row.slice(index + 1).some(isNumber));
  const shapes = numbers.map((row) => dateShape(row[index])).filter((shape): shape is DateShape => shape !== undefined);
  const moves = steps(numbers.map((row) => parseFloat(String(row[index])))).filter((move) => move !== 0);
  const rising = share(moves, (move) => move > 0);
  return moves.length > 0 && shapes.length >= IN_ORDER * numbers.length && Math.max(rising, 1 - rising) >= IN_ORDER;
}

function givenColumn(source: Source, rows: Rows, wanted: string | number): number {
  const found = rows.map((row) => pick(row.map(String).map(printable), wanted)).find((index) => index >= 0);
  if (found !== undefined) return found;
  const remedy = `Give ${option('dateColumn')} a header, or a column's number from 1.`;
  throw fileError(source, 'UNKNOWN_NAME', `there is no column ${quote(String(wanted))}. ${remedy}`);
}

function strip(grid: Grid, start: number, end?: number): Grid {
  return { ...grid, row: (k) => grid.row(k).slice(start, end) };
}

/** A table whose dates run along row `top`, turned so that they run down the first column. */
function transposed(source: Source, grid: Grid, top: number): Grid {
  const { length } = grid.row(top);
  requireWithin(source, 'cells', length * grid.length, 'cells');
  requireWithin(source, 'columns', grid.length - top, 'rows of assets');
  const rows = range(grid.length - top).map((k) => grid.row(top + k));
  return { length, row: (k) => rows.map((row) => row[k] ?? ''), place: (k) => `column ${k + 1}` };
}
