import { count, listNames, money, quote, requireKnownOptions } from '@conelq/model';
import { openFile } from '../bytes/open.ts';
import { dateShape } from '../cells/date-shape.ts';
import { filledWidth } from '../cells/grid.ts';
import { isNumber } from '../cells/number.ts';
import { checkArguments, optionsForFile, type PriceFile, type ReadOptions } from '../options.ts';
import { fileError, printable, type Source } from '../reading/source.ts';
import { FIGURES, findColumns, FORMAT, isHeader, isPair, type Columns, type Line } from './columns.ts';
import { readFigures } from './figures.ts';
import { holdingsOf, type Holding } from './positions.ts';
import { roleOf } from './vocabulary.ts';

/** What a file says that someone holds. */
export interface Account {
  /** Its rows, without any totals. */
  readonly holdings: readonly Holding[];
  /** How the file was understood, in one line. */
  readonly summary: string;
  /** What is doubtful about the file. */
  readonly warnings: readonly string[];
}

/** In order of preference. */
const SEPARATORS = ['\t', ';', '|', ',', ':', '  ', ' '];
const LIMITS = { bytes: 2 ** 21, lines: 20_000 };

/** One way to cut a file into cells. */
interface Reading {
  readonly separator?: string;
  readonly lines: readonly Line[];
}

/** How much some lines look like holdings: the header's known columns, or else the share of names beside an amount. */
function fitness(lines: readonly Line[]): number {
  const header = lines.find(isHeader);
  if (header) return 1 + header.cells.filter((cell) => roleOf(String(cell))).length;
  return lines.filter(isPair).length / (lines.length || 1);
}

function requireSmall(source: Source, limit: keyof typeof LIMITS, amount: number): void {
  if (amount <= LIMITS[limit]) return;
  const most = count(LIMITS[limit], limit, limit);
  throw fileError(source, 'LIMIT_EXCEEDED', `a list of holdings may have up to ${most}. Give one row for each asset.`);
}

/** The file's one sheet of holdings, or else its first, cut at `separator`. */
async function readingAt(source: Source, bytes: Uint8Array, separator: string): Promise<Reading> {
  const found: Reading[] = [];
  for (const sheet of await openFile({ ...source, options: { ...source.options, separator } }, bytes)) {
    const grid = await sheet.open();
    requireSmall(source, 'lines', grid.length);
    const lines = Array.from({ length: grid.length }, (_, k) => ({ cells: grid.row(k), place: grid.place(k) }));
    found.push({
      separator,
      lines: lines.filter(({ cells }) => filledWidth(cells) > 0 && !/^#(\s|$)/.test(String(cells[0]))),
    });
  }
  const fit = found.filter(({ lines }) => fitness(lines) > 0);
  if (fit.length < 2) return fit[0] ?? found[0] ?? { lines: [] };
  throw fileError(source, 'AMBIGUOUS_DATA', 'several of its sheets look like holdings. Save the right one as CSV.');
}

async function bestReading(source: Source, bytes: Uint8Array): Promise<Reading> {
  let best = await readingAt(source, bytes, SEPARATORS[0]);
  for (const separator of SEPARATORS.slice(1)) {
    // Spaces also stand inside names and numbers, so they count only where no mark gives a column of numbers.
    if (
      separator.trim() === '' &&
      best.lines.some(({ cells }) => cells.slice(1).some(isNumber)) &&
      fitness(best.lines) > 0
    )
      break;
    const other = await readingAt(source, bytes, separator);
    if (fitness(other.lines) > fitness(best.lines)) best = other;
  }
  return best;
}

function summaryOf(columns: Columns, holdings: readonly Holding[]): string {
  const read = FIGURES.flatMap((figure) => {
    const header = columns.header[columns[figure] ?? -1];
    return header === undefined ? [] : `${figure} from ${quote(header)}`;
  });
  const total = money(holdings.reduce((sum, { value }) => sum + value, 0));
  return `${count(holdings.length, 'holding')} worth ${total}; ${listNames(read) || 'no header, so the amounts are money'}`;
}

/**
 * Reads what someone holds from a small CSV or xlsx file, for `policyAt`: a row for each asset and for cash, with its
 * value, or its shares and their price. What the file does not settle is an error that names a remedy.
 */
export async function readHoldings(
  file: PriceFile,
  options: Pick<ReadOptions, 'decimal' | 'encoding'> = {},
): Promise<Account> {
  requireKnownOptions(options, ['decimal', 'encoding']);
  checkArguments([file], options);
  const name = printable(file.name);
  const warnings = new Set<string>();
  const source: Source = {
    name,
    dateShape,
    options: optionsForFile(options, 0),
    warn: (message) => warnings.add(`${name}: ${message}`),
    note: () => undefined,
  };
  requireSmall(source, 'bytes', file.bytes.byteLength);
  const { lines, separator } = await bestReading(source, file.bytes);
  const columns = findColumns(source, lines);
  const holdings = holdingsOf(source, columns, readFigures(source, columns, separator));
  if (holdings.length === 0) throw fileError(source, 'INSUFFICIENT_DATA', `it lists no holdings. ${FORMAT}`);
  return { holdings, summary: `${name}: ${summaryOf(columns, holdings)}`, warnings: [...warnings] };
}
