import Table from 'cli-table3';
import { plain } from './print.ts';

const BORDERS = ['top', 'bottom', 'left', 'right', 'mid'].flatMap((side) =>
  ['', '-mid', '-left', '-right'].map((part) => [side + part, '']),
);

/** The lines of an indented table without borders. The first `textColumns` are aligned left and the rest right. */
export function table(rows: readonly (readonly string[])[], textColumns = 1): string[] {
  if (rows.length === 0) return [];
  const layout = new Table({
    chars: { ...Object.fromEntries(BORDERS), middle: '' },
    style: { 'padding-left': 2, 'padding-right': 0, head: [], border: [], compact: true },
    colAligns: rows[0].map((_, i) => (i < textColumns ? 'left' : 'right')),
  });
  for (const row of rows) layout.push(row.map(plain));
  return layout
    .toString()
    .split('\n')
    .map((line) => line.trimEnd());
}
