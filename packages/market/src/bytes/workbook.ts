import { zipSync } from 'fflate';
import type { Cell, Grid } from '../cells/grid.ts';
import { fileError, printable, requireWithin, type Source } from '../reading/source.ts';

/** A named part of a file that may hold tables: a sheet, or a file in an archive. */
export interface Sheet {
  readonly name: string;
  open(): Promise<Grid>;
}

/** The sheets of an unpacked xlsx workbook. */
export async function workbookSheets(source: Source, parts: ReadonlyMap<string, Uint8Array>): Promise<Sheet[]> {
  const xml = [...parts].filter(([path]) => /\.xml(\.rels)?$/.test(path));
  const cells = xml.reduce((sum, [, content]) => sum + extent(source, content), 0);
  requireWithin(source, 'cells', cells, 'cells, counting empty ones');

  // The library is given a plain copy of the parts that were measured, and never unpacks the original.
  const archive = zipSync(Object.fromEntries(xml), { level: 0 });
  const { default: readWorkbook } = await import('read-excel-file/universal');
  const sheets = await readWorkbook(archive.buffer as ArrayBuffer).catch(() => {
    throw fileError(source, 'UNREADABLE_FILE', 'the workbook is damaged. Save it again as xlsx, or as CSV.');
  });
  return sheets.map(({ sheet, data }) => ({
    name: printable(sheet),
    open: async () => ({ length: data.length, row: (k) => data[k].map(toCell), place: (k) => `row ${k + 1}` }),
  }));
}

/** Rows times columns of the rectangle that the library would fill, which one far-off cell makes enormous. */
function extent(source: Source, xml: Uint8Array): number {
  let rows = 0;
  let columns = 0;
  const addresses = /<(?:\w+:)?(?:c|row)\s(?:[^<>]*?\s)?r\s*=\s*["']([^"'\d<>]*)([^"'<>]*)["'][^<>]*?(\/?)>/g;
  for (const [, letters, row, empty] of new TextDecoder().decode(xml).matchAll(addresses)) {
    rows = Math.max(rows, Number(row) || 0);
    if (empty) continue;
    let column = 0;
    for (let k = 0; k < letters.length; k++) column = 26 * column + letters.charCodeAt(k) - 64;
    columns = Math.max(columns, column);
  }
  requireWithin(source, 'lines', rows, 'rows');
  requireWithin(source, 'columns', columns, 'columns');
  return rows * Math.max(1, columns);
}

function toCell(value: unknown): Cell {
  // A workbook's times have no zone, and are stored as fractions of a day that can fall just short of midnight.
  if (value instanceof Date)
    return new Date(value.getTime() + 500).toJSON()?.replace(/(T00:00:00)?\.\d+Z$/, '') ?? 'no date';
  return typeof value === 'number' ? value : String(value ?? '').trim();
}
