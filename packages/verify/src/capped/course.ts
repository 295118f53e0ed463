import type { Vector } from '@conelq/model';
import { cached, memoised, once } from '../kernels/memo.ts';
import { dot, largest, lastAtMost, quadratic, zeros } from '../kernels/vectors.ts';
import { certainLaw, type Course, lognormal, reflectedLognormal, type WealthLaw } from '../plans/course.ts';
import { BORDERLINE, breach, type PlanTrial } from '../plans/plan-trial.ts';
import { type Finding, Inconclusive, NoSuchFigure } from '../run/check.ts';
import { TOLERANCES } from '../run/tolerances.ts';
import { type Frontier, frontierOf } from './frontier.ts';
import {
  chancesUnder,
  coarser,
  everyOther,
  generatorOf,
  type Lattice,
  layOut,
  type Motions,
  valueUnder,
} from './lattice.ts';
import { type Optimum, optimumOn } from './optimum.ts';

/** A deviation under this share of the expected gain over cash is judged as if it were that large. */
const NEGLIGIBLE_RISK = 0.05;
/** An amount of money is judged against at most this many deviations of terminal wealth. */
const DEVIATIONS = 10;
/** Each finer grid that may be tried, and the most assets for which it is. */
const REFINEMENTS = [
  [2, 600],
  [4, 100],
];
/** For this share of the steps the law is still narrower than a cell. */
const SPIKE = 0.1;
const MOST_NEGATIVE = 0.05;
/** A grid has the moments of a law that spans fewer cells than this, and not its shape, which is then nearly lognormal. */
const NARROW = 1.5;

/** A capped plan's policy on one grid, beside the best policy there. */
export interface OnGrid {
  readonly lattice: Lattice;
  readonly policy: readonly Motions[];
  readonly optimum: Optimum;
  /** `E[(λ - y(T))²]` under the plan's policy. */
  readonly value: number;
  /** The largest sum of negative chances at any time but the first few. */
  readonly negativeMass: number;
  lawAt(t: number): WealthLaw;
}

/** The plan's policy, read at every time and level of a fine grid. Two coarser ones show that grid's error. */
export interface Followed {
  readonly frontier: Frontier;
  readonly fine: OnGrid;
  readonly coarse: OnGrid;
  readonly coarsest: OnGrid;
}

/** The law of `top - unit·gap`. An inner level's chance is spread to halfway to its neighbours. */
function gridLaw(gaps: Vector, chances: Float64Array, top: number, unit: number): WealthLaw {
  const last = gaps.length - 1;
  const meanGap = gaps.reduce((total, gap, i) => total + chances[i] * gap, 0);
  const variance = gaps.reduce((total, gap, i) => total + chances[i] * (gap - meanGap) ** 2, 0);
  // Each edge is minus a gap, so that they rise.
  const edges = zeros(last + 2).map((_, i) => -(i <= 1 ? gaps[0] : i >= last ? 0 : (gaps[i - 1] + gaps[i]) / 2));
  const totals = [0];
  let total = 0;
  for (const chance of chances) totals.push(Math.max(totals[totals.length - 1], Math.min(1, (total += chance))));
  const wealth = (edge: number): number => Math.max(0, top + unit * edge);
  return {
    mean: top - unit * meanGap,
    std: unit * Math.sqrt(Math.max(0, variance)),
    quantile: (chance) => wealth(interpolated(totals, edges, chance)),
    below: (level) => (level <= 0 ? 0 : interpolated(edges, totals, (level - top) / unit)),
    belowMean: () => interpolated(edges, totals, -meanGap),
    shortfall(chance) {
      const cell = lastAtMost(totals, chance);
      let area = ((chance - totals[cell]) * (edges[cell] + interpolated(totals, edges, chance))) / 2;
      for (let k = 0; k < cell; k++) area += ((totals[k + 1] - totals[k]) * (edges[k] + edges[k + 1])) / 2;
      return wealth(area / chance);
    },
  };
}

function interpolated(from: Vector, to: Vector, at: number): number {
  const i = Math.max(0, Math.min(from.length - 2, lastAtMost(from, at)));
  return to[i] + Math.max(0, Math.min(1, (at - from[i]) / (from[i + 1] - from[i]) || 0)) * (to[i + 1] - to[i]);
}

function onGrid({ savings }: PlanTrial, frontier: Frontier, lattice: Lattice, policy: readonly Motions[]): OnGrid {
  const { times, gaps, lambda } = lattice;
  const generators = policy.map((motions) => generatorOf(lattice, motions));
  const chances = chancesUnder(lattice, generators);
  const lawAt = cached((t: number) => {
    const k = Math.min(times.length - 2, lastAtMost(times, t));
    const share = (t - times[k]) / (times[k + 1] - times[k]);
    const now = chances[k].map((chance, i) => chance + share * (chances[k + 1][i] - chance));
    const [top, unit] = [savings.safeWealth(t, lambda), savings.discount(t)];
    const law = gridLaw(gaps, now, top, unit);
    const gap = top - law.mean;
    const cell = gaps.findIndex((level) => level * unit < gap);
    const isNarrow = law.std > 0 && cell > 0 && law.std < NARROW * unit * (gaps[cell - 1] - gaps[cell]);
    if (!isNarrow) return law;
    // Where the cap binds, the risk grows with wealth. Elsewhere it grows with the gap.
    const { variance } = policy[k + 1];
    return law.mean > 0 && variance[cell] > variance[cell - 1]
      ? lognormal(law.mean, Math.log1p((law.std / law.mean) ** 2))
      : reflectedLognormal(law.mean, Math.log(gap), Math.log1p((law.std / gap) ** 2));
  }, 1);
  const optimum = optimumOn(lattice, frontier, (t) => savings.toCome(t) / savings.discount(t));
  const negatives = chances
    .slice(Math.round(SPIKE * times.length))
    .map((now) => now.reduce((all, p) => all + Math.min(p, 0), 0));
  return { lattice, policy, optimum, negativeMass: largest(negatives), value: valueUnder(lattice, generators), lawAt };
}

function halved({ lattice, policy }: OnGrid): [Lattice, Motions[]] {
  const thinned = (values: Float64Array): Float64Array => Float64Array.from(everyOther(values));
  const motions = everyOther(policy).map(({ drift, variance }) => ({
    drift: thinned(drift),
    variance: thinned(variance),
  }));
  return [coarser(lattice), motions];
}

/** The plan's holdings on a grid of the given fineness. `seen` is shown each of them. */
function readOn(trial: PlanTrial, fineness: number, seen?: (t: number, wealth: number, u: Vector) => void): Followed {
  const { problem, plan, savings, equation, holdings } = trial;
  const [{ horizon, target }, start, { B, DD }] = [problem, savings.riskFreeWealth, equation.at(0)];
  if (!(plan.lambda > start && start > 0))
    throw new NoSuchFigure(`a plan that steers to λ = ${plan.lambda} cannot have a mean of ${target}`);
  const frontier = frontierOf(problem);
  const deviation = start * Math.sqrt(frontier.at(plan.lambda / start - 1).variance * horizon);
  const lattice = layOut(horizon, start, plan.lambda, deviation, frontier.squaredSharpe * horizon, fineness);
  const policy = lattice.times.map((t): Motions => {
    const [discount, safe] = [savings.discount(t), savings.safeWealth(t, plan.lambda)];
    const [drift, variance] = [new Float64Array(lattice.gaps.length), new Float64Array(lattice.gaps.length)];
    lattice.gaps.forEach((gap, i) => {
      const wealth = safe - gap * discount;
      if (wealth <= 0) return;
      const u = holdings(t, wealth);
      drift[i] = dot(B, u) / discount;
      variance[i] = quadratic(DD, u) / discount ** 2;
      seen?.(t, wealth, u);
    });
    return { drift, variance };
  });
  const fine = onGrid(trial, frontier, lattice, policy);
  const coarse = onGrid(trial, frontier, ...halved(fine));
  return { frontier, fine, coarse, coarsest: onGrid(trial, frontier, ...halved(coarse)) };
}

/** The first reading of the policy, with its worst breach of a constraint. */
export const firstReading = memoised((trial: PlanTrial): { followed: Followed; breach: Finding } => {
  let found: Finding = { residual: 0 };
  const followed = readOn(trial, 1, (t, wealth, u) => {
    const here = breach(trial, t, wealth, u);
    if (here.residual > found.residual) found = here;
  });
  return { followed, breach: found };
});

/** A central scheme makes negative chances where its cells are too wide for the drift. */
function isSound({ fine, coarse }: Followed): boolean {
  return [fine, coarse].every(({ negativeMass }) => negativeMass <= MOST_NEGATIVE);
}

/** Whether the two finer grids agree on the best policy's value, which can span hundreds of orders of magnitude. */
function hasOptimum({ fine, coarse }: Followed): boolean {
  return Math.abs(Math.log(fine.optimum.value / coarse.optimum.value)) <= 1;
}

function isSharp(trial: PlanTrial, followed: Followed): boolean {
  const { value, error } = extrapolated(followed, ({ lawAt }) => lawAt(trial.problem.horizon).std);
  return isSound(followed) && hasOptimum(followed) && error <= TOLERANCES.grid * Math.max(value, leastRisk(trial));
}

/** The grid in use, at first the coarsest that resolves the policy, and the finer ones that its size still allows. */
const gridsOf = memoised((trial: PlanTrial) => {
  const finer = REFINEMENTS.filter(([, mostAssets]) => trial.equation.size <= mostAssets).map(([fineness]) => fineness);
  let { followed } = firstReading(trial);
  while (finer.length > 0 && !isSharp(trial, followed)) followed = readOn(trial, finer.shift() as number);
  return { read: () => followed, finer };
});

/** Moves to the next finer grid, if there is one. A grid that has the moments may still miss a bend in the law. */
export function refine(trial: PlanTrial): boolean {
  try {
    const grids = gridsOf(trial);
    const fineness = grids.finer.shift();
    if (fineness) grids.read = once(() => readOn(trial, fineness));
    return fineness !== undefined;
  } catch {
    // A policy that cannot be read on the first grid fails the checks that read it.
    return false;
  }
}

/** The policy on the grid in use. */
export function follow(trial: PlanTrial): Followed {
  const followed = gridsOf(trial).read();
  if (isSound(followed) && hasOptimum(followed)) return followed;
  throw new Inconclusive("The market's Sharpe ratio is too high for the grid on which the policy is followed.");
}

function leastRisk({ problem, savings }: PlanTrial): number {
  return NEGLIGIBLE_RISK * (problem.target - savings.riskFreeWealth);
}

/** The deviation of terminal wealth against which errors in the risk are judged. */
export function riskOf(trial: PlanTrial): number {
  return Math.max(follow(trial).fine.lawAt(trial.problem.horizon).std, leastRisk(trial));
}

/**
 * Richardson's extrapolation from the two finer grids. Its error follows from that of the two coarser grids where they
 * agree, and is otherwise the whole distance between the finer ones.
 */
export function extrapolated(followed: Followed, read: (grid: OnGrid) => number): { value: number; error: number } {
  const [fine, coarse, coarsest] = [followed.fine, followed.coarse, followed.coarsest].map(read);
  const [value, rougher] = [fine + (fine - coarse) / 3, coarse + (coarse - coarsest) / 3];
  const [correction, change] = [Math.abs(value - fine), Math.abs(value - rougher) / 3];
  return { value, error: change < correction ? change : 3 * correction };
}

export function cappedCourse(trial: PlanTrial): Course {
  const [followed, risk] = [follow(trial), riskOf(trial)];
  const sizes = { money: Math.min(trial.money, DEVIATIONS * risk), deviation: risk, chance: 1 };
  return {
    lambda: trial.plan.lambda,
    expectedPenalty: 0,
    figure(t, unit, read) {
      if (t === 0)
        return { value: read(certainLaw(trial.problem.wealth, BORDERLINE * trial.money)), size: sizes[unit] };
      const found = extrapolated(followed, ({ lawAt }) => read(lawAt(t)));
      // On the way, wealth can be far more spread out than at the end, or still within one cell of any grid.
      const onTheWay = { money: trial.money, deviation: Math.max(risk, found.value), chance: 1 };
      return { ...found, size: (t < trial.problem.horizon ? onTheWay : sizes)[unit] };
    },
  };
}
