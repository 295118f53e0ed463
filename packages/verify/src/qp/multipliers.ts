// Multipliers for a given point: the least squares problem min |slope + H'ν/2| over ν ≥ 0, by projected conjugate
// gradients. It needs only products with the sparse rows, and does not mind rows that repeat or depend on each other.
import type { Row, Vector } from '@conelq/model';
import { dot, largest, plus, zeros } from '../kernels/vectors.ts';
import { alongRows, combination } from './rows.ts';

/** What is left of a slope of size 1 when it is balanced to rounding. */
export const BALANCED = 1e-14;
/** The search has settled when no row can take more than this share of what is left. */
const SETTLED = 1e-9;
const MOST_ROUNDS = 400;
/** Conjugate gradients would end within as many steps as there are rows, but for rounding. */
const STEPS = { perRow: 3, least: 10, most: 500 };
const SHARES = [1, 1 / 2, 1 / 4, 1 / 16, 1 / 256];

/** Multipliers, and the part of the slope that they leave. */
export interface Balance {
  /** One for each row, zero where the row was not usable. */
  readonly multipliers: Vector;
  /** `slope + H'ν/2`. */
  readonly left: Vector;
  /** Whether no multipliers do better. Then `-left` is an allowed direction in which the objective falls. */
  readonly settled: boolean;
}

/** Rows scaled to unit length. A row of zeros has the scale zero. */
class UnitRows {
  readonly scales: Vector;

  constructor(
    readonly rows: readonly Row[],
    readonly size: number,
  ) {
    this.scales = rows.map(({ weights, total }) => {
      const squares = weights.reduce(
        (all, weight) => all + (weight + total) ** 2,
        (size - weights.length) * total ** 2,
      );
      return squares > 0 ? 1 / Math.sqrt(squares) : 0;
    });
  }

  along(force: Vector): number[] {
    return alongRows(this.rows, force).map((value, j) => value * this.scales[j]);
  }

  combine(y: Vector): number[] {
    const weights = y.map((weight, j) => weight * this.scales[j]);
    return combination(this.rows, weights, this.size);
  }
}

/** The least change in the `free` weights that leaves the least of `left`. */
function leastSquaresStep(rows: UnitRows, free: readonly boolean[], start: Vector, floor: number): Vector {
  const descent = (left: Vector): number[] => rows.along(left).map((pull, j) => (free[j] ? -pull : 0));
  let [step, left, direction]: Vector[] = [zeros(free.length), start, descent(start)];
  let squares = dot(direction, direction);
  const most = Math.min(STEPS.most, STEPS.least + STEPS.perRow * free.length);
  for (let k = 0; k < most && squares > (floor + (SETTLED * largest(left)) / 10) ** 2; k++) {
    const change = rows.combine(direction);
    const length = squares / dot(change, change);
    if (!Number.isFinite(length)) break;
    [step, left] = [plus(step, direction, length), plus(left, change, length)];
    const next = descent(left);
    [direction, squares] = [plus(next, direction, dot(next, next) / squares), dot(next, next)];
  }
  return step;
}

/**
 * The multipliers of the `usable` rows that best balance `slope`, whose terms have size 1. `start` may come from
 * anywhere: it changes the time taken, and not what is left.
 */
export function balance(slope: Vector, all: readonly Row[], usable: readonly number[], start?: Vector): Balance {
  const rows = new UnitRows(
    usable.map((j) => all[j]),
    slope.length,
  );
  const signed = rows.rows.map(({ equality }) => !equality);
  const pointAt = (weights: Vector): { y: Vector; left: Vector; squares: number } => {
    const y = weights.map((weight, j) => (signed[j] && !(weight > 0) ? 0 : weight));
    const left = plus(slope, rows.combine(y));
    return { y, left, squares: dot(left, left) };
  };
  const [cold, warm] = [undefined, start].map((from) =>
    pointAt(usable.map((j, k) => (from?.[j] ?? 0) / 2 / rows.scales[k] || 0)),
  );
  let point = warm.squares < cold.squares ? warm : cold;
  let settled = false;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const { y, left, squares } = point;
    const [pulls, rounding] = [rows.along(left), Number.EPSILON * (1 + largest(y))];
    const free = y.map((weight, j) => !signed[j] || weight > 0 || pulls[j] < 0);
    const pull = largest(pulls.filter((_, j) => free[j]));
    settled = largest(left) <= BALANCED || pull <= SETTLED * largest(left) + rounding;
    if (settled) break;
    const step = leastSquaresStep(rows, free, left, rounding / 10);
    // The last share tried is that at which the first weight reaches zero, which is then set to it exactly.
    const reached = y.map((weight, j) => (signed[j] && weight > 0 && step[j] < 0 ? weight / -step[j] : Infinity));
    const first = reached.reduce((a, b) => Math.min(a, b), 1);
    const better = [...SHARES.filter((share) => share > first), first].some((share) => {
      point = pointAt(y.map((weight, j) => (reached[j] <= share ? 0 : weight + share * step[j])));
      return point.squares < squares || (share === first && first < 1 && point.squares <= squares * (1 + SETTLED));
    });
    if (better) continue;
    // Nothing is gained at the precision of the squares.
    [point, settled] = [{ y, left, squares }, pull <= Math.sqrt(SETTLED) * largest(left)];
    break;
  }
  const multipliers = zeros(all.length);
  usable.forEach((j, k) => (multipliers[j] = 2 * point.y[k] * rows.scales[k]));
  return { multipliers, left: point.left, settled };
}
