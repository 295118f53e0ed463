import { Inconclusive } from '../run/check.ts';
import { brokenRow } from './conditions.ts';
import { type Budget, eliminateDefinite, type Elimination } from './elimination.ts';
import type { Inequality, Quadratic } from './exact-problem.ts';
import { abs, dot, type Ratios } from './ratios.ts';

/** A gain, and a multiplier for each inequality. */
export interface Point {
  readonly K: Ratios;
  readonly nu: Ratios;
}

/** An inequality and its place in the list. */
interface WholeRow extends Inequality {
  readonly index: number;
  /** The largest absolute weight, or 1 for a row of zeros. */
  readonly length: bigint;
}

function wholeRow(row: Inequality, index: number): WholeRow {
  return { ...row, index, length: row.normal.reduce((most, weight) => (abs(weight) > most ? abs(weight) : most), 1n) };
}

const along = ({ normal }: WholeRow, K: readonly bigint[]): bigint => dot(normal, K);

/** Independent rows held as equalities, and the KKT system `PK + H'λ = -force`, `HK = limits` that they give. */
class WorkingSet {
  rows: WholeRow[] = [];
  readonly #system: Elimination;
  readonly #size: number;

  constructor(system: Elimination, size: number) {
    this.#system = system;
    this.#size = size;
  }

  /** The common denominator of what `solve` returns. */
  get denominator(): bigint {
    return abs(this.#system.determinant);
  }

  /** Adds a row, unless it depends on those that are held. */
  add(row: WholeRow): void {
    if (this.#system.append([...row.normal, ...this.rows.map(() => 0n), 0n])) this.rows.push(row);
  }

  drop(position: number): void {
    const later = this.rows.splice(position).slice(1);
    this.#system.truncate(this.#size + position);
    for (const row of later) this.add(row);
  }

  solve(force: readonly bigint[], limits = this.rows.map(({ limit }) => limit)): { K: bigint[]; lambda: bigint[] } {
    const solution = this.#system.solve([...force.map((entry) => -entry), ...limits]);
    return { K: solution.slice(0, this.#size), lambda: solution.slice(this.#size) };
  }
}

function mostViolated(rows: readonly WholeRow[], K: readonly bigint[], denominator: bigint): WholeRow | undefined {
  let worst: { row: WholeRow; excess: bigint } | undefined;
  for (const row of rows) {
    const excess = along(row, K) - row.limit * denominator;
    if (excess > 0n && (!worst || excess * worst.row.length > worst.excess * row.length)) worst = { row, excess };
  }
  return worst?.row;
}

/**
 * Raises a violated row's multiplier until the row holds, dropping each row whose own multiplier reaches zero first.
 */
function enforce(held: WorkingSet, p: readonly bigint[], row: WholeRow): void {
  for (;;) {
    const start = held.solve(p);
    const rate = held.solve(row.normal, new Array<bigint>(held.rows.length).fill(0n));
    // The step is distance/speed. A speed of zero, for a row that depends on those held, is an endless step.
    let [distance, speed] = [along(row, start.K) - row.limit * held.denominator, -along(row, rate.K)];
    let blocking = -1;
    rate.lambda.forEach((slope, j) => {
      if (slope < 0n && (speed === 0n || start.lambda[j] * speed < distance * -slope)) {
        [distance, speed, blocking] = [start.lambda[j], -slope, j];
      }
    });
    if (speed === 0n) {
      throw new Inconclusive(
        'Taken at their exact binary values, the constraints conflict by a rounding error. Drop the rows that repeat others.',
      );
    }
    if (blocking < 0) return held.add(row);
    held.drop(blocking);
  }
}

/**
 * The exact minimiser of a quadratic over the rows, with its multipliers; nothing unless P is positive definite.
 * This is Goldfarb and Idnani's dual method, which in exact arithmetic ends even on duplicate and degenerate rows.
 * `guess` names the rows that are thought to bind. A wrong guess costs only time.
 */
export function exactMinimiser(
  { M, under }: Quadratic,
  inequalities: readonly Inequality[],
  guess: readonly number[],
  budget: Budget,
): Point | undefined {
  const p = M[M.length - 1].slice(0, -1);
  const elimination = eliminateDefinite(M.slice(0, -1), budget);
  if (!elimination) return undefined;
  const rows = inequalities.map(wholeRow);
  const held = new WorkingSet(elimination, p.length);
  for (const index of guess) held.add(rows[index]);
  for (;;) {
    const { K, lambda } = held.solve(p);
    const pulling = lambda.findLastIndex((multiplier) => multiplier < 0n);
    if (pulling >= 0) {
      held.drop(pulling);
      continue;
    }
    budget.spend(rows.length, held.denominator);
    const violated = mostViolated(rows, K, held.denominator);
    if (violated) {
      enforce(held, p, violated);
      continue;
    }
    const tops = rows.map(() => 0n);
    held.rows.forEach((row, j) => (tops[row.index] = 2n * lambda[j] * row.under));
    return { K: { tops: K, under: held.denominator }, nu: { tops, under: held.denominator * under } };
  }
}

/** `|K - centre|²`. */
export function distanceFrom({ tops, under }: Ratios): Quadratic {
  const M = tops.map((top, i) => [...tops.map((_, j) => (i === j ? under * under : 0n)), -top * under]);
  return { M: [...M, [...tops.map((top) => -top * under), dot(tops, tops)]], under: under * under };
}

/** The allowed gain that is nearest to K. `guess` is as for {@link exactMinimiser}. */
export function nearestAllowed(
  K: Ratios,
  rows: readonly Inequality[],
  guess: readonly number[],
  budget: Budget,
): Ratios {
  if (brokenRow(rows, K) < 0) return K;
  // The step from K, in units of its denominator, has the identity as its matrix, which keeps the numbers short.
  const shifted = rows.map((row) => ({ ...row, limit: row.limit * K.under - dot(row.normal, K.tops) }));
  const step = exactMinimiser(distanceFrom({ tops: K.tops.map(() => 0n), under: 1n }), shifted, guess, budget)?.K;
  if (!step) throw new RangeError('The identity is positive definite.');
  return { tops: K.tops.map((top, i) => top * step.under + step.tops[i]), under: K.under * step.under };
}

/** The inequalities whose multipliers are not zero. */
export function bindingIn({ tops }: Ratios): number[] {
  return [...tops.keys()].filter((j) => tops[j] > 0n);
}
