import {
  CONSISTENCY,
  FEASIBILITY,
  ITERATIONS_PER_UNKNOWN,
  KKT_LIMIT,
  KKT_TARGET,
  OPTIMALITY,
  OPTIMALITY_WIDENING,
  WIDEST_OPTIMALITY,
} from './tolerances.ts';
import { KktCheck, type KktResiduals } from './kkt.ts';
import type { RowSet } from './row-set.ts';
import { WorkingSet } from './working-set.ts';

const NONE = -1;

/** The caller's errors for the ways in which a solve can fail. */
export interface QpFailures {
  /** These rows, in rising order, cannot all hold, and none of them can be left out of the conflict. */
  conflict(rows: readonly number[]): Error;
  unsettled(iterations: number): Error;
  inaccurate(condition: keyof KktResiduals, residual: number): Error;
}

/**
 * A dual active-set method for `min ½x'Px + c'x` subject to rows `a'x ≤ limit`, with P positive definite.
 *
 * The multipliers stay non-negative while violated rows are brought in, so the dual objective rises at each step,
 * degenerate vertices cause no cycling, and the previous working set is a valid start for any new data.
 */
export class ActiveSetSolver {
  readonly set: WorkingSet;
  /** c, which the caller fills. */
  readonly linear: Float64Array;
  readonly x: Float64Array;
  /** One for each row, zero unless the row is held. */
  multipliers = new Float64Array(0);
  /** The multipliers of the minimum on the working set, of either sign. */
  private target = new Float64Array(0);
  private values = new Float64Array(0);
  private releases = new Int32Array(0);
  /** Rows that rounding shows as violated at this x, although the held rows imply them. */
  private readonly implied = new Set<number>();
  private readonly check: KktCheck;

  constructor(
    size: number,
    private readonly failures: QpFailures,
  ) {
    this.set = new WorkingSet(size);
    this.linear = new Float64Array(size);
    this.x = new Float64Array(size);
    this.check = new KktCheck(this.set);
  }

  /**
   * Takes up the Hessian in `set.hessian` and the given rows. The first working set is the bounds on signs: few
   * variables of a large long-only problem ever leave zero, so the factors stay small.
   */
  load(rows: RowSet): void {
    if (rows.count === this.values.length) return this.set.load(rows);
    this.multipliers = new Float64Array(rows.count);
    this.target = new Float64Array(rows.count);
    this.values = new Float64Array(rows.count);
    this.releases = new Int32Array(rows.count);
    this.set.rows = rows;
    this.set.rebuild(rows.signBounds());
  }

  /** Sets `x` and `multipliers` to the optimum. */
  minimise(): void {
    const limit = ITERATIONS_PER_UNKNOWN * (this.set.size + this.set.rows.count);
    this.releases.fill(0);
    this.restart();
    for (let iteration = 0; iteration < limit; iteration++) {
      const row = this.mostViolated();
      if (row !== NONE) this.bringIn(row);
      else if (this.passesKktCheck()) return this.set.rows.clampToBounds(this.x);
      else this.refresh();
    }
    throw this.failures.unsettled(limit);
  }

  private restart(): void {
    this.multipliers.fill(0);
    this.moveToMinimum(NONE);
  }

  private refresh(): void {
    this.set.rebuild();
    this.restart();
  }

  /** Moves to the minimum on the working set, releasing each row whose multiplier reaches zero on the way. */
  private moveToMinimum(newcomer: number): void {
    const { set, multipliers, target } = this;
    for (;;) {
      set.solve(this.linear, 1, this.x, target);
      const blocker = this.firstToReachZero(newcomer);
      const step = blocker === NONE ? 1 : multipliers[blocker] / (multipliers[blocker] - target[blocker]);
      for (let p = 0; p < set.size; p++) {
        const row = set.holder[p];
        if (row !== NONE) this.setMultiplier(row, (1 - step) * multipliers[row] + step * target[row]);
      }
      if (blocker === NONE) break;
      this.release(blocker);
    }
    if (this.implied.size > 0) this.implied.clear();
  }

  private firstToReachZero(newcomer: number): number {
    const { set, multipliers, target } = this;
    for (;;) {
      let first = NONE,
        shortest = Infinity;
      for (let p = 0; p < set.size; p++) {
        const row = set.holder[p];
        if (row === NONE || row === newcomer || target[row] >= 0 || set.rows.equality[row]) continue;
        // Among multipliers that start at zero, the most negative goes first.
        const step = multipliers[row] / (multipliers[row] - target[row]) || target[row] * set.rows.norms[row];
        if (step < shortest) {
          first = row;
          shortest = step;
        }
      }
      if (first === NONE) return NONE;
      const tolerance = Math.min(OPTIMALITY * OPTIMALITY_WIDENING ** this.releases[first], WIDEST_OPTIMALITY);
      if (-target[first] > tolerance * set.multiplierMagnitude(first, this.linear, this.x)) return first;
      target[first] = 0;
    }
  }

  private mostViolated(): number {
    const { rows, held } = this.set;
    rows.multiply(this.x, this.values);
    let worst = NONE,
      furthest = 0;
    for (let row = 0; row < rows.count; row++) {
      const excess = this.values[row] - rows.limits[row];
      const violation = rows.equality[row] ? Math.abs(excess) : excess;
      if (!(violation > 0) || held[row] !== NONE) continue;
      const distance = violation / rows.norms[row];
      if (distance < furthest || this.implied.has(row)) continue;
      if (violation <= FEASIBILITY * rows.magnitude(row, this.x)) continue;
      worst = row;
      furthest = distance;
    }
    return worst;
  }

  private bringIn(row: number): void {
    if (this.set.hold(row)) return this.moveToMinimum(row);
    const side = Math.sign(this.values[row] - this.set.rows.limits[row]);
    const shares = this.set.list().map((held) => ({ held, share: side * this.set.shareOf(held) }));
    const involved = shares.filter(({ share }) => share !== 0);
    if (this.isImplied(row, side, involved)) this.implied.add(row);
    else this.swapIn(row, side, involved);
  }

  /** Whether a dependent row's limit agrees with those of the held rows. Unlike `a'x`, this owes nothing to P. */
  private isImplied(row: number, side: number, involved: readonly Share[]): boolean {
    const { rows } = this.set;
    let excess = -side * rows.limits[row];
    let magnitude = rows.magnitude(row, this.x);
    for (const { held, share } of involved) {
      excess += share * rows.limits[held];
      magnitude += Math.abs(share) * rows.magnitude(held, this.x);
    }
    return excess <= CONSISTENCY * magnitude;
  }

  /** Shifts weight from the held rows onto a row that depends on them, until one of them can give way to it. */
  private swapIn(row: number, side: number, involved: readonly Share[]): void {
    const { set, multipliers } = this;
    let leaving = NONE,
      weight = Infinity;
    for (const { held, share } of involved) {
      if (share > 0 && !set.rows.equality[held] && multipliers[held] / share < weight) {
        [leaving, weight] = [held, multipliers[held] / share];
      }
    }
    if (leaving === NONE) {
      if (set.updates > 0) return this.refresh();
      // The held rows are independent, so no row of this combination can be left out of the conflict.
      throw this.failures.conflict([row, ...involved.map(({ held }) => held)].sort((a, b) => a - b));
    }
    for (const { held, share } of involved) this.setMultiplier(held, multipliers[held] - weight * share);
    this.release(leaving);
    if (set.hold(row)) multipliers[row] = side * weight;
    this.moveToMinimum(row);
  }

  private setMultiplier(row: number, value: number): void {
    this.multipliers[row] = value > 0 || this.set.rows.equality[row] ? value : 0;
  }

  private release(row: number): void {
    this.multipliers[row] = 0;
    this.releases[row]++;
    this.set.release(row);
  }

  private passesKktCheck(): boolean {
    const { stationarity, feasibility } = this.check.measure(this.linear, this.x, this.multipliers, this.values);
    const worst = Math.max(stationarity, feasibility);
    if (this.set.updates > 0) return worst <= KKT_TARGET;
    if (worst <= KKT_LIMIT) return true;
    throw this.failures.inaccurate(worst === feasibility ? 'feasibility' : 'stationarity', worst);
  }
}

/** A held row's part in the combination that makes a dependent row. */
interface Share {
  readonly held: number;
  readonly share: number;
}
