import type { Data } from '../document/document.ts';
import { printable } from '../drawing/markup.ts';

/** Text that a spreadsheet would take for a formula. */
const FORMULA = /^(\s*[=+\-@＝＋－＠]|[\t\r\n])/;

function field(cell: Data[number][number]): string {
  if (typeof cell !== 'string') return String(cell ?? '');
  const text = printable(FORMULA.test(cell) ? `'${cell}` : cell);
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** RFC 4180 text, without control characters. It starts with a byte-order mark where Excel would otherwise misread a name. */
export function csvText(rows: Data): string {
  const text = rows.map((row) => `${row.map(field).join(',')}\r\n`).join('');
  return /\P{ASCII}/u.test(text) ? `\uFEFF${text}` : text;
}
