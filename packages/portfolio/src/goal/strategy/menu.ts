import type { GoalProblem, Row, Vector } from '@conelq/model';
import { intervalOf, largest, sum } from '@conelq/numerics';
import { capRow, marketToday, traceCorners, type StaticMarket } from '../../efficient/trace.ts';
import { SparseMix } from '../../outlook/mixes.ts';
import { ceilingRow, requireRoomToInvest } from './limits.ts';

/** A step whose logarithm has a greater deviation than this all but surely loses everything, whatever the limits allow. */
const WILDEST_STEP = 4;
/** A weight this small a share of the largest is rounding. */
const NO_WEIGHT = 1e-13;
/** Corners whose variances differ by less than this share are one corner. */
const SAME_VARIANCE = 1e-12;
/**
 * Many assets have hundreds of corners that barely bend the curve. On 503 stocks, skipping those that are this close
 * leaves a seventh of them, and costs under 1e-5 of the drift above the rate.
 */
const MANY = { assets: 50, leastStep: 0.04 };

/**
 * The mixes that a strategy chooses among. A choice is a place: 2.25 is a quarter of the way from the third mix to the
 * fourth. With `names` the mixes are the user's own, and places are whole numbers.
 */
export class Menu {
  /** The place of the last mix. */
  readonly last: number;
  readonly volatilities: Float64Array;
  private readonly drifts: Float64Array;
  /** The variance at the place `k + s` is `volatilities[k]² + 2·slopes[k]·s + bends[k]·s²`. */
  private readonly slopes: Float64Array;
  private readonly bends: Float64Array;

  constructor(
    readonly market: StaticMarket,
    readonly mixes: readonly Vector[],
    readonly names?: readonly string[],
  ) {
    const { premium, covariance } = market;
    const sparse = mixes.map((weights) => new SparseMix(weights));
    const moves = mixes.map((from, k) => new SparseMix((mixes[k + 1] ?? from).map((to, i) => to - from[i])));
    this.last = mixes.length - 1;
    this.volatilities = Float64Array.from(sparse, (mix) => Math.sqrt(Math.max(mix.through(covariance), 0)));
    this.drifts = Float64Array.from(sparse, (mix) => mix.dot(premium));
    this.slopes = Float64Array.from(sparse, (mix, k) => mix.through(covariance, moves[k]));
    this.bends = Float64Array.from(moves, (move) => move.through(covariance));
  }

  /** Whether the first mix is cash. */
  get hasCash(): boolean {
    return this.volatilities[0] === 0;
  }

  /** The drift in excess of the rate. */
  driftAt(place: number): number {
    const k = place | 0;
    return place === k ? this.drifts[k] : this.drifts[k] + (place - k) * (this.drifts[k + 1] - this.drifts[k]);
  }

  volatilityAt(place: number): number {
    const k = place | 0;
    const s = place - k;
    const base = this.volatilities[k];
    return s === 0 ? base : Math.sqrt(Math.max(base * base + s * (2 * this.slopes[k] + s * this.bends[k]), 0));
  }

  /** `amount` times the weights at a place. */
  holdingsAt(place: number, amount = 1): number[] {
    const k = place | 0;
    const to = this.mixes[Math.ceil(place)];
    return this.mixes[k].map((from, i) => amount * (from + (place - k) * (to[i] - from)) + 0);
  }

  /** The straight line between the mixes at two places. */
  between(first: number, last: number): Menu {
    return new Menu(
      this.market,
      first === last ? [this.holdingsAt(first)] : [this.holdingsAt(first), this.holdingsAt(last)],
    );
  }

  /** The place with a given volatility, or the nearest one, where volatility rises along the menu. */
  placeOf(volatility: number): number {
    const { volatilities, last } = this;
    if (volatility <= volatilities[0]) return 0;
    if (volatility >= volatilities[last]) return last;
    const k = intervalOf(volatilities, volatility);
    const from = volatilities[k];
    if (this.names) return 2 * volatility > from + volatilities[k + 1] ? k + 1 : k;
    const rise = (volatility - from) * (volatility + from);
    const slope = this.slopes[k];
    return rise > 0 ? k + Math.min(rise / (slope + Math.sqrt(slope * slope + this.bends[k] * rise)), 1) : k;
  }
}

function ownMixes(market: StaticMarket, mixes: NonNullable<GoalProblem['mixes']>): Menu {
  const given = new Menu(
    market,
    mixes.map(({ weights }) => weights),
  );
  const order = [...mixes.keys()].sort(
    (a, b) => given.volatilityAt(a) - given.volatilityAt(b) || given.driftAt(b) - given.driftAt(a),
  );
  return new Menu(
    market,
    order.map((k) => mixes[k].weights),
    order.map((k) => mixes[k].name),
  );
}

/** The corners of the efficient curve under the problem's limits, from cash up to the variance `most` or past it. */
function efficientMixes(market: StaticMarket, problem: GoalProblem, most: number): Vector[] {
  const { maxWeight, maxLeverage } = problem;
  const ceilings = (maxWeight ?? []).flatMap((limit, i): Row[] => (limit < Infinity ? [ceilingRow(i, limit)] : []));
  const tidy = (weights: Vector): Vector => {
    const least = NO_WEIGHT * largest(weights);
    const held = weights.map((weight, i) =>
      Math.abs(weight) > least ? Math.min(weight, maxWeight?.[i] ?? weight) : 0,
    );
    const shrink = maxLeverage / Math.max(sum(held), maxLeverage);
    return held.map((weight) => weight * shrink);
  };
  const cone = { ...market, rows: [...market.rows, ...ceilings.filter(({ limit }) => limit === 0)] };
  const rows = [capRow(maxLeverage), ...ceilings.filter(({ limit }) => limit > 0)];
  const leastStep = market.premium.length > MANY.assets ? MANY.leastStep : 0;
  const corners = traceCorners(cone, { rows, tidy, mostVariance: most, leastStep });
  if (!corners) {
    requireRoomToInvest(problem);
    return [market.premium.map(() => 0)];
  }
  return corners
    .filter(({ variance }, k) => k === 0 || variance > corners[k - 1].variance * (1 + SAME_VARIANCE))
    .map(({ weights }) => weights);
}

/** The greatest volatility worth trying. Problems that differ only in their terms and agree in this have one menu. */
export function mostVolatility({ horizon, rebalance, maxVolatility = Infinity }: GoalProblem): number {
  return Math.min(maxVolatility, 2 ** Math.round(Math.log2(WILDEST_STEP / Math.sqrt(horizon / rebalance))));
}

/** What the plan may hold, in rising order of volatility. At one volatility more drift is always better. */
export function menuOf(problem: GoalProblem): Menu {
  const market = marketToday(problem);
  if (problem.mixes) return ownMixes(market, problem.mixes);
  const most = mostVolatility(problem);
  const curve = new Menu(market, efficientMixes(market, problem, most ** 2));
  const end = curve.placeOf(most);
  return end === curve.last
    ? curve
    : new Menu(market, [...curve.mixes.slice(0, Math.ceil(end)), curve.holdingsAt(end)]);
}
