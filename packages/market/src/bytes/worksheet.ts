import { count } from '@conelq/model';
import type { Cell, Grid } from '../cells/grid.ts';
import { fileError, requireWithin, type Source } from '../reading/source.ts';
import { formattedCell, type NumberFormat } from './number-format.ts';
import { attributesOf, scanXml, type XmlHandlers } from './xml.ts';

/** What the cells of a workbook's sheets refer to. */
export interface Shared {
  readonly strings: readonly string[];
  /** The format of each style. */
  readonly formats: readonly NumberFormat[];
  readonly epoch: number;
}

export function brokenWorkbook(source: Source): Error {
  return fileError(source, 'UNREADABLE_FILE', 'the workbook is damaged. Save it again as xlsx, or as CSV.');
}

export function scanPart(source: Source, xml: Uint8Array | undefined, handlers: XmlHandlers): void {
  if (!xml || !scanXml(xml, handlers)) throw brokenWorkbook(source);
}

/** Scans a part, and gives `take` the content of each `element`: its value or its runs of text, but no phonetic guide. */
export function scanContents(
  source: Source,
  xml: Uint8Array | undefined,
  element: string,
  take: (content: string) => void,
  open?: XmlHandlers['open'],
): void {
  let [content, inside, phonetic] = ['', false, false];
  scanPart(source, xml, {
    open(name, attributes) {
      if (name === element) content = '';
      if (name === 'rPh') phonetic = true;
      inside = !phonetic && (name === 'v' || name === 't');
      open?.(name, attributes);
    },
    text(text) {
      if (inside) content += text;
    },
    close(name) {
      inside = false;
      if (name === 'rPh') phonetic = false;
      if (name === element) take(withControls(content).trim());
    },
  });
}

/** A character that XML forbids is written as _x000D_. */
function withControls(text: string): string {
  if (!text.includes('_x')) return text;
  return text.replace(/_x([\da-f]{4})_/gi, (_, digits: string) => String.fromCharCode(parseInt(digits, 16)));
}

/** The cells of a sheet. A row or cell with no reference follows the one before it. */
export function readWorksheet(source: Source, xml: Uint8Array | undefined, shared: Shared): Grid {
  const rows: Cell[][] = [];
  let [row, column, width, uncomputed, hasFormula] = [0, 0, 0, 0, false];
  let attributes = new Map<string, string>();
  const open = (name: string, text: string): void => {
    if (name === 'f') hasFormula = true;
    if (name !== 'row' && name !== 'c') return;
    attributes = attributesOf(text);
    const reference = attributes.get('r');
    hasFormula = false;
    if (name === 'row') [row, column] = [reference ? Number(reference) : row + 1, 0];
    else column = reference ? columnNumber(reference) : column + 1;
  };
  const take = (content: string): void => {
    if (content === '' && hasFormula && attributes.get('t') !== 'str') uncomputed++;
    if (content === '') return;
    const cell = toCell(content, attributes, shared);
    if (cell === undefined || !Number.isInteger(row) || row < 1 || column < 1) throw brokenWorkbook(source);
    width = Math.max(width, column);
    requireWithin(source, 'lines', row, 'rows');
    requireWithin(source, 'columns', width, 'columns');
    requireWithin(source, 'cells', Math.max(row, rows.length) * width, 'cells, counting empty ones');
    const cells = (rows[row - 1] ??= []);
    while (cells.length < column - 1) cells.push('');
    cells[column - 1] = cell;
  };
  scanContents(source, xml, 'c', take, open);
  if (uncomputed > 0) {
    source.warn(`${count(uncomputed, 'formula')} had no saved result. Open the workbook in a spreadsheet and save it.`);
  }
  const padded = (cells: readonly Cell[] = []): readonly Cell[] =>
    cells.length === width ? cells : cells.concat(new Array<Cell>(width - cells.length).fill(''));
  return { length: rows.length, row: (k) => padded(rows[k]), place: (k) => `row ${k + 1}`, epoch: shared.epoch };
}

/** 1 for A1, and 28 for AB1. */
function columnNumber(reference: string): number {
  let column = 0;
  for (let k = 0; reference[k] >= 'A'; k++) column = 26 * column + (reference.charCodeAt(k) % 32);
  return column;
}

function toCell(content: string, attributes: Map<string, string>, shared: Shared): Cell | undefined {
  const type = attributes.get('t') ?? 'n';
  if (type === 's') return shared.strings[Number(content)];
  if (type === 'b') return String(content === '1');
  if (type === 'd') return content.replace(/T00:00(:00(\.0+)?)?Z?$/, '');
  const value = type === 'n' ? Number(content) : NaN;
  if (!Number.isFinite(value)) return content;
  return formattedCell(value, shared.formats[Number(attributes.get('s') ?? 0)] ?? 'plain', shared.epoch);
}
