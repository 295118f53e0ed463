import { spell } from '../cells/number.ts';
import { share, steps, typicalMove } from '../series/statistics.ts';
import type { Column } from './columns.ts';
import type { Table } from './tables.ts';

// Every vendor has its own words for the rest of a day's figures. Their numbers show that they are not the price.

const SAMPLE_ROWS = 250;
/** Real files have a few bad bars, and a few days without trade. */
const NEARLY_ALL = 0.9;
/** A column with a number on fewer rows than this share may list events, such as dividends. */
const MOST_ROWS = 0.5;
/** Another form of the price moves as it does: their ratio typically changes by less than this share of its move. */
const IN_STEP = 0.25;

/** Of the `unknown` columns beside a `close` with its high and low, those that may be a better price or bear on it. */
export function worthNaming(
  table: Table,
  columns: readonly Column[],
  close: Column,
  unknown: readonly Column[],
): readonly Column[] {
  const has = (wanted: string): boolean => columns.some(({ field, owner }) => field === wanted && !owner);
  if (close.owner || !has('high') || !has('low') || unknown.length === 0) return unknown;
  const rows = table.rows.slice(0, SAMPLE_ROWS).map((k) => table.grid.row(k));
  const spellings = ({ index }: Column): ReturnType<typeof spell>[] => rows.map((row) => spell(row[index] ?? ''));
  const mark = spellings(close).some((cell) => Number.isNaN(cell?.point)) ? 'comma' : 'point';
  const numbers = (column: Column): number[] => spellings(column).map((cell) => cell?.[mark] ?? NaN);
  const prices = numbers(close);
  return unknown.filter((column) => {
    const values = numbers(column);
    const varies = new Set([...column.sample, ...rows.map((row) => row[column.index] ?? '')]).size > 1;
    if (share(steps(values), Boolean) < MOST_ROWS) return varies;
    const ratios = values.map((value, k) => value / prices[k]);
    const isInStep = typicalMove(ratios) < IN_STEP * typicalMove(prices);
    return isInStep && share(ratios, (ratio) => ratio === 1) < NEARLY_ALL;
  });
}
