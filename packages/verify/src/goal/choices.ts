// What a goal plan may hold, from the problem's statement, and the mixes among those that are worth holding.
import { type GoalProblem, isMap, type Matrix, type Row, type Vector } from '@conelq/model';
import { blockRows, blocksAt } from '../content/constraints.ts';
import { contentOf } from '../content/stated.ts';
import { once } from '../kernels/memo.ts';
import { distanceBetween, dot, largest, lastAtMost, plus, relative, scaled, sum, zeros } from '../kernels/vectors.ts';
import { minimise, type Minimum } from '../qp/minimise.ts';
import { capRow, violations } from '../qp/rows.ts';

/** The curve is traced at tolerances for risk that rise by a factor of 8 between these. */
const TOLERANCE_FOR_RISK = { least: 1 / 8, most: 2 ** 15 };
/** A chord stands for the curve if it loses at most this share of the drift. */
const STRAIGHT = 1e-4;
const MOST_CORNERS = 200;
/** A step whose logarithm has a greater deviation than this loses nearly everything nearly always. */
const WILDEST_STEP = 3;

/** The excess drift and the volatility of holdings. */
export interface Exposure {
  readonly drift: number;
  readonly volatility: number;
}

export interface Mix extends Exposure {
  readonly weights: Vector;
  readonly name?: string;
}

export interface Market {
  readonly premium: Vector;
  readonly covariance: Matrix;
}

export interface Choices {
  readonly market: Market;
  readonly leverage: number;
  /** Whether the mixes are the user's own, with nothing allowed between them. */
  readonly listed: boolean;
  readonly hasCash: boolean;
  /** In rising order of volatility: the user's mixes, or corners of the efficient curve from cash up. */
  mixes(): readonly Mix[];
  /** How far holdings are outside the limits for the money `amount`, relative to `size`, and which limit that is. */
  breach(u: Vector, amount: number, size: number): { residual: number; limit: string };
}

interface Limits {
  readonly maxLeverage?: number;
  readonly maxVolatility?: number;
  readonly maxWeight?: number | Readonly<Record<string, number>>;
}

export function exposureOf({ premium, covariance }: Market, u: Vector): Exposure {
  const held: number[] = [];
  for (let i = 0; i < u.length; i++) if (u[i] !== 0) held.push(i);
  let variance = 0;
  for (const i of held) for (const j of held) variance += u[i] * covariance[i][j] * u[j];
  return { drift: dot(premium, u), volatility: Math.sqrt(Math.max(0, variance)) };
}

export const blend = (from: Vector, to: Vector, share: number): number[] => plus(scaled(from, 1 - share), to, share);

/** Weights on the curve with at most this volatility; or the nearest of the user's own. */
export function weightsAt({ mixes, listed }: Choices, volatility: number): Vector {
  const all = mixes();
  const volatilities = all.map((mix) => mix.volatility);
  const i = Math.max(0, lastAtMost(volatilities, volatility));
  if (i === all.length - 1) return all[i].weights;
  const share = (volatility - volatilities[i]) / (volatilities[i + 1] - volatilities[i]);
  return listed ? all[share > 1 / 2 ? i + 1 : i].weights : blend(all[i].weights, all[i + 1].weights, share);
}

/** Each corner minimises `½w'Σw - tolerance·b'w`, and its KKT conditions are checked. */
function efficientCurve(market: Market, rows: readonly Row[], top: number): Mix[] {
  let last: Minimum | undefined;
  const mixOf = (weights: Vector): Mix => ({ weights, ...exposureOf(market, weights) });
  const solved = (tolerance: number): Mix =>
    mixOf((last = minimise({ P: market.covariance, c: scaled(market.premium, -tolerance), rows }, last)).x);
  const curve = [mixOf(zeros(market.premium.length))];
  const rounding = Math.sqrt(Number.EPSILON) * largest(market.premium);
  const rises = (from: Mix, to: Mix): boolean =>
    to.drift > from.drift * (1 + STRAIGHT / 10) + rounding && to.volatility > from.volatility;
  for (let tolerance = TOLERANCE_FOR_RISK.least; tolerance <= TOLERANCE_FOR_RISK.most; tolerance *= 8) {
    const [end, next] = [curve[curve.length - 1], solved(tolerance)];
    if (rises(end, next)) curve.push(next);
    if (next.volatility >= top) break;
  }
  for (let i = 0; i + 1 < curve.length && curve[i].volatility < top && curve.length < MOST_CORNERS;) {
    const [a, b] = [curve[i], curve[i + 1]];
    const middle = solved((b.volatility ** 2 - a.volatility ** 2) / (2 * (b.drift - a.drift)));
    const chord = a.drift + ((b.drift - a.drift) * (middle.volatility - a.volatility)) / (b.volatility - a.volatility);
    if (rises(a, middle) && rises(middle, b) && middle.drift - chord > STRAIGHT * chord) curve.splice(i + 1, 0, middle);
    else i++;
  }
  const beyond = curve.findIndex(({ volatility }) => volatility > top);
  if (beyond < 0) return curve;
  const [a, b] = [curve[beyond - 1], curve[beyond]];
  const end = mixOf(blend(a.weights, b.weights, (top - a.volatility) / (b.volatility - a.volatility)));
  return [...curve.slice(0, beyond), ...(rises(a, end) ? [end] : [])];
}

function listedChoices(market: Market, stated: Record<string, unknown>, assets: readonly string[]): Choices {
  const mixes = Object.entries(stated).map(([name, given]): Mix => {
    const byName = (asset: string): unknown => (Object.hasOwn(given as object, asset) ? Object(given)[asset] : 0);
    const weights = (isMap(given) ? assets.map(byName) : given) as Vector;
    return { name, weights, ...exposureOf(market, weights) };
  });
  mixes.sort((a, b) => a.volatility - b.volatility || b.drift - a.drift);
  return {
    market,
    leverage: Math.max(1, ...mixes.map(({ weights }) => sum(weights))),
    listed: true,
    hasCash: mixes[0].volatility === 0,
    mixes: () => mixes,
    breach: (u, amount, size) => ({
      residual: relative(Math.min(...mixes.map(({ weights }) => distanceBetween(u, weights, amount))), size),
      limit: 'the list of mixes',
    }),
  };
}

export function choicesOf(problem: GoalProblem): Choices {
  const [{ mixes, constraints }, { assets, horizon, rebalance }] = [contentOf(problem), problem];
  const { rate, drift, covariance } = problem.at(0);
  const market = { premium: drift.map((mu) => mu - rate), covariance };
  if (isMap(mixes)) return listedChoices(market, mixes, assets);

  const blocks = blocksAt(constraints, 0, horizon);
  const limits = blocks as Limits[];
  const unsaid = blocks.every(({ longOnly, marketNeutral }) => longOnly === undefined && !marketNeutral);
  const caps = limits.flatMap(({ maxLeverage }) => maxLeverage ?? []);
  const leverage = caps.length > 0 ? Math.min(...caps) : 1;
  const top = Math.min(...limits.map(({ maxVolatility = Infinity }) => maxVolatility));
  const ceilings = limits.flatMap(({ maxWeight = {} }) => {
    const upper = assets.map((asset) =>
      typeof maxWeight === 'number' ? maxWeight : Object.hasOwn(maxWeight, asset) ? maxWeight[asset] : null,
    );
    return blockRows({ upper }, assets);
  });
  const cone = [...blocks, { longOnly: unsaid }].flatMap((block) => blockRows(block, assets));
  const rows = [...cone, ...ceilings, capRow(leverage)];
  const nameOf = (j: number): string =>
    j < cone.length
      ? (problem.constraints[j]?.label ?? 'a constraint')
      : j < rows.length - 1
        ? 'maxWeight'
        : 'maxLeverage';
  return {
    market,
    leverage,
    listed: false,
    hasCash: true,
    mixes: once(() => efficientCurve(market, rows, Math.min(top, WILDEST_STEP * Math.sqrt(rebalance / horizon)))),
    breach(u, amount, size) {
      if (amount === 0) return { residual: relative(largest(u), size), limit: 'the rule to hold nothing there' };
      const weights = scaled(u, 1 / amount);
      const residuals = violations(rows, weights, Math.max(1, largest(weights)));
      const wild = top < Infinity ? (exposureOf(market, weights).volatility - top) / (top || 1) : 0;
      const most = largest(residuals);
      const limit = wild > most ? 'maxVolatility' : nameOf(residuals.indexOf(most));
      return { residual: (Math.max(most, wild) * amount) / size, limit };
    },
  };
}
