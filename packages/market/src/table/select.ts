import { count, listNames, quote, suggest } from '@conelq/model';
import type { Sheet } from '../bytes/workbook.ts';
import { isTime } from '../cells/date-shape.ts';
import { isNumber } from '../cells/number.ts';
import { option } from '../reading/option-name.ts';
import { fileError, pick, type Source } from '../reading/source.ts';
import { spread } from '../series/statistics.ts';
import { findDateColumns } from './date-columns.ts';
import { findTables, type Table } from './tables.ts';

const SAMPLE_ROWS = 50;
const FEWEST_ROWS = 3;

/** The table to read from a file, or several if they stand side by side, each with its own dates. */
export async function selectTables(source: Source, sheets: readonly Sheet[]): Promise<Table[]> {
  let cover: (() => Table[]) | undefined;
  for (const sheet of candidateSheets(source, sheets)) {
    const stacks = findDateColumns(source, await sheet.open())
      .map((dated) => findTables(source, dated))
      .filter((stack) => stack.length > 0);
    if (stacks.length === 0) continue;
    const take = (): Table[] => {
      reportSheet(source, sheet, sheets);
      return stacks.map((stack) => fromStack(source, stack));
    };
    if (stacks.flat().some(isHistory)) return take();
    cover ??= take;
  }
  if (cover) return cover();
  const remedy =
    `Each row needs a date, such as 2024-01-31, and a value. If the file has them, set ${option('separator')}, ` +
    `${option('dateColumn')} or ${option('encoding')}.`;
  throw fileError(source, 'UNREADABLE_FILE', `no column of dates was found. ${remedy}`);
}

/** A cover sheet has dates too, but only a few, or with no numbers beside them. */
function isHistory({ grid, rows, dateColumn }: Table): boolean {
  const hasValue = (k: number): boolean => grid.row(k).some((cell, at) => at !== dateColumn && isNumber(cell));
  return spread(rows, SAMPLE_ROWS).filter(hasValue).length >= FEWEST_ROWS;
}

function reportSheet(source: Source, sheet: Sheet, sheets: readonly Sheet[]): void {
  if (sheets.length > 1) source.note(`sheet ${quote(sheet.name)}`);
  const offered = sheets.filter((other) => !other.hidden || other === sheet).map(({ name }) => name);
  if (offered.length === 1 || source.options.sheet) return;
  const read = `${sheet.hidden ? 'the hidden sheet ' : ''}${quote(sheet.name)}`;
  source.warn(`only ${read} was read, of ${listNames(offered)}. Choose another with ${option('sheet')}.`);
}

/** The sheet that was asked for; or else all of them, the hidden ones last. */
function candidateSheets(source: Source, sheets: readonly Sheet[]): readonly Sheet[] {
  const wanted = source.options.sheet;
  const names = sheets.map(({ name }) => name);
  if (!wanted || names[0] === '') return sheets.toSorted((a, b) => Number(a.hidden ?? 0) - Number(b.hidden ?? 0));
  const sheet = sheets[pick(names, wanted)];
  if (sheet) return [sheet];
  throw fileError(
    source,
    'UNKNOWN_NAME',
    `there is no sheet ${quote(String(wanted))}. ${suggest(String(wanted), names)}`,
  );
}

function fromStack(source: Source, stack: readonly Table[]): Table {
  const wanted = source.options.table;
  const titles = stack.map(({ title }) => title);
  const list = (): string =>
    listNames(
      stack.map(({ title, grid, rows }, i) => `${i + 1} ${title ? quote(title) : `at ${grid.place(rows[0])}`}`),
    );
  let index = wanted ? pick(titles, wanted) : 0;
  if (index < 0 && !/^\d+$/.test(String(wanted))) {
    index = titles.findIndex((title) => title.toLowerCase().includes(String(wanted).toLowerCase()));
  }
  if (index < 0)
    throw fileError(source, 'UNKNOWN_NAME', `there is no table ${quote(String(wanted))}. Known: ${list()}.`);
  if (stack.length > 1) source.note(`table ${index + 1} of ${stack.length}`);
  if (stack.length > 1 && !wanted) {
    source.warn(`the first of ${count(stack.length, 'table')} was read. Choose with ${option('table')}: ${list()}.`);
  }
  checkStrays(source, stack[index]);
  return stack[index];
}

/** Values without a date are an error among the dated rows, or next to them with a broken date; else a summary row. */
function checkStrays(source: Source, { grid, dateColumn, rows, strays }: Table): void {
  const [first, last] = [rows[0], rows[rows.length - 1]];
  const label = (index: number): string => String(grid.row(index)[dateColumn] ?? '');
  strays.forEach((index, k) => {
    const text = label(index);
    const apart = index - last > k + 1;
    if ((index < first || index > last) && !isBrokenDate(text, apart)) return;
    const cause = text ? `${quote(text)} is not a date` : 'the row has values but no date';
    throw fileError(source, 'INVALID_DATA', `${cause}. Correct the row or delete it.`, grid.place(index));
  });
  const summaries = strays.filter((index) => !isTime(label(index)));
  if (summaries.length < strays.length) source.note("today's unfinished row ignored");
  if (summaries.length > 0) source.warn(`ignored ${listNames(summaries.map(grid.place))}, with numbers but no date.`);
}

/** Digits without words are meant as a date, unless they are a time, a span, or a figure that stands `apart`. */
function isBrokenDate(text: string, apart: boolean): boolean {
  const groups = text.match(/\d+/g)?.length ?? 0;
  const isSpan = /^\d{4}\s*[-–—/:~]\s*(\d\d){1,2}\D*$/.test(text) || groups === 4 || groups === 6;
  return groups > 0 && !/\p{L}/u.test(text) && !isTime(text) && !isSpan && (groups === 3 || !apart);
}
