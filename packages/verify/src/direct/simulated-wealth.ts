import { grouped, short, type Vector } from '@conelq/model';
import { memoised } from '../kernels/memo.ts';
import { uniforms } from '../kernels/random.ts';
import { dot, quadratic, zeros } from '../kernels/vectors.ts';
import type { PlanTrial } from '../plans/plan-trial.ts';
import { requirePolicy } from '../riccati/hamiltonian.ts';
import { type Finding, Inconclusive } from '../run/check.ts';
import type { Test } from '../run/step.ts';
import { TOLERANCES } from '../run/tolerances.ts';
import { type Estimate, type Move, simulate, standardErrors, stepEnd, stridesOver, widened } from './euler.ts';

const MOST_PATHS = 40_000;
const STEPS = { least: 40, most: 1_200 };
/** A plan that needs many steps gets fewer paths. */
const MOST_PATH_STEPS = 12e6;
/** A step spans at most this share of the time in which drift or noise changes the gap to λ by its own size. */
const PACE = 0.05;
/** A capped policy is read at this many even steps of wealth, up to the safe wealth, and is linear between them. */
const CELLS = 64;
/** Without a cap the gap to λ is lognormal. Past these variances of its logarithm, rare paths carry its moments. */
const MOST_LOG_VARIANCE = { mean: 1.2, variance: 0.3 };
/** Bernstein's inequality adds this many ranges over the number of paths to the error of a bounded outcome's mean. */
const BERNSTEIN = 2;
/** An estimate whose error is a larger share of what it measures says too little. */
const VAGUEST = 0.1;
const QUANTILES = { p05: 0.05, median: 0.5, p95: 0.95 } as const;

/** The drift and volatility that holdings add to wealth, at each level of wealth. */
function exposures(
  { equation, holdings }: PlanTrial,
  t: number,
  levels: Vector,
): Record<'drift' | 'volatility', Vector> {
  const { B, DD } = equation.at(t);
  const held = levels.map((wealth) => holdings(t, wealth));
  return { drift: held.map((u) => dot(B, u)), volatility: held.map((u) => Math.sqrt(Math.max(0, quadratic(DD, u)))) };
}

/**
 * A path's state is what cash and contributions would make of its wealth by the horizon, so that they leave no error
 * of their own. Without a cap the policy is linear on each side of the safe wealth, so three levels give all of it.
 */
function moveThrough(trial: PlanTrial): (from: number, to: number) => Move {
  const { plan, savings } = trial;
  const capped = trial.range !== undefined;
  return (from, to) => {
    const [t, h] = [(from + to) / 2, to - from];
    const [discount, safe] = [savings.discount(t), savings.safeWealth(t, plan.lambda)];
    const spacing = capped ? safe / CELLS : (plan.lambda - savings.riskFreeWealth) * discount;
    const [lowest, cells] = capped ? [0, CELLS] : [safe - spacing, 2];
    const levels = zeros(cells + 1).map((_, i) => lowest + i * spacing);
    const { drift, volatility } = exposures(trial, t, levels);
    const origin = lowest + savings.toCome(t);
    return (path, increment) => {
      const free = (path.x * discount - origin) / spacing;
      const level = capped ? Math.max(0, Math.min(cells, free)) : free;
      const i = Math.max(0, Math.min(cells - 1, Math.floor(level)));
      const lower = drift[i] * h + volatility[i] * increment;
      const upper = drift[i + 1] * h + volatility[i + 1] * increment;
      path.x += (lower + (level - i) * (upper - lower)) / discount;
    };
  };
}

/** Steps that suit how fast the policy moves the gap just below the safe wealth, and that gap's log-variance. */
function timesFor(trial: PlanTrial): { times: number[]; logVariance: number } {
  const { equation, plan, savings } = trial;
  const times = [0];
  let [t, logVariance] = [0, 0];
  while (t < equation.horizon) {
    if (times.length > STEPS.most)
      throw new Inconclusive(`Following this plan takes more than ${grouped(STEPS.most)} steps.`);
    const gap = ((plan.lambda - savings.riskFreeWealth) * savings.discount(t)) / CELLS;
    const { drift, volatility } = exposures(trial, t, [savings.safeWealth(t, plan.lambda) - gap]);
    const variance = (volatility[0] / gap) ** 2;
    const speed = Math.max(Math.abs(drift[0] / gap), variance);
    const end = stepEnd(equation, t, Math.min(PACE / speed, equation.horizon / STEPS.least));
    logVariance += (end - t) * variance;
    times.push((t = end));
  }
  return { times, logVariance };
}

interface Outcomes {
  /** The mean of a function of terminal wealth. */
  mean(outcome: (wealth: number) => number): Estimate;
  readonly paths: number;
  readonly logVariance: number;
  /** What the plan's own grid and the table of its policy may leave in an amount of money. */
  readonly slack: number;
}

const outcomesOf = memoised((trial: PlanTrial): Outcomes => {
  const { equation, savings, seed } = trial;
  requirePolicy(equation);
  const { times, logVariance } = timesFor(trial);
  const paths = Math.min(MOST_PATHS, Math.floor(MOST_PATH_STEPS / times.length));
  const estimate = simulate(stridesOver(times, moveThrough(trial)), savings.riskFreeWealth, paths, uniforms(seed, 1));
  const slack = TOLERANCES.grid * (trial.range === undefined ? trial.target() - savings.riskFreeWealth : trial.money);
  return { mean: (outcome) => estimate(({ x }) => outcome(x)), paths, logVariance, slack };
});

function meanWealth(trial: PlanTrial): Finding[] {
  const { mean, paths, logVariance, slack } = outcomesOf(trial);
  const [target, { range }] = [trial.target(), trial];
  const estimate = widened(
    mean((wealth) => wealth),
    slack / TOLERANCES.standardErrors + (BERNSTEIN * (range ?? 0)) / paths,
  );
  if (range === undefined ? logVariance > MOST_LOG_VARIANCE.mean : estimate.error > VAGUEST * target) {
    throw new Inconclusive('Heavy tails make a sample mean uninformative: a few rare losses carry the true one.');
  }
  return [standardErrors(`on ${grouped(paths)} paths the mean`, estimate, target)];
}

function deviation(trial: PlanTrial): Finding[] {
  const { mean, paths, logVariance } = outcomesOf(trial);
  const [target, { std }, { range }] = [trial.target(), trial.plan.terminalWealth, trial];
  const variance = widened(
    mean((wealth) => (wealth - target) ** 2),
    TOLERANCES.grid * std ** 2 + (BERNSTEIN * (range ?? 0) ** 2) / paths,
  );
  const vague = variance.error > VAGUEST * Math.max(variance.mean, std ** 2);
  if (range === undefined ? logVariance > MOST_LOG_VARIANCE.variance : vague) return [];
  const root = Math.sqrt(Math.max(0, variance.mean));
  return [standardErrors('the standard deviation', { mean: root, error: variance.error / (root + std) }, std)];
}

/** Shares of paths have light tails, so they can test a plan's quantiles when its moments are out of reach. */
function quantiles(trial: PlanTrial): Finding[] {
  const { mean, paths, slack } = outcomesOf(trial);
  return Object.entries(QUANTILES).flatMap(([name, chance]) => {
    const level = trial.plan.terminalWealth[name as keyof typeof QUANTILES];
    if (level === undefined) return [];
    const [least, middle, most] = [-slack, 0, slack].map((shift) => mean((wealth) => Number(wealth <= level + shift)));
    const nearest = chance < least.mean ? least : chance > most.mean ? most : { ...middle, mean: chance };
    const error = Math.max(nearest.error, Math.sqrt((chance * (1 - chance)) / paths));
    const share = `${short(least.mean, 4)} to ${short(most.mean, 4)} ± ${short(error, 2)}`;
    const detail = `the share of paths below ${name} = ${short(level)}, give or take ${short(slack, 2)}, is ${share}, against ${chance}`;
    return { residual: Math.abs(nearest.mean - chance) / error, detail };
  });
}

function spreadOfWealth(trial: PlanTrial): Finding[] {
  const findings = [...deviation(trial), ...quantiles(trial)];
  if (findings.length > 0) return findings;
  throw new Inconclusive('Heavy tails make a sample variance uninformative, and the plan states no quantile.');
}

const STATISTICAL = { suite: 'direct', method: 'statistical', tolerance: TOLERANCES.standardErrors } as const;

export const WEALTH_SIMULATIONS: readonly Test<PlanTrial>[] = [
  { ...STATISTICAL, name: 'Simulation: the mean is the target', measure: meanWealth },
  { ...STATISTICAL, name: 'Simulation: the spread of terminal wealth', measure: spreadOfWealth },
];
