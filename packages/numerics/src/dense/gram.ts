import { rowStart } from '../kernels/kernels.ts';
import { workspace } from '../kernels/workspace.ts';

/** The columns are taken this many at a time, so that a block of rows stays in the processor's cache. */
const PANEL_WIDTH = 504;

const roundUp = (count: number, unit: number): number => unit * Math.ceil(count / unit);

/** `MM'` from the rows of M. */
export function gram(rows: readonly Float64Array[]): number[][] {
  const columns = rows[0]?.length ?? 0;
  const count = roundUp(rows.length, 4);
  const width = roundUp(columns / Math.max(1, Math.ceil(columns / PANEL_WIDTH)), 2);
  const { kernels, arrays } = workspace(rows.length, [count * width, rowStart(count)]);
  const [panel, triangle] = arrays;
  for (let from = 0; from < columns; from += width) {
    if (from > 0 && from + width > columns) panel.fill(0);
    rows.forEach((row, i) => panel.set(columns <= width ? row : row.subarray(from, from + width), i * width));
    kernels.addGram(panel, count, width, triangle);
  }
  return rows.map((_, i) => {
    const row = new Array<number>(rows.length);
    for (let j = 0; j < row.length; j++) row[j] = triangle[j <= i ? rowStart(i) + j : rowStart(j) + i];
    return row;
  });
}
