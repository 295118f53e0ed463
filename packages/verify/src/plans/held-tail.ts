import { grouped, short, type Vector } from '@conelq/model';
import { standardErrors } from '../direct/euler.ts';
import { cholesky, lowerProduct, product } from '../kernels/matrices.ts';
import { scoreAbove } from '../kernels/normal.ts';
import { normals, uniforms } from '../kernels/random.ts';
import { dot, largest, sum } from '../kernels/vectors.ts';
import { type Finding, Inconclusive } from '../run/check.ts';
import type { PlanTrial } from './plan-trial.ts';

/** There are fewer paths for many assets. */
const PATHS = { most: 20_000, least: 2_000, draws: 200_000 };
/** A holding that is this small a share of the largest is rounding. */
const NOT_HELD = 1e-12;
/** The claim comes from a simulation too. It may have this multiple of the variance of ours. */
const CLAIMED_VARIANCE = 2;
const STREAM = 5;

/**
 * How far the share of outcomes of buying and holding that end below `level` is from `chance`, in standard errors.
 * The draws are stratified along the direction that moves wealth most, so only paths near the level leave any error,
 * and neighbouring strata show how much.
 */
export function heldTail({ problem, seed }: PlanTrial, holdings: Vector, level: number, chance: number): Finding {
  const [{ horizon: T, wealth }, { rate, drift, covariance }] = [problem, problem.at(0)];
  const floor = NOT_HELD * largest(holdings);
  const held = [...holdings.keys()].filter((i) => Math.abs(holdings[i]) > floor);
  const medians = held.map((i) => holdings[i] * Math.exp((drift[i] - covariance[i][i] / 2) * T));
  const logCovariance = held.map((i) => held.map((j) => covariance[i][j] * T));
  const L = cholesky(logCovariance);
  if (!L) throw new Inconclusive('The covariance of the assets that are held is singular.');
  const pull = product(logCovariance, medians).value;
  const deviation = Math.sqrt(dot(pull, medians));
  const [cash, random] = [(wealth - sum(holdings)) * Math.exp(rate * T), uniforms(seed, STREAM)];
  const paths = Math.round(Math.max(PATHS.least, Math.min(PATHS.most, PATHS.draws / held.length)));
  let [count, changes, previous] = [0, 0, 1];
  for (let path = 0; path < paths; path++) {
    const noise = lowerProduct(L, normals(held.length, random));
    const shift = (-scoreAbove((path + 1 / 2) / paths) - dot(medians, noise) / deviation) / deviation;
    const below = Number(
      medians.reduce((total, median, k) => total + median * Math.exp(noise[k] + shift * pull[k]), cash) < level,
    );
    [count, changes, previous] = [count + below, changes + Math.abs(below - previous), below];
  }
  const error = Math.sqrt((1 + CLAIMED_VARIANCE) * (1 + changes / 2)) / paths;
  return standardErrors(
    `on ${grouped(paths)} paths the share below ${short(level)}`,
    { mean: count / paths, error },
    chance,
  );
}
