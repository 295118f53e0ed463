import type { Matrix, Vector } from '@conelq/model';
import { choleskyRows, correlate, dot, largest, normalQuantile, normalSampler } from '@conelq/numerics';
import type { StaticMarket } from '../efficient/trace.ts';

const SEED = 1;
/** Outcomes are drawn in batches of 20, so that 5% of them is a whole number. There are fewer for many assets. */
const BATCH = 20;
const FEWEST_BATCHES = 100;
const MOST_BATCHES = 1_000;
const DRAWS = 200_000;
/** A weight that is this small a share of the largest is rounding. */
const NOT_HELD = 1e-12;

/** Shares of wealth in some assets, and the law of their log returns over the horizon, relative to cash. */
interface Purchase {
  readonly weights: Vector;
  readonly logMean: Vector;
  readonly logCovariance: Matrix;
}

export function heldAssets(weights: Vector): number[] {
  const floor = NOT_HELD * largest(weights);
  return [...weights.keys()].filter((i) => Math.abs(weights[i]) > floor);
}

/**
 * Draws of `Σ wᵢ(Rᵢ - 1)`, where Rᵢ is asset i's lognormal growth. In each, the portfolio's own log return is the given
 * standard normal score, and the rest comes from `normal`.
 */
export function heldGains(
  { weights, logMean, logCovariance }: Purchase,
  scores: Float64Array,
  normal: () => number,
): Float64Array {
  const factor = choleskyRows(logCovariance);
  // `loading` is the regression of the log returns on their weighted sum, in standard deviations of that sum.
  const exposure = weights.map((weight, k) => weight * Math.exp(logMean[k]));
  const covariances = logCovariance.map((row) => dot(row, exposure));
  const deviation = Math.sqrt(dot(covariances, exposure));
  const [score, loading] = [exposure, covariances].map((list) => list.map((x) => (deviation > 0 ? x / deviation : 0)));

  const draws = new Float64Array(weights.length);
  return scores.map((wanted) => {
    for (let k = 0; k < draws.length; k++) draws[k] = normal();
    correlate(factor, draws);
    const shift = wanted - dot(score, draws);
    let gain = 0;
    for (let k = 0; k < draws.length; k++) gain += weights[k] * Math.expm1(logMean[k] + draws[k] + shift * loading[k]);
    return gain;
  });
}

/**
 * The 5% quantile of the gain of buy and hold over cash. The portfolio's own log return is stratified, which removes
 * most of the sampling error, and all of it for one asset.
 */
export function simulateLowGain({ premium, covariance }: StaticMarket, horizon: number, allWeights: Vector): number {
  const held = heldAssets(allWeights);
  const logCovariance = held.map((i) => held.map((j) => covariance[i][j] * horizon));
  const logMean = held.map((i, k) => premium[i] * horizon - logCovariance[k][k] / 2);
  const batches = Math.min(Math.max(Math.floor(DRAWS / (BATCH * held.length)), FEWEST_BATCHES), MOST_BATCHES);
  const purchase = { weights: held.map((i) => allWeights[i]), logMean, logCovariance };
  const length = BATCH * batches;
  const strata = Float64Array.from({ length }, (_, path) => normalQuantile((path + 0.5) / length));
  const gains = heldGains(purchase, strata, normalSampler(SEED)).sort();
  return (gains[batches - 1] + gains[batches]) / 2;
}
