// The verifier's own simulation of holdings that are traded on even dates, when each path draws its drift once.
import { grouped, type Matrix, type Vector } from '@conelq/model';
import { cholesky, lowerProduct, product } from '../kernels/matrices.ts';
import { memoised } from '../kernels/memo.ts';
import { normals, uniforms } from '../kernels/random.ts';
import { dot, largest, lastAtMost, plus, scaled, sum, zeros } from '../kernels/vectors.ts';
import type { PlanTrial } from '../plans/plan-trial.ts';
import { pieces } from '../riccati/equation.ts';
import { Inconclusive } from '../run/check.ts';
import { Sample } from './sample.ts';

/** There are fewer paths for many dates, or for a purchase of many assets. */
const PATHS = { most: 20_000, least: 2_000, steps: 6e6, products: 1e9 };
const MOST_DATES = 10_000;
/** Three moments stand for the return of holdings only while no price has more variance than this between dates. */
const MOST_VARIANCE = 0.3;
/** The share of the variance of a mix's drift error that may be left out. */
const LEFT_OUT = 1e-4;
/** A market that varies is read at least this often between two dates. */
const READINGS = 4;
/** A holding that is this small a share of the largest is rounding. */
const NOT_HELD = 1e-12;
const STREAMS = { prices: 6, drifts: 7 };

/** The holdings at rising distances from a wealth of `origin`. They are linear between and beyond them. */
export interface HoldingsTable {
  readonly origin: number;
  readonly offsets: Vector;
  readonly holdings: readonly Vector[];
}

/** A policy on one date, given the wealth of every path. */
export type DatedPolicy = (t: number, wealth: Float64Array) => HoldingsTable;

/** Wealth on each date, and at the horizon. */
export type Paths = (t: number) => Sample;

interface Market {
  readonly premium: Vector;
  readonly covariance: Matrix;
}

/** The mean from one time to another of the market that the outlook draws from. */
function marketBetween({ problem, equation }: PlanTrial, from: number, to: number): Market {
  const at = (t: number): Market => {
    const { rate, ...own } = problem.at(t);
    const { drift, covariance } = problem.outlookMarket ?? own;
    return { premium: drift.map((mu) => mu - rate), covariance };
  };
  if (problem.constantMarket) return at(from);
  const parts = zeros(READINGS).flatMap((_, i) =>
    pieces(equation.knots, from + ((to - from) * i) / READINGS, from + ((to - from) * (i + 1)) / READINGS),
  );
  const markets = parts.map(([a, b]) => at((a + b) / 2));
  const mean = (read: (market: Market) => Vector): Vector =>
    parts.reduce((total, [a, b], k) => plus(total, read(markets[k]), (b - a) / (to - from)), zeros(equation.size));
  const [{ covariance }] = markets;
  const same = markets.every((market) => market.covariance === covariance);
  return {
    premium: mean((market) => market.premium),
    covariance: same ? covariance : covariance.map((_, i) => mean((market) => market.covariance[i])),
  };
}

/**
 * The error `ε'u` in the drift of any holdings u, as loadings on independent normal draws. Holdings that the earlier ones
 * do not span add a draw, by Gram and Schmidt's method, so that a few serve any number of assets.
 */
export function driftErrors(
  error: Matrix,
  paths: number,
  random: () => number,
): { draws: readonly Float64Array[]; loadingsOf(u: Vector): Vector } {
  const [pulls, draws]: [Vector[], Float64Array[]] = [[], []];
  const loadingsOf = (u: Vector): Vector => {
    const pull = product(error, u).value;
    const [loadings, variance] = [pulls.map((earlier) => dot(earlier, u)), dot(pull, u)];
    const left = variance - dot(loadings, loadings);
    if (!(left > LEFT_OUT * Math.abs(variance))) return loadings;
    const rest = pulls.reduce((total, earlier, k) => plus(total, earlier, -loadings[k]), pull);
    pulls.push(scaled(rest, 1 / Math.sqrt(left)));
    draws.push(normals(paths, random));
    return [...loadings, Math.sqrt(left)];
  };
  return { draws, loadingsOf };
}

const wildest = memoised((covariance: Matrix) => largest(covariance.map((row, i) => row[i])));

/** The drift and the volatility of what holdings gain, and the volatility of a lognormal price with the same skew. */
function exposureOf({ premium, covariance }: Market, u: Vector): Record<'drift' | 'volatility' | 'skew', number> {
  const pull = product(covariance, u).value;
  const volatility = Math.sqrt(Math.max(0, dot(pull, u)));
  const skew = volatility > 0 ? sum(u.map((held, i) => (held / volatility) * (pull[i] / volatility) ** 2)) : 0;
  return { drift: dot(premium, u), volatility, skew };
}

function finiteSample(wealth: ArrayLike<number> & Iterable<number>): Sample {
  if (Number.isFinite(largest([...wealth]))) return new Sample(wealth);
  throw new Inconclusive('The simulated wealth leaves the range of double precision.');
}

/** Follows a policy on `dates` even dates. Between two, the gain of its holdings has its first three moments. */
export function followOnDates(trial: PlanTrial, policy: DatedPolicy, dates: number): Paths {
  const { problem, savings, seed } = trial;
  if (dates > MOST_DATES) throw new Inconclusive(`At most ${grouped(MOST_DATES)} trading dates are simulated.`);
  const paths = Math.round(Math.max(PATHS.least, Math.min(PATHS.most, PATHS.steps / dates)));
  const [h, random] = [problem.horizon / dates, uniforms(seed, STREAMS.prices)];
  const { draws, loadingsOf } = driftErrors(problem.driftError ?? [], paths, uniforms(seed, STREAMS.drifts));
  const history = [new Float64Array(paths).fill(problem.wealth)];
  for (let k = 0; k < dates; k++) {
    const [from, to] = [k * h, k === dates - 1 ? problem.horizon : (k + 1) * h];
    const [market, shocks] = [marketBetween(trial, from, to), normals(paths, random)];
    if (wildest(market.covariance) * h > MOST_VARIANCE)
      throw new Inconclusive('Prices move too far between trading dates for the simulation to follow them.');
    const { origin, offsets, holdings } = policy(from, history[k]);
    const table = holdings.map((u) => ({ ...exposureOf(market, u), loadings: loadingsOf(u) }));
    const interest = savings.discount(to) / savings.discount(from);
    const flow = interest * savings.toCome(from) - savings.toCome(to);
    const next = history[k].map((wealth, path) => {
      const offset = wealth - origin;
      const i = Math.max(0, Math.min(offsets.length - 2, lastAtMost(offsets, offset)));
      const [a, b, width] = [table[i], table[i + 1], offsets[i + 1] - offsets[i]];
      const [ofA, ofB] = [(offsets[i + 1] - offset) / width, (offset - offsets[i]) / width];
      let drift = ofA * a.drift + ofB * b.drift;
      for (let f = 0; f < a.loadings.length; f++) drift += ofA * a.loadings[f] * draws[f][path];
      for (let f = 0; f < b.loadings.length; f++) drift += ofB * b.loadings[f] * draws[f][path];
      const volatility = ofA * a.volatility + ofB * b.volatility;
      const skew = (ofA * a.volatility * a.skew + ofB * b.volatility * b.skew) / volatility || 0;
      const linear = drift * h + volatility * (Math.sqrt(h) * shocks[path] - (skew * h) / 2);
      const bend = (skew * linear) / volatility || 0;
      return (wealth + (bend === 0 ? linear : (linear * Math.expm1(bend)) / bend)) * interest + flow;
    });
    history.push(next);
  }
  return (t) => finiteSample(history[Math.round(t / h)]);
}

/** The terminal wealth of a purchase that is never traded, in a constant market. Every price is drawn exactly. */
export function buyAndKeep(trial: PlanTrial, holdings: Vector): Sample {
  const { problem, savings, seed } = trial;
  const [{ horizon: T, wealth, driftError }, floor] = [problem, NOT_HELD * largest(holdings)];
  const { premium, covariance } = marketBetween(trial, 0, T);
  const held = [...holdings.keys()].filter((i) => Math.abs(holdings[i]) > floor);
  const L = cholesky(held.map((i) => held.map((j) => (covariance[i][j] + (driftError?.[i][j] ?? 0) * T) * T)));
  if (!L) throw new Inconclusive('The covariance of the assets that are held is singular.');
  const paths = Math.round(Math.max(PATHS.least, Math.min(PATHS.most, PATHS.products / held.length ** 2)));
  const random = uniforms(seed, STREAMS.prices);
  const ends = zeros(paths).map(() => {
    const noise = lowerProduct(L, normals(held.length, random));
    const gains = held.map((i, k) => holdings[i] * Math.expm1((premium[i] - covariance[i][i] / 2) * T + noise[k]));
    return (wealth + sum(gains)) / savings.discount(0);
  });
  return finiteSample(ends);
}
