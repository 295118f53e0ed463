import type { Vector } from '@conelq/model';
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

/**
 * The 5% quantile of `Σ wᵢ(Rᵢ - 1)`, where Rᵢ is asset i's lognormal growth over the horizon relative to cash.
 * The portfolio's own log return is stratified, which removes most of the sampling error, and all of it for one asset.
 */
export function simulateLowGain({ premium, covariance }: StaticMarket, horizon: number, allWeights: Vector): number {
  const floor = NOT_HELD * largest(allWeights);
  const held = [...allWeights.keys()].filter((i) => Math.abs(allWeights[i]) > floor);
  const weights = held.map((i) => allWeights[i]);
  const logCovariance = held.map((i) => held.map((j) => covariance[i][j] * horizon));
  const logMean = held.map((i, k) => premium[i] * horizon - logCovariance[k][k] / 2);
  const factor = choleskyRows(logCovariance);

  // `loading` is the regression of the log returns on their weighted sum, in standard deviations of that sum.
  const exposure = weights.map((weight, k) => weight * Math.exp(logMean[k]));
  const covariances = logCovariance.map((row) => dot(row, exposure));
  const deviation = Math.sqrt(dot(covariances, exposure));
  const [score, loading] = [exposure, covariances].map((list) => list.map((x) => (deviation > 0 ? x / deviation : 0)));

  const batches = Math.min(Math.max(Math.floor(DRAWS / (BATCH * held.length)), FEWEST_BATCHES), MOST_BATCHES);
  const gains = new Float64Array(BATCH * batches);
  const draws = new Float64Array(held.length);
  const normal = normalSampler(SEED);
  for (let path = 0; path < gains.length; path++) {
    for (let k = 0; k < draws.length; k++) draws[k] = normal();
    correlate(factor, draws);
    const shift = normalQuantile((path + 0.5) / gains.length) - dot(score, draws);
    for (let k = 0; k < draws.length; k++) {
      gains[path] += weights[k] * Math.expm1(logMean[k] + draws[k] + shift * loading[k]);
    }
  }
  gains.sort();
  return (gains[batches - 1] + gains[batches]) / 2;
}
