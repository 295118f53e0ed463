import type { Vector } from '@conelq/model';
import { cached, memoised } from '../kernels/memo.ts';
import { dot, lastAtMost, quadratic, zeros } from '../kernels/vectors.ts';
import { certainLaw, type Course, type WealthLaw } from '../plans/course.ts';
import { BORDERLINE, breach, type PlanTrial } from '../plans/plan-trial.ts';
import { type Finding, NoSuchFigure, worst } from '../run/check.ts';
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

/** A capped plan's policy on one grid, beside the best policy there. */
export interface OnGrid {
  readonly lattice: Lattice;
  readonly policy: readonly Motions[];
  readonly optimum: Optimum;
  /** `E[(λ - y(T))²]` under the plan's policy. */
  readonly value: number;
  lawAt(t: number): WealthLaw;
}

/** The plan's policy, read at every time and level of a fine grid. The coarse one shows that grid's error. */
export interface Followed {
  readonly frontier: Frontier;
  readonly fine: OnGrid;
  readonly coarse: OnGrid;
  /** The worst breach of a constraint at each time. */
  readonly breaches: readonly Finding[];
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

function onGrid({ savings }: PlanTrial, lattice: Lattice, frontier: Frontier, policy: readonly Motions[]): OnGrid {
  const { times, gaps, lambda } = lattice;
  const generators = policy.map((motions) => generatorOf(lattice, motions));
  const chances = chancesUnder(lattice, generators);
  const lawAt = cached((t: number) => {
    const k = Math.min(times.length - 2, lastAtMost(times, t));
    const share = (t - times[k]) / (times[k + 1] - times[k]);
    const now = chances[k].map((chance, i) => chance + share * (chances[k + 1][i] - chance));
    return gridLaw(gaps, now, savings.safeWealth(t, lambda), savings.discount(t));
  }, 1);
  const optimum = optimumOn(lattice, frontier, (t) => savings.toCome(t) / savings.discount(t));
  return { lattice, policy, optimum, value: valueUnder(lattice, generators), lawAt };
}

export const follow = memoised((trial: PlanTrial): Followed => {
  const { problem, plan, savings, equation, holdings } = trial;
  const [{ horizon, target }, start, { B, DD }] = [problem, savings.riskFreeWealth, equation.at(0)];
  if (!(plan.lambda > start && start > 0))
    throw new NoSuchFigure(`a plan that steers to λ = ${plan.lambda} cannot have a mean of ${target}`);
  const frontier = frontierOf(problem);
  const deviation = start * Math.sqrt(frontier.at(plan.lambda / start - 1).variance * horizon);
  const lattice = layOut(horizon, start, plan.lambda, deviation, frontier.squaredSharpe * horizon);
  const breaches: Finding[] = [];
  const policy = lattice.times.map((t): Motions => {
    const [discount, safe] = [savings.discount(t), savings.safeWealth(t, plan.lambda)];
    const [drift, variance] = [new Float64Array(lattice.gaps.length), new Float64Array(lattice.gaps.length)];
    const found = lattice.gaps.flatMap((gap, i) => {
      const wealth = safe - gap * discount;
      if (wealth <= 0) return [];
      const u = holdings(t, wealth);
      drift[i] = dot(B, u) / discount;
      variance[i] = quadratic(DD, u) / discount ** 2;
      return breach(trial, t, wealth, u);
    });
    if (found.length > 0) breaches.push(worst(found, 0));
    return { drift, variance };
  });
  const halved = everyOther(policy).map(({ drift, variance }) => ({
    drift: Float64Array.from(everyOther(drift)),
    variance: Float64Array.from(everyOther(variance)),
  }));
  const [fine, coarse] = [onGrid(trial, lattice, frontier, policy), onGrid(trial, coarser(lattice), frontier, halved)];
  return { frontier, fine, coarse, breaches };
});

/** The deviation of terminal wealth against which errors in the risk are judged. */
export function riskOf(trial: PlanTrial): number {
  const { problem, savings } = trial;
  return Math.max(
    follow(trial).fine.lawAt(problem.horizon).std,
    NEGLIGIBLE_RISK * (problem.target - savings.riskFreeWealth),
  );
}

/** Richardson's extrapolation from the two grids, with its correction as the error. */
export function extrapolated(
  { fine, coarse }: Followed,
  read: (grid: OnGrid) => number,
): { value: number; error: number } {
  const better = read(fine);
  const correction = (better - read(coarse)) / 3;
  return { value: better + correction, error: Math.abs(correction) };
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
      return { ...extrapolated(followed, ({ lawAt }) => read(lawAt(t))), size: sizes[unit] };
    },
  };
}
