import { constant, derive, type Coefficient } from '../coefficient/coefficient.ts';
import type { Reader } from '../coefficient/reader.ts';
import { Dimension, filled, matrix } from '../coefficient/shapes.ts';
import { LIMITS } from '../limits.ts';
import { count, fieldError } from '../messages/messages.ts';
import type { Constraint, Row, Vector } from '../problem/base.ts';
import { rowLabel, timesAbsX } from './labels.ts';

/** Some constraint rows, with their names. */
export interface RowGroup {
  readonly constraints: readonly Constraint[];
  readonly rows: Coefficient<readonly Row[]>;
}

/** What constraints are stated about: the controls or the assets. */
export interface Columns {
  readonly names: readonly string[];
  readonly size: Dimension;
  readonly read: Reader;
}

/** The blocks under `constraints`, which holds one or a list of them, each with its path. */
export function blocksOf<Block>(
  constraints: Block | readonly Block[] | null | undefined,
  path = 'constraints',
): [Block, string][] {
  if (!Array.isArray(constraints)) return constraints ? [[constraints as Block, path]] : [];
  return constraints.map((block: Block, i) => [block, `${path}[${i}]`]);
}

/** Adding zero turns -0, which negating a zero bound gives, into 0. */
export function inequality(indices: readonly number[], weights: Vector, total: number, limit: number): Row {
  return { indices, weights, total: total + 0, limit: limit + 0, equality: false };
}

/** A row with no zero in it shares `dense` and the list of `all` indices. */
function sparseRow(dense: Vector, all: readonly number[], equality: boolean): Row {
  if (!dense.includes(0)) return { indices: all, weights: dense, total: 0, limit: 0, equality };
  const [indices, weights]: number[][] = [[], []];
  for (let i = 0; i < dense.length; i++) {
    if (dense[i] === 0) continue;
    indices.push(i);
    weights.push(dense[i]);
  }
  return { indices, weights, total: 0, limit: 0, equality };
}

/** The rows of `H u ≤ d|x|` or `Heq u = deq|x|` in the block at `path`. */
export function matrixRows(
  block: { H?: unknown; d?: unknown; Heq?: unknown; deq?: unknown },
  path: string,
  equality: boolean,
  { names, size, read }: Columns,
): RowGroup[] {
  const [left, right] = equality ? (['Heq', 'deq'] as const) : (['H', 'd'] as const);
  const absent = (raw: unknown): boolean => raw === undefined || (Array.isArray(raw) && raw.length === 0);
  if (absent(block[left])) {
    if (absent(block[right])) return [];
    throw fieldError('MISSING_FIELD', `${path}.${left}`, `is missing: ${right} is given, and needs its matrix.`);
  }
  const height = new Dimension('constraint row', undefined, LIMITS.rows);
  const H = read(block[left], `${path}.${left}`, matrix(height, size));
  const d = read(block[right] ?? 0, `${path}.${right}`, filled(height));
  const constraints = H.at(0).map((weights, i) => {
    const field = `${path}.${left}[${i}]`;
    const limit = d.variation === 'none' ? d.at(0)[i] : `${right}[${i}](t)`;
    if (H.variation === 'none') return { label: rowLabel(weights, names, equality, limit), field };
    const bound = typeof limit === 'number' ? timesAbsX(limit) : `${limit}|x|`;
    return { label: `${field}(t)·u ${equality ? '=' : '≤'} ${bound}`, field };
  });
  const all = [...names.keys()];
  const sides = derive([H], ([dense]) => dense.map((weights) => sparseRow(weights, all, equality)));
  const rows = derive([sides, d], ([zeroed, limits]) => zeroed.map((row, i) => ({ ...row, limit: limits[i] + 0 })));
  return [{ constraints, rows }];
}

/** All the blocks' rows as one group. Stops at the first block that takes them past the limit. */
export function gatherRows<Block>(
  blocks: [Block, string][],
  rowsOf: (block: Block, path: string) => RowGroup[],
): RowGroup {
  let total = 0;
  const groups = blocks.flatMap(([block, path]) => {
    const own = rowsOf(block, path);
    total += own.reduce((sum, group) => sum + group.constraints.length, 0);
    if (total <= LIMITS.rows) return own;
    const found = `has at least ${count(total, 'row')}, counting each bound as one`;
    throw fieldError('LIMIT_EXCEEDED', 'constraints', `${found}, past the limit of ${count(LIMITS.rows, 'row')}.`);
  });
  const parts = groups.map((group) => group.rows);
  return {
    constraints: groups.flatMap((group) => group.constraints),
    rows: parts.length ? derive(parts, (lists) => lists.flat()) : constant([]),
  };
}
