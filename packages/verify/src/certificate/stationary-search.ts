import type { Enclosure, Nonexistence } from '../evidence/result.ts';
import { dot, largest } from '../kernels/vectors.ts';
import { Inconclusive } from '../run/check.ts';
import type { SubjectBranch } from '../run/subject.ts';
import { dualValue, leastGrowth, stationaryBounds, type StationaryWitness, valueOf, weighted } from './conditions.ts';
import type { Budget } from './elimination.ts';
import type { ExactBranch } from './exact-problem.ts';
import { bindingIn, distanceFrom, exactMinimiser, type Point } from './exact-qp.ts';
import { abs, approximate, approximateList, divide, exact, negated, roundedOutwards, ZERO } from './ratios.ts';

/** How far below the best upper bound a lower bound is sought, in relative terms. */
const MARGIN = 1e-13;
/** The widest enclosure that is returned, in relative terms. */
const WIDTH = 1e-12;
/** G is raised by this factor while its best gain does not stabilise, at most `MOST_RAISES` times. */
const RAISE = 2 ** 16;
const MOST_RAISES = 12;
/** Newton's method can do as badly as halving G, so bounds further apart than this are bisected in the logarithm. */
const NEWTON_RANGE = 8;
const MOST_ROUNDS = 60;
/** G is kept between this and its reciprocal, where doubles have their full precision. */
const SMALLEST_G = 1e-290;
/** A row is guessed to bind if the hint's gain is this close to it, in relative terms. */
const NEARLY_BINDING = 1e-9;
/** Where DD' is singular: the size of N against the distance from the last gain, and how often that is tried. */
const PROXIMAL = { weight: 1n << 64n, rounds: 3 };

/** What was proved, and the numbers that prove it. Without a solution, g is zero and K has the least growth rate. */
export interface Proved {
  readonly result: Enclosure | Nonexistence;
  readonly witness: StationaryWitness;
}

export function inRange(G: number): boolean {
  return G > SMALLEST_G && G < 1 / SMALLEST_G;
}

function startFrom({ cost, rows }: ExactBranch, hint?: SubjectBranch): { G: number; binding: number[] } {
  if (!hint || hint.exists === false || !inRange(hint.G)) {
    const last = cost.M.length - 1;
    const q = approximate({ top: cost.M[last][last], under: cost.under });
    return { G: inRange(q) ? q : 1, binding: [] };
  }
  const binding = rows.flatMap(({ normal, limit, under }, j) => {
    const weights = approximateList({ tops: normal, under });
    const slack = dot(weights, hint.K) - approximate({ top: limit, under });
    return Math.abs(slack) <= NEARLY_BINDING * largest(weights) * largest(hint.K) ? [j] : [];
  });
  return { G: hint.G, binding };
}

/** Gains that may make N least. Where DD' is singular, proximal steps reach a vertex and its multipliers exactly. */
function* steadiest({ growth, rows }: ExactBranch, near: Point, budget: Budget): Generator<Point> {
  const direct = exactMinimiser(growth, rows, bindingIn(near.nu), budget);
  if (direct) return yield direct;
  const size = growth.M.flat().reduce((most, entry) => (abs(entry) > most ? abs(entry) : most), 1n);
  const weight = { top: size, under: growth.under * PROXIMAL.weight };
  let point: Point | undefined = near;
  for (let round = 0; point && round < PROXIMAL.rounds; round++) {
    point = exactMinimiser(weighted(weight, distanceFrom(point.K), growth), rows, bindingIn(point.nu), budget);
    if (!point || valueOf(growth, point.K).top < 0n) return;
    yield point;
  }
}

/** The proof that N(K) ≥ 0 for every allowed K, if one is found. */
function refute(branch: ExactBranch, near: Point, budget: Budget): Proved | undefined {
  for (const point of steadiest(branch, near, budget)) {
    const least = dualValue(branch.growth, branch.rows, point.nu, budget);
    if (!least || least.top < 0n) continue;
    const growthRateAtLeast = Math.max(0, roundedOutwards(leastGrowth(branch, point.nu, budget), -1));
    return { result: { exists: false, growthRateAtLeast }, witness: { ...point, g: ZERO } };
  }
  return undefined;
}

export function enclosed(branch: ExactBranch, witness: StationaryWitness, budget: Budget): Proved {
  const { lower, upper } = stationaryBounds(branch, witness, budget);
  return { result: { exists: true, lower: roundedOutwards(lower, -1), upper: roundedOutwards(upper, 1) }, witness };
}

/**
 * Encloses the root G* of φ, or proves that there is none, by Newton's method on exact minimisers. `hint` says where
 * to begin, which affects the time taken and never what is proved.
 */
export function settle(branch: ExactBranch, hint: SubjectBranch | undefined, budget: Budget): Proved {
  const { growth, cost, rows } = branch;
  const start = startFrom(branch, hint);
  let [g, binding] = [start.G * (1 - MARGIN), start.binding];
  let [lower, upper, raises] = [0, Infinity, 0];
  let best: Partial<StationaryWitness> = {};
  for (let round = 0; round < MOST_ROUNDS && inRange(g); round++) {
    const objective = weighted(exact(g), growth, cost);
    const point = exactMinimiser(objective, rows, binding, budget);
    if (!point) throw new Inconclusive(`In exact terms, R + G·DD' is not positive definite at G = ${g}.`);
    binding = bindingIn(point.nu);

    if (valueOf(objective, point.K).top >= 0n && g > lower) [lower, best] = [g, { ...best, g: exact(g), nu: point.nu }];
    const N = valueOf(growth, point.K);
    if (N.top < 0n) {
      const price = divide(valueOf(cost, point.K), negated(N));
      if (price.top <= 0n) throw new Inconclusive('A stabilising gain costs nothing, so G is not positive.');
      const bound = approximate(price);
      if (inRange(bound) && bound < upper) [upper, best] = [bound, { ...best, K: point.K }];
    }
    if (upper - lower <= WIDTH * lower) return enclosed(branch, best as StationaryWitness, budget);

    if (upper < Infinity) {
      g = lower > 0 && upper > NEWTON_RANGE * lower ? Math.sqrt(lower) * Math.sqrt(upper) : upper * (1 - MARGIN);
      continue;
    }
    const refutation = raises === 0 ? refute(branch, point, budget) : undefined;
    if (refutation) return refutation;
    if (++raises > MOST_RAISES) {
      throw new Inconclusive("No stabilising gain was found, nor, as DD' is singular, a proof that none exists.");
    }
    g *= RAISE;
  }
  throw new Inconclusive('The exact iteration did not close in on a positive G in the range of double precision.');
}
