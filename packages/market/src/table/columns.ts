import { range } from 'd3-array';
import { dateShape, hasDay, isTime, type DateShape } from '../cells/date-shape.ts';
import { filledWidth, isBlank, type Cell } from '../cells/grid.ts';
import { isCurrency, isMissing, isNumber, spell } from '../cells/number.ts';
import { isAbsent } from '../cells/numbers.ts';
import type { Source } from '../reading/source.ts';
import { median, share, spread, steps } from '../series/statistics.ts';
import type { Table } from './tables.ts';
import {
  assetHeaderRank,
  calendarPart,
  dateHeaderRank,
  fieldOf,
  isDateHeader,
  isGeneric,
  splitHeader,
  type Field,
} from './vocabulary.ts';

/** What a column's header says. */
interface Label {
  readonly header: string;
  readonly field?: Field;
  /** The part of the header that names the field. */
  readonly fieldText: string;
  /** The asset that the field belongs to, if the header says. */
  readonly owner: string;
  /** Whether field and owner come from two header rows. */
  readonly stacked?: boolean;
}

/** A column of a table, with a sample of its cells. A `counter` numbers the rows, or restates their dates. */
export interface Column extends Label {
  readonly index: number;
  readonly content: 'dates' | 'times' | 'numbers' | 'text' | 'counter' | 'nothing';
  readonly sample: readonly Cell[];
}

type Row = readonly string[];

const SAMPLE_ROWS = 200;
/** A table this wide has an asset in each column, and a smaller sample tells as much. */
const [MANY_COLUMNS, FEWER_ROWS] = [100, 40];
const OPENING_ROWS = 20;
const NEARBY_MONTHS = 12;
const WEEKS_A_YEAR = 53;
/** As HHMMSS. */
const LATEST_TIME = 235_959;

/** The columns of a table, as many as its header names or, if it has none, as most of its rows fill. */
export function describeColumns(source: Source, table: Table): Column[] {
  const most = table.grid.row(table.rows[0]).length > MANY_COLUMNS ? FEWER_ROWS : SAMPLE_ROWS;
  const rows = spread(table.rows, most).map((k) => table.grid.row(k));
  const opening = table.rows.slice(0, OPENING_ROWS).map((k) => table.grid.row(k));
  const filled = median(rows.map(filledWidth));
  const headers = table.headers.map((row) => (lacksCorner(table, row, filled) ? ['', ...row] : row));
  const width = Math.max(
    headers.length > 0 ? 0 : median(rows.map((row) => row.length)),
    ...headers.map((row) => row.length),
  );

  const dates = rows.map((row) => source.dateShape(row[table.dateColumn]));
  return labels(headers, table.dateColumn, width).map((label, index) => {
    const sample = rows.map((row) => row[index] ?? '');
    const counts = isCounter(
      label.header,
      opening.map((row) => row[index]),
      sample,
      index < table.dateColumn,
    );
    const content = counts || restatesDates(sample, dates) ? 'counter' : contentOf(source, sample, label.header);
    const isDates =
      index === table.dateColumn || (content === 'numbers' && areNearbyDates(sample, dates, label.header));
    return { ...label, index, sample, content: isDates ? 'dates' : content };
  });
}

/** R and Kenneth French's text files write no header over the dates, not even an empty one. */
function lacksCorner({ dateColumn }: Table, header: Row, width: number): boolean {
  return dateColumn <= 1 && header.length === width - 1 && header[0] !== '' && !isDateHeader(header[dateColumn]);
}

/** The numbers among a column's sample, under whichever decimal mark reads each. */
export function sampleNumbers({ sample }: Column): number[] {
  return sample.flatMap((cell) => {
    const spelling = isMissing(cell) ? undefined : spell(cell);
    return spelling ? [Number.isNaN(spelling.point) ? spelling.comma : spelling.point] : [];
  });
}

/** A column's header, or its number if it has none. */
export function title({ header, index }: Column): string {
  return header || `column ${index + 1}`;
}

function contentOf(source: Source, sample: readonly Cell[], header: string): Column['content'] {
  const present = sample.filter((cell) => !isAbsent(source, cell));
  // A named column that is empty in the sample may be an asset with a short history.
  if (present.length === 0) return header ? 'numbers' : 'nothing';
  const areWholeUpTo = (most: number): boolean =>
    present.every((cell) => /^\d+$/.test(String(cell)) && Number(cell) <= most);
  // DIA and DAY are also tickers, so the header alone does not decide.
  if (calendarPart(header) && (areWholeUpTo(WEEKS_A_YEAR) || !present.some(isNumber))) return 'counter';
  // Statistical offices give the precision and scale of each value beside it.
  if (/^(DECIMALS|UNIT_MULT)$/.test(header)) return 'counter';
  if (/^<?time>?$/i.test(header) && areWholeUpTo(LATEST_TIME)) return 'times';
  if ((isDateHeader(header) || calendarPart(header) === 'year') && present.every(dateShape)) return 'dates';
  if (share(present, isNumber) >= 0.5) return 'numbers';
  if (present.every(isTime)) return 'times';
  return share(present, (cell) => dateShape(cell) !== undefined) > 0.5 ? 'dates' : 'text';
}

/** Whether plain numbers, such as 20240131, 202401 or 45322, each fall in the month of their row's date. */
function restatesDates(sample: readonly Cell[], dates: readonly (DateShape | undefined)[]): boolean {
  const months = (shape?: DateShape): number[] =>
    Object.values(shape?.readings ?? {}).map(([year, month]) => 12 * (year % 100) + month);
  return sample.every((cell, k) => {
    const shape = dateShape(cell);
    return shape?.numeric && months(shape).some((month) => months(dates[k]).includes(month));
  });
}

/** Whether plain numbers are dates of their own, such as those of publication, each near the date of its row. */
function areNearbyDates(sample: readonly Cell[], dates: readonly (DateShape | undefined)[], header: string): boolean {
  if (!dateShape(sample.find((cell) => !isMissing(cell)))) return false;
  const month = ({ readings }: DateShape): number[] => Object.values(readings).map(([y, m]) => 12 * (y % 100) + m);
  // Five or six digits are also the level of an index, and ten a volume; but those do not keep to one direction.
  const moves = steps(sample.map(Number)).filter(Boolean);
  const isSteady =
    moves.length >= OPENING_ROWS && new Set(moves.map(Math.sign)).size === 1 && moves.every(Number.isInteger);
  const isLikely = isSteady || dateHeaderRank(header) !== 0 || /date|time/i.test(header);
  const isNear = (cell: Cell, k: number): boolean => {
    const [own, usual] = [(isLikely || /^\d{8}(\.0)?$/.test(String(cell))) && dateShape(cell), dates[k]];
    if (!own || !usual) return false;
    if (hasDay(own) && /(\b|_)date|date(\b|_)/i.test(header)) return true;
    return month(own).some((a) => month(usual).some((b) => Math.abs(a - b) <= NEARBY_MONTHS));
  };
  return sample.every((cell, k) => isMissing(cell) || isNear(cell, k));
}

function isCounter(header: string, opening: readonly Cell[], sample: readonly Cell[], beforeDates: boolean): boolean {
  if (!sample.every((cell) => /^\d+$/.test(String(cell)))) return false;
  if (/^(|#|index|level_0|row|no\.?|nr\.?|id|\.\.\.1|x)$/i.test(header) && beforeDates) {
    return new Set(sample).size === sample.length;
  }
  // Among the values, only a count from 0 or 1 cannot be a price.
  const mayCount = beforeDates ? opening.length > 1 : Number(opening[0]) <= 1 && opening.length === OPENING_ROWS;
  return mayCount && steps(opening.map(Number)).every((step) => Math.abs(step) === 1);
}

function labels(headers: readonly Row[], dateColumn: number, width: number): Label[] {
  const cells = (row: Row): string[] => range(width).flatMap((index) => (index > dateColumn ? [row[index] ?? ''] : []));
  const named = (row: Row): string[] => cells(row).filter((cell) => cell !== '');
  const isDistinct = (row: Row): boolean => new Set(named(row)).size === named(row).length;

  // Two levels, in either order: one row of fields, and one of the assets that they belong to.
  const fields = headers.findLast((row) => share(named(row), (cell) => fieldOf(cell) !== undefined) > 0.5);
  const levels = headers.filter((row) => {
    if (!fields || row === fields || named(row).every((cell) => isGeneric(cell) || isCurrency(cell))) return false;
    const merged = !isDistinct(fields) || named(fields).length < named(row).length;
    return merged || (named(row).length === named(fields).length && new Set(named(row)).size === 1);
  });
  const owners = levels.findLast((row) => levels.every((other) => named(row).length > named(other).length / 2));
  if (fields && owners) {
    const [fieldRow, ownerRow] = [fields, owners].map((row) => unmerge(row, dateColumn, width));
    return range(width).map((index) => {
      const [fieldText, owner] = [fieldRow[index], ownerRow[index]];
      const used = !isBlank(fields[index]) || !isBlank(owners[index]);
      return {
        header: used ? `${owner} ${fieldText}`.trim() : '',
        field: fieldOf(fieldText),
        fieldText,
        owner,
        stacked: true,
      };
    });
  }

  // One level: the row that names the most columns differently, so neither a title nor a row of units.
  // Among equals, one that begins with Date or Name beats one that begins with Currency.
  const variety = (row: Row): number => new Set(row.filter((cell, index) => cell && index !== dateColumn)).size;
  const corner = (text = ''): number => (isDateHeader(text) ? 0.5 : assetHeaderRank(text) < Infinity ? 0.25 : 0);
  const merit = (row: Row): number => variety(row) + corner(row[dateColumn]);
  const names = headers.reduce((best, row) => (merit(row) >= merit(best) ? row : best), []);
  return range(width).map((index) => ({ header: names[index] ?? '', ...splitHeader(names[index] ?? '') }));
}

/** A merged cell has its text in the first of its columns only. */
function unmerge(row: Row, dateColumn: number, width: number): string[] {
  let last = '';
  return range(width).map((index) => (index > dateColumn ? (last = row[index] || last) : ''));
}
