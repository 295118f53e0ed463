import { ConelqError, type Matrix, type PortfolioProblem, type Row, type Vector } from '@conelq/model';
import { dot, largest, QuadraticProgram, sum, type QpSolution } from '@conelq/numerics';
import { qpFailures } from '@conelq/solver';
import { SparseMix } from '../outlook/mixes.ts';
import { EfficientCurve, type Corner } from './curve.ts';

/** The next piece is probed this far past a corner, relative to its τ. */
const PROBE_STEP = 1e-7;
/** A slack or multiplier that changes this slowly, relative to its scale, is constant but for rounding. */
const STEADY = 1e-10;
/** A piece that lasts to this multiple of its first τ lasts for ever: what drift remains to be had is rounding. */
const ENDLESS = 1e8;
/** A portfolio with this share of the best squared Sharpe ratio of a single asset is rounding. */
const NO_PREMIUM = 1e-22;
const MOST_CORNERS_PER_ROW = 50;

/** A single-period problem: the assets' excess returns have mean `premium`, and the weights lie in the cone `rows`. */
export interface StaticMarket {
  readonly premium: Vector;
  readonly covariance: Matrix;
  readonly rows: readonly Row[];
}

export function marketToday(problem: PortfolioProblem): StaticMarket {
  const { rate, drift, covariance, rows } = problem.at(0);
  return { premium: drift.map((mu) => mu - rate), covariance, rows };
}

function cornerOf({ premium, covariance }: StaticMarket, tolerance: number, weights: Vector): Corner {
  const variance = new SparseMix(weights).through(covariance);
  return { tolerance, weights, drift: dot(premium, weights), variance };
}

function isWorthHolding({ premium, covariance }: StaticMarket, best: Corner): boolean {
  const bestSingle = largest(premium.map((b, i) => (b * b) / covariance[i][i]));
  return best.drift > 0 && best.variance > NO_PREMIUM * bestSingle * best.tolerance ** 2;
}

/** The cone's efficient weights at τ = 1, which have its best Sharpe ratio; nothing if none of it beats cash. */
export function tangency(market: StaticMarket): Corner | undefined {
  const { x } = new QuadraticProgram(market.covariance, market.rows, qpFailures()).minimise(
    market.premium.map((b) => -b),
  );
  const best = cornerOf(market, 1, x);
  return isWorthHolding(market, best) ? best : undefined;
}

/** Each row's left side at `x`. */
function along(x: Vector): (row: Row) => number {
  const total = sum(x);
  return (row) => row.indices.reduce((value, index, j) => value + row.weights[j] * x[index], row.total * total);
}

/** How much further τ can rise before a slack row binds or a multiplier falls to zero. */
function lengthOfPiece(
  { premium, rows }: StaticMarket,
  tolerance: number,
  point: QpSolution,
  slope: Pick<QpSolution, 'x' | 'multipliers'>,
): number {
  const [level, rise] = [along(point.x), along(slope.x)];
  const [steadyWeight, steadyForce] = [(STEADY * largest(point.x)) / tolerance, STEADY * largest(premium)];
  const active = new Set(point.active);
  return rows.reduce((length, row, j) => {
    const size = largest(row.weights) + Math.abs(row.total);
    if (row.equality) return length;
    if (!active.has(j)) {
      return rise(row) > steadyWeight * size ? Math.min(length, (row.limit - level(row)) / rise(row)) : length;
    }
    const fall = -slope.multipliers[j];
    return fall * size > steadyForce ? Math.min(length, point.multipliers[j] / fall) : length;
  }, Infinity);
}

/** Removes the rounding that would leave long-only weights a little below zero or above the cap. */
function withinCap(weights: Vector, cap: number): number[] {
  const held = weights.map((weight) => (weight > Number.EPSILON * cap * weights.length ? weight : 0));
  const shrink = Math.min(1, cap / sum(held));
  return held.map((weight) => weight * shrink);
}

/** The row `sum(w) ≤ cap`. */
export function capRow(cap: number): Row {
  return { indices: [], weights: [], total: 1, limit: cap, equality: false };
}

/** What bounds the weights in a cone. */
export interface Bounds {
  /** Rows whose limits are above zero. */
  readonly rows: readonly Row[];
  /** Removes the rounding that would leave weights a little outside the rows. */
  tidy(weights: Vector): Vector;
  /** The tracing ends at the first corner with this variance or more. */
  readonly mostVariance?: number;
  /** Corners whose τ are closer than this share are skipped. Between those that remain, mixes are then only nearly efficient. */
  readonly leastStep?: number;
}

/**
 * Traces the minimiser of `½w'Σw - τ·b'w` over a cone and its bounds, from one corner to the next, starting with no
 * holdings. Returns nothing if no allowed weights beat cash.
 */
export function traceCorners(
  cone: StaticMarket,
  { rows, tidy, mostVariance, leastStep = 0 }: Bounds,
): Corner[] | undefined {
  const market = { ...cone, rows: [...cone.rows, ...rows] };
  const program = new QuadraticProgram(market.covariance, market.rows, qpFailures());
  const pull = (tolerance: number): Vector => market.premium.map((b) => -tolerance * b);
  // The variance on a piece is a constant of zero or more, plus τ² times the rise of the drift.
  const enough = (rise: number): number => Math.sqrt((mostVariance ?? Infinity) / rise);

  // Until a bound binds, the weights are the cone's best, scaled.
  const best = tangency(cone);
  if (!best) return undefined;
  const level = along(best.weights);
  const reach = rows.map((row) => (level(row) > 0 ? row.limit / level(row) : Infinity));
  let tolerance = reach.reduce((least, each) => Math.min(least, each), enough(best.drift));
  const none = market.premium.map(() => 0);
  const corners = [cornerOf(market, 0, none)];

  while (corners.length <= MOST_CORNERS_PER_ROW * market.rows.length) {
    const corner = cornerOf(market, tolerance, tidy(program.minimise(pull(tolerance)).x));
    corners.push(corner);
    if (corner.variance * (1 + PROBE_STEP) >= (mostVariance ?? Infinity)) return corners;
    const probe = tolerance * (1 + PROBE_STEP);
    const [point, slope] = [program.minimise(pull(probe)), program.sensitivity(pull(1))];
    const length = lengthOfPiece(market, probe, point, slope);
    const rise = dot(market.premium, slope.x);
    const last = rise * probe > STEADY * corner.drift ? enough(rise) : Infinity;
    if (length > ENDLESS * probe && last === Infinity) return corners;
    tolerance = Math.max(Math.min(Math.max(probe + length, tolerance * (1 + leastStep)), last), probe);
  }
  throw new ConelqError(
    'NO_CONVERGENCE',
    'The efficient portfolios under constraints.maxLeverage could not be traced, because the covariance is nearly ' +
      'singular or the constraints nearly repeat each other. Remove duplicate assets or constraints.',
  );
}

/** The efficient portfolios of a long-only cone with `sum(w) ≤ cap`; nothing if none of them beats cash. */
export function traceEfficientCurve(cone: StaticMarket, cap: number): EfficientCurve | undefined {
  const corners = traceCorners(cone, { rows: [capRow(cap)], tidy: (weights) => withinCap(weights, cap) });
  return corners && new EfficientCurve(corners);
}
