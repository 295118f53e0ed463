import type { PortfolioProblem, Vector } from '@conelq/model';
import { statedCap } from '../content/constraints.ts';
import { product } from '../kernels/matrices.ts';
import { memoised } from '../kernels/memo.ts';
import { dot, largest, lastAtMost, scaled, sum } from '../kernels/vectors.ts';
import { allowedHoldings } from '../plans/plan-trial.ts';
import { highestGain } from '../plans/static-strategies.ts';
import { minimise, type Minimum, MOST_FOR_QUADPROG } from '../qp/minimise.ts';
import { marketEquation } from '../riccati/equation.ts';
import { NoSuchFigure } from '../run/check.ts';

/** A stretch is cut until its middle is this near, in drift and in volatility, to the mix of its ends. */
const STRAIGHT = 3e-4;
/** The frontier ends this near the highest drift. */
const NEAR_THE_END = 1e-6;
const MOST_DOUBLINGS = 40;
const BISECTIONS = 30;
const MOST_CORNERS = { small: 400, large: 60 };

/** The excess drift and the variance rate of a mix of wealth. */
export interface Exposure {
  readonly drift: number;
  readonly variance: number;
}

interface Corner extends Exposure {
  readonly tolerance: number;
  readonly mix: Vector;
  /** `Σ·mix`. */
  readonly pull: Vector;
}

/** The efficient mixes under a cap. */
export interface Frontier {
  /** The square of the cone's best Sharpe ratio. */
  readonly squaredSharpe: number;
  /** The relative error that is left where there were too many corners to trace. */
  readonly error: number;
  /** The allowed mix that minimises `½w'Σw - tolerance·b'w`. */
  at(tolerance: number): Exposure;
  /** The highest drift of an allowed mix with at most this variance. */
  bestDrift(variance: number): number;
}

function between(a: Corner, b: Corner, cross: number, tolerance: number): Exposure {
  const share = (tolerance - a.tolerance) / (b.tolerance - a.tolerance);
  const variance = (1 - share) ** 2 * a.variance + 2 * share * (1 - share) * cross + share ** 2 * b.variance;
  return { drift: a.drift + share * (b.drift - a.drift), variance };
}

/** The mixes are piecewise linear in the tolerance for risk. Each corner is a programme whose KKT conditions hold. */
export const frontierOf = memoised((problem: PortfolioProblem): Frontier => {
  const { DD, lean, rows: cone } = marketEquation(problem).at(0);
  const rows = allowedHoldings(problem, 1);
  let last: Minimum | undefined;
  const cornerOf = (tolerance: number, mix: Vector): Corner => {
    const pull = product(DD, mix).value;
    return { tolerance, mix, pull, drift: dot(lean, mix), variance: dot(mix, pull) };
  };
  const solved = (tolerance: number): Corner =>
    cornerOf(tolerance, (last = minimise({ P: DD, c: scaled(lean, -tolerance), rows }, last)).x);

  // Until the cap binds, every mix is a multiple of the cone's best.
  const best = cornerOf(1, minimise({ P: DD, c: scaled(lean, -1), rows: cone }).x);
  if (!(best.drift > 0)) throw new NoSuchFigure('no allowed holding is expected to beat cash');
  const first = (statedCap(problem) ?? 0) / sum(best.mix);
  const corners = [0, first].map((tolerance) => cornerOf(tolerance, scaled(best.mix, tolerance)));
  const highest = highestGain(problem, lean);
  while (corners.length < MOST_DOUBLINGS && corners[corners.length - 1].drift < (1 - NEAR_THE_END) * highest) {
    corners.push(solved(4 * corners[corners.length - 1].tolerance));
  }

  const most = MOST_CORNERS[lean.length <= MOST_FOR_QUADPROG ? 'small' : 'large'];
  const open = corners.slice(2).map((b, i) => ({ a: corners[i + 1], b, error: Infinity }));
  while (open.length > 0 && corners.length < most) {
    const [{ a, b }] = open.sort((p, q) => q.error - p.error || 0).splice(0, 1);
    const middle = solved(Math.sqrt(a.tolerance * b.tolerance));
    const guess = between(a, b, dot(a.mix, b.pull), middle.tolerance);
    const error = Math.max(
      Math.abs(guess.drift / middle.drift - 1),
      Math.abs(guess.variance / middle.variance - 1) / 2,
    );
    corners.push(middle);
    if (error > STRAIGHT) open.push({ a, b: middle, error }, { a: middle, b, error });
  }
  corners.sort((a, b) => a.tolerance - b.tolerance);
  const tolerances = corners.map(({ tolerance }) => tolerance);
  const crosses = corners.slice(1).map((b, i) => dot(corners[i].mix, b.pull));
  const at = (tolerance: number): Exposure => {
    const i = lastAtMost(tolerances, tolerance);
    return i < crosses.length ? between(corners[i], corners[i + 1], crosses[i], tolerance) : corners[i];
  };
  const bestDrift = (variance: number): number => {
    const i = corners.findLastIndex((corner) => corner.variance <= variance);
    let [low, high] = [tolerances[i], tolerances[i + 1] ?? tolerances[i]];
    for (let k = 0; k < BISECTIONS; k++) {
      const middle = (low + high) / 2;
      [low, high] = at(middle).variance <= variance ? [middle, high] : [low, middle];
    }
    return at(high).drift;
  };
  return { squaredSharpe: best.drift, error: largest(open.map(({ error }) => error)) / 2, at, bestDrift };
});
