import type { Vector } from '@conelq/model';
import { heldAssets, heldGains } from '../benchmarks/buy-and-hold-tail.ts';
import type { Course } from './course.ts';
import type { Draws } from './draws.ts';
import { SparseMix } from './mixes.ts';
import type { Walked } from './walk.ts';

/** Each path costs the square of the number of assets held, so a purchase of hundreds gets fewer paths. */
const WORK = { most: 1e8, fewestPaths: 1_000 };

/**
 * The terminal wealth of buying `weights` times the wealth and never trading, in a constant market with no flows.
 * Every price is drawn exactly, given that the purchase as a whole has the luck of the walks: their shocks, and the
 * drift's error that they drew for these weights.
 */
export function buyAndHoldEnds(course: Course, weights: Vector, walked: Walked, draws: Draws): Float64Array {
  const { times, wealth, interest, driftError } = course;
  const { premium, covariance } = course.spell(0);
  const [dates, horizon] = [times.length - 1, times[times.length - 1]];
  const held = heldAssets(weights);
  const paths = Math.min(draws.paths, Math.max(Math.floor(WORK.most / held.length ** 2), WORK.fewestPaths));

  const mix = new SparseMix(weights);
  const [risk, doubt] = [covariance, driftError].map((matrix) => (matrix ? Math.max(mix.through(matrix), 0) : 0));
  const luck = Float64Array.from({ length: paths }, (_, path) => horizon * walked.driftErrorOf(0, path));
  const step = Math.sqrt((risk * horizon) / dates);
  let growth = 1;
  for (let k = 0; k < dates; k++) {
    const shocks = draws.shocks(k);
    for (let path = 0; path < paths; path++) luck[path] += step * shocks[path];
    growth *= interest[k];
  }
  const deviation = Math.sqrt(risk * horizon + doubt * horizon ** 2) || 1;
  const purchase = {
    weights: held.map((i) => weights[i]),
    logMean: held.map((i) => (premium[i] - covariance[i][i] / 2) * horizon),
    logCovariance: held.map((i) => held.map((j) => (covariance[i][j] + (driftError?.[i][j] ?? 0) * horizon) * horizon)),
  };
  const scores = luck.map((each) => each / deviation);
  return heldGains(purchase, scores, draws.others()).map((gain) => wealth * growth * (1 + gain));
}
