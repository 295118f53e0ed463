import { listNames, quote, short } from '@conelq/model';
import { filledWidth, type Cell } from '../cells/grid.ts';
import { isMissing, spell, type Spelling } from '../cells/number.ts';
import type { Mark } from '../cells/numbers.ts';
import { option } from '../reading/option-name.ts';
import { fileError, type Source } from '../reading/source.ts';
import { FIGURES, FORMAT, type Columns, type Figure, type Line } from './columns.ts';
import { isTotal } from './vocabulary.ts';

/** The figures that one row gives. */
export type Figures = Partial<Record<Figure, number>>;

interface Entry extends Spelling {
  readonly figure: Figure;
  readonly text: string;
  readonly place: string;
}

/** A cell with this many words is part of a footnote, and no mistyped number. */
const PROSE = /(\p{L}{2,}\P{L}+){3}/u;
const MARKS = ['point', 'comma'] as const;
const SIGNS: Readonly<Record<string, string>> = { USD: '$', US$: '$', EUR: '€', GBP: '£', JPY: '¥' };
/** Prices are rounded, and may be minutes older than a value. The slack is for values in whole units of money. */
const AGREEMENT = { share: 0.01, slack: 1 };

export function agrees(a: number, b: number, share = AGREEMENT.share): boolean {
  return Math.abs(a - b) <= share * Math.abs(b) + AGREEMENT.slack;
}

function entriesOf(source: Source, columns: Columns, { cells, place }: Line): Entry[] {
  // A total of shares or of prices means nothing, though a spreadsheet's sum gives one.
  const isSum = columns.names.some((column) => isTotal(String(cells[column] ?? '')));
  const entries = (isSum ? (['value'] as const) : FIGURES).flatMap((figure): Entry | [] => {
    const cell: Cell = cells[columns[figure] ?? -1] ?? '';
    const [text, spelling] = [String(cell), spell(cell)];
    if (spelling && !spelling.percent) return { ...spelling, figure, text, place };
    if (!spelling && (isMissing(cell) || PROSE.test(text))) return [];
    throw fileError(
      source,
      'UNREADABLE_FILE',
      `${quote(text)} is no amount. Write it in full, such as 2500.50.`,
      place,
    );
  });
  if (entries.length > 0 && filledWidth(cells) > (columns.header.length || 2)) {
    const remedy = `Write numbers without commas, or in quotes. ${FORMAT}`;
    throw fileError(source, 'UNREADABLE_FILE', `it has more cells than the first row. ${remedy}`, place);
  }
  return entries;
}

function requireOneCurrency(source: Source, { rows, currency }: Columns, entries: readonly Entry[][]): void {
  const found = entries.flatMap((row, k) => {
    const signs = row.map(({ text }) => /[A-Z]{0,3}\p{Sc}|[A-Z]{2}[A-Zp]/u.exec(text)?.[0]);
    return row.length > 0 ? [...signs, String(rows[k].cells[currency ?? -1] ?? '')] : [];
  });
  const all = [...new Set(found.filter((each) => !isMissing(each)).map((each = '') => SIGNS[each] ?? each))];
  // $ alone is also the sign of CAD, AUD and others.
  const distinct = found.some((each) => each?.startsWith('US')) || !all.some((each) => /^[A-Z]{2}D$/.test(each));
  if (all.filter((each) => distinct || each !== '$').length < 2) return;
  const remedy = "Convert them all to the plan's currency.";
  throw fileError(source, 'AMBIGUOUS_DATA', `the amounts are in several currencies (${listNames(all)}). ${remedy}`);
}

const under = (mark: Mark, row: readonly Entry[]): Figures =>
  Object.fromEntries(row.map((entry) => [entry.figure, entry[mark]]));

function isConsistent({ shares, price, value }: Figures): boolean {
  return shares === undefined || price === undefined || value === undefined || agrees(shares * price, value);
}

/** Money has no third decimal, so in an amount the file's usual mark for thousands is that. */
function usualMark({ figure, text }: Entry, separator: string | undefined): Mark | undefined {
  if (text.includes(',')) return separator === ',' || (figure === 'value' && separator !== ';') ? 'point' : undefined;
  return figure === 'value' && separator === ';' ? 'comma' : undefined;
}

function decimalMark(source: Source, entries: readonly Entry[][], separator: string | undefined): Mark {
  const all = entries.flat();
  const allowed = source.options.decimal ? [source.options.decimal] : MARKS;
  const readable = allowed.filter((mark) => all.every((entry) => !Number.isNaN(entry[mark])));
  if (readable.length === 0) {
    const odd = allowed.map((mark) => all.filter((entry) => Number.isNaN(entry[mark]))[0]);
    const cause = odd.map(({ text, place }, i) => `${quote(text)} in ${place} has no decimal ${allowed[i]}`);
    throw fileError(source, 'AMBIGUOUS_DATA', `${cause.join(', and ')}. Write all the numbers in one way.`);
  }
  const doubtful = all.filter(({ point, comma }) => point !== comma);
  if (readable.length === 1 || doubtful.length === 0) return readable[0];
  const consistent = MARKS.filter((mark) => entries.every((row) => isConsistent(under(mark, row))));
  if (consistent.length === 1) return consistent[0];
  const usual = MARKS.find((mark) => doubtful.every((entry) => usualMark(entry, separator) === mark));
  if (usual) return usual;
  const [{ text, point, comma, place }] = doubtful;
  const cause = `${quote(text)} could be ${point} or ${comma}`;
  throw fileError(source, 'AMBIGUOUS_DATA', `${cause}. Set ${option('decimal')} to point or comma.`, place);
}

/** The figures of each row, under the one decimal mark and currency that the file uses. */
export function readFigures(source: Source, columns: Columns, separator: string | undefined): Figures[] {
  const entries = columns.rows.map((row) => entriesOf(source, columns, row));
  requireOneCurrency(source, columns, entries);
  const mark = decimalMark(source, entries, separator);
  return entries.map((row, k) => {
    const figures = under(mark, row);
    if (isConsistent(figures)) return figures;
    const { shares = 0, price = 0, value = 0 } = figures;
    const cause = `${short(shares, 9)} shares at ${short(price, 9)} are not worth ${short(value, 9)}`;
    const remedy = 'If the price is in pence or another currency, convert it, or remove its column.';
    throw fileError(source, 'AMBIGUOUS_DATA', `${cause}. ${remedy}`, columns.rows[k].place);
  });
}
