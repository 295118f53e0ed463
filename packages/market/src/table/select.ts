import { count, listNames, quote, suggest } from '@conelq/model';
import type { Sheet } from '../bytes/workbook.ts';
import { option } from '../reading/option-name.ts';
import { fileError, pick, type Source } from '../reading/source.ts';
import { findDateColumns } from './date-columns.ts';
import { findTables, type Table } from './tables.ts';

/** The table to read from a file, or several if they stand side by side, each with its own dates. */
export async function selectTables(source: Source, sheets: readonly Sheet[]): Promise<Table[]> {
  for (const sheet of candidateSheets(source, sheets)) {
    const stacks = findDateColumns(source, await sheet.open())
      .map((dated) => findTables(source, dated))
      .filter((stack) => stack.length > 0);
    if (stacks.length === 0) continue;
    if (sheets.length > 1) source.note(`sheet ${quote(sheet.name)}`);
    if (sheets.length > 1 && !source.options.sheet) {
      const names = listNames(sheets.map(({ name }) => name));
      source.warn(`only ${quote(sheet.name)} was read, of ${names}. Choose another with ${option('sheet')}.`);
    }
    return stacks.map((stack) => fromStack(source, stack));
  }
  const remedy =
    `Each row needs a date, such as 2024-01-31, and a value. If the file has them, set ${option('separator')}, ` +
    `${option('dateColumn')} or ${option('encoding')}.`;
  throw fileError(source, 'UNREADABLE_FILE', `no column of dates was found. ${remedy}`);
}

function candidateSheets(source: Source, sheets: readonly Sheet[]): readonly Sheet[] {
  const wanted = source.options.sheet;
  const names = sheets.map(({ name }) => name);
  if (!wanted || names[0] === '') return sheets;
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
  for (const index of strays) {
    const text = String(grid.row(index)[dateColumn] ?? '');
    const inside = index > rows[0] && index < rows[rows.length - 1];
    if (!inside && !/^\P{L}*\d\P{L}*$/u.test(text)) continue;
    const cause = text ? `${quote(text)} is not a date` : 'the row has values but no date';
    throw fileError(source, 'INVALID_DATA', `${cause}. Correct the row or delete it.`, grid.place(index));
  }
  if (strays.length > 0) source.warn(`ignored ${listNames(strays.map(grid.place))}, with numbers but no date.`);
}
