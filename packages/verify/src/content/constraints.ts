import { justBefore, type Matrix, type PortfolioProblem, type Problem, type Row, type Vector } from '@conelq/model';
import { fileOf } from '../evidence/statement.ts';
import { memoised } from '../kernels/memo.ts';
import { lastAtMost, rising } from '../kernels/vectors.ts';
import { capRow, rowOf } from '../qp/rows.ts';
import { contentOf, surveyOf, valueAt } from './stated.ts';

type Entries = number | null | readonly (number | null)[];

/** One map of constraints, of either kind of problem, at one time. */
export interface Block {
  readonly lower?: Entries;
  readonly upper?: Entries;
  readonly longOnly?: boolean | readonly string[];
  readonly maxShare?: number;
  readonly groups?: readonly { assets: readonly string[]; minShare?: number; maxShare?: number }[];
  readonly marketNeutral?: boolean;
  readonly maxLeverage?: number;
  readonly H?: Matrix;
  readonly d?: Entries;
  readonly Heq?: Matrix;
  readonly deq?: Entries;
}

function entry(entries: Entries | undefined, i: number): number | null | undefined {
  return Array.isArray(entries) ? entries[i] : (entries as number | null | undefined);
}

/** `sign·Σ u[members] + total·sum(u) ≤ limit`. */
function sumRow(members: Vector, sign: number, total: number, limit: number): Row {
  return { indices: members, weights: members.map(() => sign), total, limit, equality: false };
}

const sparse = memoised((normal: Vector) => rowOf(normal, 0));

function limited(normal: Vector, limit: number | null | undefined, equality: boolean): Row {
  const { indices, weights } = sparse(normal);
  return { indices, weights, total: 0, limit: limit ?? 0, equality };
}

/** The rows of one block, in the order of the problem's labels. */
export function blockRows(block: Block, names: readonly string[]): Row[] {
  const { lower, upper, longOnly, maxShare, groups = [], marketNeutral, H = [], d, Heq = [], deq } = block;
  const everyone = [...names.keys()];
  const positions = (chosen: readonly string[]): number[] => [...new Set(chosen)].map((name) => names.indexOf(name));
  const bounds = (entries: Entries | undefined, sign: number): Row[] =>
    everyone.flatMap((i) => {
      const bound = entry(entries, i) ?? Infinity;
      return Number.isFinite(bound) ? sumRow([i], sign, 0, sign * bound) : [];
    });
  const share = (members: Vector, sign: number, value?: number): Row[] =>
    value === undefined ? [] : [sumRow(members, sign, -sign * value, 0)];
  return [
    ...bounds(lower, -1),
    ...bounds(upper, 1),
    ...(longOnly === true ? everyone : positions(longOnly || [])).map((i) => sumRow([i], -1, 0, 0)),
    ...everyone.flatMap((i) => share([i], 1, maxShare)),
    ...groups.flatMap((group) => {
      const members = rising(positions(group.assets));
      return [...share(members, -1, group.minShare), ...share(members, 1, group.maxShare)];
    }),
    ...(marketNeutral ? [{ ...capRow(0), equality: true }] : []),
    ...H.map((normal, j) => limited(normal, entry(d, j), false)),
    ...Heq.map((normal, j) => limited(normal, entry(deq, j), true)),
  ];
}

export function blocksAt(constraints: unknown, t: number, horizon: number): Block[] {
  return [valueAt(constraints ?? [], t, horizon)].flat() as Block[];
}

/** The rows that the stated `constraints` give at each time. They are the same list while they do not change. */
export function statedRows(constraints: unknown, names: readonly string[], horizon: number): (t: number) => Row[] {
  const { times, stepwise } = surveyOf(constraints);
  let last: { key: number; rows: Row[] } | undefined;
  return (t) => {
    const key = stepwise ? lastAtMost(times, Math.min(t, justBefore(horizon))) : t;
    if (last?.key !== key)
      last = { key, rows: blocksAt(constraints, t, horizon).flatMap((one) => blockRows(one, names)) };
    return last.rows;
  };
}

/** The constraints of the problem's file, which is what a reader sees; or, where that has formulas, their values. */
export function statedConstraints(problem: Problem): unknown {
  const stated = contentOf(problem).constraints;
  const written = fileOf(problem)?.constraints;
  const names = new Set(['longOnly', 'assets', 'name', 'interpolation']);
  const hasFormula = (raw: unknown): boolean =>
    typeof raw === 'string' ||
    (typeof raw === 'object' && Object.entries(raw ?? {}).some(([key, part]) => !names.has(key) && hasFormula(part)));
  return written && !hasFormula(written) ? written : stated;
}

/** The least cap on leverage that a plan states, or else the one that its family has by default. */
export const statedCap = memoised((problem: PortfolioProblem): number | undefined => {
  const caps = blocksAt(statedConstraints(problem), 0, problem.horizon).flatMap(({ maxLeverage }) => maxLeverage ?? []);
  return caps.length > 0 ? Math.min(...caps) : problem.maxLeverage;
});
