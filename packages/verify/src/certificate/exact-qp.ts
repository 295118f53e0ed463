import { Inconclusive } from '../run/check.ts';
import { Budget, Elimination } from './elimination.ts';
import type { Inequality, Quadratic } from './exact-problem.ts';
import { overCommonDenominator, ratio } from './fractions.ts';
import { definiteForm, type Witness } from './witness.ts';

/** An inequality times `scale`, which makes it whole. */
interface WholeRow {
  readonly index: number;
  readonly normal: readonly bigint[];
  readonly limit: bigint;
  readonly scale: bigint;
  /** The largest absolute weight, or 1 for a row of zeros. */
  readonly length: bigint;
}

const abs = (whole: bigint): bigint => (whole < 0n ? -whole : whole);

function wholeRow({ normal, limit }: Inequality, index: number): WholeRow {
  const { numerators, denominator } = overCommonDenominator([limit, ...normal]);
  const weights = numerators.slice(1);
  const length = weights.reduce((most, weight) => (abs(weight) > most ? abs(weight) : most), 1n);
  return { index, normal: weights, limit: numerators[0], scale: denominator, length };
}

/** `normal·K` for the K at the head of `point`. */
function along({ normal }: WholeRow, point: readonly bigint[]): bigint {
  return normal.reduce((total, weight, i) => total + weight * point[i], 0n);
}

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
      throw new Inconclusive('Taken at their exact binary values, the constraints conflict by a rounding error.');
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
  quadratic: Quadratic,
  inequalities: readonly Inequality[],
  guess: readonly number[],
  budget: Budget,
): Witness | undefined {
  const form = definiteForm(quadratic, budget);
  if (!form) return undefined;
  const rows = inequalities.map(wholeRow);
  const held = new WorkingSet(form.elimination, form.p.length);
  for (const index of guess) held.add(rows[index]);
  for (;;) {
    const { K, lambda } = held.solve(form.p);
    const pulling = lambda.findLastIndex((multiplier) => multiplier < 0n);
    if (pulling >= 0) {
      held.drop(pulling);
      continue;
    }
    budget.spend(rows.length, held.denominator);
    const violated = mostViolated(rows, K, held.denominator);
    if (violated) {
      enforce(held, form.p, violated);
      continue;
    }
    const beta = rows.map(() => ratio(0n));
    held.rows.forEach(({ index, scale }, j) => (beta[index] = ratio(2n * lambda[j] * scale, form.denominator)));
    return { x: ratio(held.denominator), u: K.map((entry) => ratio(entry)), beta };
  }
}
