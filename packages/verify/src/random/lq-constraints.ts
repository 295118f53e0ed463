import type { LqConstraintsFile, Vector } from '@conelq/model';
import fc from 'fast-check';
import { dot, scaled } from '../kernels/vectors.ts';
import { hundredths, listOf, type Scheduler, tidy } from './entries.ts';

export const LQ_CONSTRAINTS = ['none', 'box', 'cone', 'polyhedron', 'equalities', 'degenerate'] as const;

/** A kind of constraint set. `degenerate` has repeated, opposite and summed rows, all through one point. */
export type LqConstraintKind = (typeof LQ_CONSTRAINTS)[number];

/** One control's entry in a gain that every constraint allows, and the room below and above it. */
export interface Interval {
  readonly anchor: number;
  readonly below: number | null;
  readonly above: number | null;
}

interface RowDraw {
  readonly weights: Vector;
  readonly slack: number;
}

const room = fc.option(hundredths(0, 1));

export const interval: fc.Arbitrary<Interval> = fc.record({ anchor: hundredths(-1, 1), below: room, above: room });

export function rowDraws(size: number): fc.Arbitrary<RowDraw[]> {
  return listOf(fc.record({ weights: listOf(hundredths(-1, 1), size), slack: hundredths(0, 0.5) }), 1, size + 2);
}

function degenerate(rows: readonly RowDraw[]): RowDraw[] {
  const [first, last] = [rows[0].weights, rows[rows.length - 1].weights];
  const extra = [first, scaled(first, 3), scaled(last, -1), first.map((weight, i) => weight + last[i])];
  return [...rows.map(({ weights }) => weights), ...extra].map((weights) => ({ weights, slack: 0 }));
}

/** Constraints that hold at the anchor. All limits change through time by one factor, which keeps them feasible. */
export function lqConstraints(
  kind: LqConstraintKind,
  intervals: readonly Interval[],
  draws: readonly RowDraw[],
  limits: (at: (factor: number) => (number | null)[]) => ReturnType<Scheduler>,
): LqConstraintsFile | undefined {
  const n = intervals.length;
  const anchor = intervals.map((entry) => tidy(Math.round((100 * entry.anchor) / n) / 100));
  const stretched = (values: readonly (number | null)[]): Vector =>
    limits((factor) => values.map((value) => (value === null ? null : tidy(value * factor)))) as Vector;
  const normals = (rows: readonly RowDraw[]): number[][] =>
    rows.map(({ weights }) => weights.slice(0, n).map((w) => tidy(w)));
  const sides = (rows: readonly RowDraw[]): Vector =>
    stretched(rows.map(({ weights, slack }) => dot(anchor, weights) + slack));
  const polyhedron = (rows: readonly RowDraw[]): LqConstraintsFile => ({ H: normals(rows), d: sides(rows) });
  const box = (): LqConstraintsFile => ({
    lower: stretched(intervals.map(({ below }, i) => (below === null ? null : anchor[i] - below))),
    upper: stretched(intervals.map(({ above }, i) => (above === null ? null : anchor[i] + above))),
  });
  const equalities = draws.slice(0, Math.max(1, n - 1)).map(({ weights }) => ({ weights, slack: 0 }));
  return {
    none: () => undefined,
    box,
    cone: () => ({ H: normals(draws) }),
    polyhedron: () => polyhedron(draws),
    equalities: () => ({ ...box(), Heq: normals(equalities), deq: sides(equalities) }),
    degenerate: () => polyhedron(degenerate(draws)),
  }[kind]();
}
