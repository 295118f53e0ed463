import { quote } from '@conelq/model';
import { isBlank, filledWidth, type Cell } from '../cells/grid.ts';
import { isNumber } from '../cells/number.ts';
import { fileError, type Source } from '../reading/source.ts';
import { roleOf, type Role } from './vocabulary.ts';

/** A row of cells, and where a user finds it. */
export interface Line {
  readonly cells: readonly Cell[];
  readonly place: string;
}

export const FIGURES = ['shares', 'price', 'value'] as const;
export type Figure = (typeof FIGURES)[number];

/** Where a table keeps each thing, and its rows. */
export interface Columns extends Readonly<Partial<Record<Figure | 'currency', number>>> {
  readonly names: readonly number[];
  /** The header's cells; none if the table has no header. */
  readonly header: readonly string[];
  readonly rows: readonly Line[];
}

export const FORMAT = 'Head the columns asset,value for money, or asset,shares,price.';

const rolesOf = ({ cells }: Line): (Role | undefined)[] => cells.map((cell) => roleOf(String(cell)));

/** A header names a column of figures, and has no figure itself. */
export function isHeader(line: Line): boolean {
  if (filledWidth(line.cells) < 2 || line.cells.some(isNumber)) return false;
  return rolesOf(line).some((role) => role && role !== 'name' && role !== 'currency');
}

/** A name beside one amount, which is all that a table without a header may have. */
export function isPair({ cells }: Line): boolean {
  return filledWidth(cells) === 2 && !isBlank(cells[0]) && isNumber(cells[1]);
}

function withoutHeader(source: Source, lines: readonly Line[]): Columns {
  const first = lines.find(({ cells }) => filledWidth(cells) > 1);
  if (first && isPair(first)) return { names: [0], value: 1, header: [], rows: lines.slice(lines.indexOf(first)) };
  const cause = 'nothing says which column holds money, shares or prices';
  throw fileError(source, 'AMBIGUOUS_DATA', `${cause}. ${FORMAT}`, first?.place);
}

/** The rows under the header, up to any other table. */
function rowsUnder(source: Source, head: Line, below: readonly Line[]): Line[] {
  const rows = below.filter(({ cells }) => String(cells) !== String(head.cells));
  const end = rows.findIndex((row) => isHeader(row) && rolesOf(row).includes('name'));
  if (end < 0) return rows;
  source.warn(`another table starts at ${rows[end].place}, and was left out.`);
  return rows.slice(0, end);
}

/** Finds the table among a file's lines, and what its columns hold. */
export function findColumns(source: Source, lines: readonly Line[]): Columns {
  const at = lines.findIndex(isHeader);
  if (at < 0) return withoutHeader(source, lines);
  const head = lines[at];
  const header = head.cells.map(String);
  const rows = rowsUnder(source, head, lines.slice(at + 1));
  const refuse = (cause: string): never => {
    throw fileError(source, 'AMBIGUOUS_DATA', `${cause}. ${FORMAT}`, head.place);
  };
  const hasNumbers = (column: number): boolean => rows.some(({ cells }) => isNumber(cells[column]));
  const roles = rolesOf(head).map((role, column) => (role === 'vague' && !hasNumbers(column) ? 'name' : role));
  const having = (role: Role): number[] => roles.flatMap((own, column) => (own === role ? column : []));
  const only = (role: Role): number | undefined => {
    const [first, ...more] = having(role);
    const other = more.find((column) => rows.some(({ cells }) => cells[column] !== cells[first]));
    if (other === undefined) return first;
    return refuse(
      `${quote(header[first])} and ${quote(header[other])} seem to hold the same thing, but differ: keep one`,
    );
  };
  let [shares, value] = [only('shares'), only('value')];
  const price = only('price');
  if (shares === undefined && price !== undefined) {
    // Shares times price is checked against the value, so a wrong guess here cannot pass.
    shares = only('vague');
    if (shares !== undefined && value === undefined)
      refuse(`${quote(header[shares])} could be money or a number of shares`);
  } else value ??= only('vague');
  if (value === undefined && (shares === undefined || price === undefined))
    refuse(shares === undefined ? 'no column says how much is held' : 'there are shares, but no prices');
  const unnamed = roles[0] === undefined && (isBlank(header[0]) || !hasNumbers(0)) ? [0] : [];
  const names = having('name').length > 0 ? having('name') : unnamed;
  if (names.length === 0) refuse('no column names the assets');
  return { names, shares, price, value, currency: having('currency')[0], header, rows };
}
