import { quote } from '@conelq/model';
import { range } from 'd3-array';
import { dateShape, type DateShape } from '../cells/date-shape.ts';
import { isBlank, type Cell, type Grid } from '../cells/grid.ts';
import { isNumber } from '../cells/number.ts';
import { option } from '../reading/option-name.ts';
import { fileError, pick, printable, requireWithin, type Source } from '../reading/source.ts';
import { openingAndSpread, share, steps } from '../series/statistics.ts';
import { strip, transposed, withJoinedDate, withMonthsDown } from './reshape.ts';
import { withNumbersAsDates } from './number-dates.ts';
import { dateHeaderRank, isDateHeader } from './vocabulary.ts';

/** A grid, or a vertical strip of one, whose rows are dated by one column. */
export interface DatedGrid {
  readonly grid: Grid;
  readonly dateColumn: number;
}

interface Candidate {
  readonly index: number;
  readonly dates: number;
  readonly named: boolean;
  /** The `dateHeaderRank` of its header. */
  readonly rank: number;
  /** Whether it has more than one date, unlike the day of a download. */
  readonly varies: boolean;
  /** Whether its dates could not be mistaken for numbers. */
  readonly written: boolean;
  /** Whether its dates are years alone. */
  readonly yearly: boolean;
  /** Whether its header says that it holds dates, and they are written YYYYMMDD. */
  readonly daily: boolean;
  readonly leadsNumbers: boolean;
}

type Rows = readonly (readonly Cell[])[];

const SAMPLE_ROWS = 60;
const HEADER_ROWS = 12;
/** Plain numbers pass for dates, without a header that says so, only if this share of their steps go one way. */
const IN_ORDER = 0.8;
const FEWEST_DATES_ACROSS = 3;

/** The grid with its column of dates; one strip for each where tables stand side by side; none if it has no dates. */
export function findDateColumns(source: Source, grid: Grid): DatedGrid[] {
  const rows = openingAndSpread(grid.length, SAMPLE_ROWS).map((k) => grid.row(k));
  const width = Math.max(0, ...rows.map((row) => row.length));
  requireWithin(source, 'columns', width, 'columns');
  const given = source.options.dateColumn ? givenColumn(source, rows, source.options.dateColumn) : undefined;
  const clock = given ?? Math.max(0, ...rows.slice(0, HEADER_ROWS).map((row) => row.findIndex(isDateHeader)));
  const written = withNumbersAsDates(grid, rows, clock);
  if (written || given !== undefined) return [{ grid: written ?? grid, dateColumn: clock }];

  const across = rows.findIndex(
    (row) => row.filter(isWrittenDate).length >= Math.max(FEWEST_DATES_ACROSS, row.length * 0.75),
  );
  const candidates = range(width).flatMap((index) => assess(rows, index) ?? []);
  const most = Math.max(...candidates.map(({ dates }) => dates));
  if (across >= 0 && across < SAMPLE_ROWS && candidates.every(({ written, dates }) => !written || dates === 1)) {
    return [{ grid: transposed(source, grid, across), dateColumn: 0 }];
  }

  const reshaped = candidates.some(
    ({ written, named, yearly, dates }) => (written || (named && !yearly)) && dates >= most / 2,
  )
    ? undefined
    : rows.map((row) => withJoinedDate(grid, row) ?? withMonthsDown(source, grid, row)).find(Boolean);
  if (reshaped) return [{ grid: reshaped, dateColumn: 0 }];

  const leaders = sideBySide(rows, candidates);
  if (leaders.length > 1) {
    return leaders.map(({ index }, i) => ({ grid: strip(grid, index, leaders[i + 1]?.index), dateColumn: 0 }));
  }
  const merit = (column: Candidate): number =>
    (column.varies ? 8 : 0) + (column.rank < 0 ? 0 : 4) + 2 * Number(column.written || column.daily) + column.rank / 2;
  const [best] = candidates.filter(({ dates }) => dates >= most / 2).sort((a, b) => merit(b) - merit(a));
  return best ? [{ grid, dateColumn: best.index }] : [];
}

/** The date columns that each lead a table of their own, unlike a bar's closing time or the year beside a date. */
function sideBySide(rows: Rows, candidates: readonly Candidate[]): Candidate[] {
  const restated = new Set(candidates.filter(({ daily }) => daily).flatMap(({ index }) => [index - 1, index + 1]));
  const leading = candidates.filter(
    ({ leadsNumbers, dates, written, named, rank, index }) =>
      leadsNumbers && dates > 1 && rank >= 0 && (written || (named && !restated.has(index))),
  );
  const clarity = ({ written, yearly }: Candidate): number => (written ? 2 : Number(!yearly));
  const best = Math.max(...leading.map(clarity));
  const leaders = leading.filter((column) => clarity(column) === best);
  if (leaders.length < 2) return [];
  const alike = (row: readonly Cell[], what: (cell: Cell) => unknown): boolean =>
    new Set(leaders.map(({ index }) => what(row[index] ?? ''))).size === 1;
  const isHeader = (row: readonly Cell[]): boolean =>
    !isBlank(row[leaders[0].index]) && !dateShape(row[leaders[0].index]);
  // Readers of CSV tell repeated headers apart by a suffix, as in Date.1.
  if (rows.some((row) => isHeader(row) && alike(row, (cell) => String(cell).replace(/[\s._]*\d+$/, ''))))
    return leaders;
  const sameDays = rows.every((row) => alike(row, (cell) => JSON.stringify(dateShape(cell)?.readings)));
  const labelled = rows.some((row) => row.slice(0, leaders[0].index).some((cell) => !isBlank(cell) && !isNumber(cell)));
  return sameDays || labelled ? [] : leaders;
}

function isWrittenDate(cell: Cell | undefined): boolean {
  const shape = dateShape(cell);
  return shape !== undefined && !shape.numeric;
}

function assess(rows: Rows, index: number): Candidate | undefined {
  const dated = rows.filter((row) => dateShape(row[index]));
  if (dated.length === 0) return undefined;
  const written = share(dated, (row) => isWrittenDate(row[index])) > 0.5;
  const above = rows.slice(0, rows.indexOf(dated[0])).findLast((row) => !isBlank(row[index]));
  const rank = rows.some((row) => isDateHeader(row[index])) ? 2 : dateHeaderRank(above?.[index]);
  const named = rank > 1 || (rank > 0 && dated.length > rows.length / 2);
  if (!written && !named && !isCalendar(rows, index)) return undefined;
  const yearly = dated.every((row) => /^\d{4}$/.test(String(row[index])));
  return {
    index,
    dates: dated.length,
    named,
    rank,
    varies: dated.some((row) => row[index] !== dated[0][index]),
    written,
    yearly,
    daily: named && dated.every((row) => /^\d{8}$/.test(String(row[index]))),
    leadsNumbers: dated.some((row) => isNumber(row[index + 1])),
  };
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
