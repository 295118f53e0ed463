import { listNames, quote, short } from '@conelq/model';
import { isMissing } from '../cells/number.ts';
import { fileError, printable, type Source } from '../reading/source.ts';
import { FIGURES, type Columns, type Figure } from './columns.ts';
import { agrees, type Figures } from './figures.ts';
import { isCash, isTotal } from './vocabulary.ts';

/** One row of a holdings file. */
export interface Holding {
  /** What the file calls it first. */
  readonly asset: string;
  /** What else the row calls it, such as a description beside a ticker. */
  readonly aliases: readonly string[];
  /** Whether its name says that it is cash. */
  readonly isCash: boolean;
  /** What it is worth. */
  readonly value: number;
  /** The number of shares, if the row gives that. */
  readonly shares?: number;
  /** The price of one share, if the row gives shares. */
  readonly price?: number;
}

/** A total may be off by this share, since its parts were rounded. */
const TOTAL_AGREEMENT = 1e-3;
/** A blank or a dash says that nothing is held. Any other mark, such as #REF! or n/a, hides an amount. */
const NOTHING = /^\p{Sc}? ?[-–—−]*$/u;

const worth = (holdings: readonly Holding[]): number => holdings.reduce((sum, { value }) => sum + value, 0);

/** A row's worth with its shares and price, or what it lacks. */
function amountOf({ shares, price, value }: Figures, cash: boolean): Pick<Holding, Figure> | string {
  if (cash) {
    if (value !== undefined) return { value };
    if (shares !== undefined && (price ?? 1) === 1) return { value: shares };
    if (price !== undefined && (shares ?? 1) === 1) return { value: price };
  }
  if (shares === undefined) return value === undefined ? 'has a price, but no shares or value' : { value };
  const each = price ?? (value ?? NaN) / shares;
  if (each > 0 && each < Infinity) return { value: shares * each, shares, price: each };
  if (shares === 0 && !value) return { value: 0 };
  return Number.isNaN(each) ? 'has shares, but no price' : 'has a price that is not above zero';
}

/** The rows that are holdings. A total is checked against the rows above it, which would show one that was misread. */
export function holdingsOf(source: Source, columns: Columns, figures: readonly Figures[]): Holding[] {
  const { rows, names } = columns;
  const holdings: Holding[] = [];
  const empty: string[] = [];
  let section = 0;
  for (const [k, { cells, place }] of rows.entries()) {
    const own = names
      .map((column) => printable(String(cells[column] ?? '')))
      .filter((name) => /[\p{L}\p{N}\p{S}]/u.test(name));
    const [asset, ...aliases] = own.filter((name, i) => i === 0 || !isMissing(name));
    const { value } = figures[k];
    if (Object.keys(figures[k]).length === 0) {
      if (asset === undefined || isTotal(asset)) continue;
      const marks = FIGURES.map((figure) => String(cells[columns[figure] ?? -1] ?? ''));
      const unknown = marks.find((mark) => isMissing(mark) && !NOTHING.test(mark));
      if (unknown !== undefined) {
        const cause = `the amount of ${quote(asset)} is ${quote(unknown)}. Fill it in, with 0 if none is held.`;
        throw fileError(source, 'UNREADABLE_FILE', cause, place);
      }
      empty.push(place);
    } else if (asset === undefined ? figures[k].price === undefined && value !== undefined : isTotal(asset)) {
      const sums = [holdings, holdings.slice(section), holdings.filter((each) => !each.isCash)].map(worth);
      // A total may also head the table.
      if (value === undefined || holdings.length === 0) continue;
      section = holdings.length;
      if (sums.some((sum) => agrees(sum, value, TOTAL_AGREEMENT))) continue;
      const cause = `the total is ${short(value, 9)}, but the rows above it add up to ${short(sums[0], 9)}`;
      throw fileError(source, 'AMBIGUOUS_DATA', `${cause}. Mend the rows, or remove this one.`, place);
    } else {
      if (asset === undefined) throw fileError(source, 'UNREADABLE_FILE', 'it names no asset. Add the name.', place);
      const cash = own.some(isCash);
      const amount = amountOf(figures[k], cash);
      if (typeof amount === 'string')
        throw fileError(source, 'UNREADABLE_FILE', `${quote(asset)} ${amount}. Fill that in.`, place);
      holdings.push({ asset, aliases, isCash: cash, ...amount });
    }
  }
  if (empty.length > 0) source.warn(`left out, for want of an amount: ${listNames(empty)}.`);
  return holdings;
}
