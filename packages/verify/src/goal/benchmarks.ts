// A goal plan's constant mix and glide path: what they hold, how they do, and that they are the best of their kind.
import { short, type Vector } from '@conelq/model';
import { examined, flag, group, NO_CLAIM, type Reader, vector } from '../figures/readers.ts';
import { cached, memoised, once } from '../kernels/memo.ts';
import { irregular } from '../kernels/random.ts';
import { distanceBetween, equal, scaled, sum, zeros } from '../kernels/vectors.ts';
import { type Finding, Inconclusive, worst } from '../run/check.ts';
import { TOLERANCES } from '../run/tolerances.ts';
import type { Stages } from './account.ts';
import { blend, type Choices, exposureOf, weightsAt } from './choices.ts';
import { figureReader, goalReader, holdingsReader } from './figure-readers.ts';
import { FIGURE_TOLERANCE, lawOf, lossOf } from './law.ts';
import { follow, Swarms } from './particles.ts';
import { followedLoss, LOSS_NAMES, lossSize } from './policy.ts';
import { type Rule, weightsRule } from './rule.ts';
import { type GoalTrial, investable, journeyOf, wealthSize } from './trial.ts';

export const BENCHMARKS = ['constantMix', 'glidePath'] as const;
type Name = (typeof BENCHMARKS)[number];
type Ends = readonly [first: Vector, last: Vector];

/** Rivals are sought with few dates and particles, on a ladder of volatilities that is then made finer. */
const SEARCH = { dates: 24, particles: 1024, rungs: 6, refinements: 3 };
/** A benchmark may be this many times the figures' tolerance worse than the best that is found. */
const LEEWAY = 5;
/** The share of the usual number of particles that such a comparison takes. */
const LIGHT = 1 / 4;

/** Weights move in a straight line; among the user's own mixes, their volatility does. */
function gliding(choices: Choices, [first, last]: Ends, dates: number): (date: number) => Vector {
  const [from, to] = [first, last].map((weights) => exposureOf(choices.market, weights).volatility);
  return cached((date: number) => {
    const share = date / (dates - 1 || 1);
    if (share === 0 || equal(first, last)) return first;
    return share === 1
      ? last
      : choices.listed
        ? weightsAt(choices, from + share * (to - from))
        : blend(first, last, share);
  });
}

function glidingRule(stages: Stages, choices: Choices, ends: Ends): Rule {
  return weightsRule(stages, gliding(choices, ends, stages.safe.length));
}

function withFewerDates(stages: Stages): Stages {
  const { length } = stages.safe;
  const dates = Math.min(length, SEARCH.dates);
  const runs = zeros(dates).map((_, k) => stages.safe.slice((k * length) / dates, ((k + 1) * length) / dates));
  return { ...stages, period: (stages.period * length) / dates, safe: runs.map((run) => sum(run) / run.length) };
}

function bestEnds(trial: GoalTrial, name: Name): Ends {
  const { account, choices } = trial;
  const [stages, mixes] = [withFewerDates(account), choices.mixes()];
  const [least, most] = [mixes[0].volatility, mixes[mixes.length - 1].volatility];
  // Squaring a place in [0, 1] tries low volatilities more closely.
  const endsAt = (places: Vector): Ends => {
    const [first, last] = places.map((place) => weightsAt(choices, least + (most - least) * place ** 2));
    return [first, last];
  };
  const lossAt = cached((key: string) => {
    const rule = glidingRule(stages, choices, endsAt(key.split(',').map(Number)));
    const [[cloud]] = follow(journeyOf(trial, stages, rule), 1, SEARCH.particles, [stages.safe.length]).values();
    return lossOf(cloud, account.power, account.money);
  });
  let best = [1 / 2, 1 / 2];
  for (let round = 0; round <= SEARCH.refinements; round++) {
    const reach = round === 0 ? SEARCH.rungs / 2 : 1;
    const moves = zeros(2 * reach + 1).map((_, i) => (i - reach) / SEARCH.rungs / 2 ** round);
    const near = moves.flatMap((a) => (name === 'constantMix' ? [a] : moves).map((b) => [best[0] + a, best[1] + b]));
    for (const places of near)
      if (places.every((place) => place >= 0 && place <= 1) && lossAt(`${places}`) < lossAt(`${best}`)) best = places;
  }
  return endsAt(best);
}

/** The benchmarks of the solution under test, as the verifier follows them. */
export const benchmarkOf = memoised((trial: GoalTrial) =>
  cached((name: Name) => {
    const { problem, plan, account, choices } = trial;
    const stated = plan.benchmarks?.[name];
    if (!stated?.weights) throw new Inconclusive('The answer does not say what this benchmark holds.');
    const listOf = (weights: typeof stated.weights): Vector => problem.assets.map((asset) => weights[asset]);
    const ends: Ends = [listOf(stated.weights), listOf(name === 'glidePath' ? stated.finalWeights : stated.weights)];
    const rule = glidingRule(account, choices, ends);
    const swarms = new Swarms(journeyOf(trial, account, rule));
    return { stated, ends, rule, swarms, law: lawOf(account, swarms, problem.horizon) };
  }),
);

function bestOfItsKind(trial: GoalTrial, name: Name): Finding {
  const { account, choices } = trial;
  const rule = glidingRule(account, choices, bestEnds(trial, name));
  const [own, rival] = [benchmarkOf(trial)(name).swarms, new Swarms(journeyOf(trial, account, rule), [], LIGHT)].map(
    (swarms) => followedLoss(account, swarms, LEEWAY * FIGURE_TOLERANCE),
  );
  const size = LEEWAY * lossSize(account, own.value);
  return {
    residual: (own.value - rival.value) / size,
    doubt: Math.hypot(own.error, rival.error) / size,
    detail: `${LOSS_NAMES[account.measure]} is ${short(own.value)}, and another of its kind has ${short(rival.value)}`,
  };
}

/** That its mixes are allowed, and that its `control` holds them. Both must be right to rounding. */
function asDescribed(trial: GoalTrial, name: Name): Finding[] {
  const { account, choices } = trial;
  const { stated, ends } = benchmarkOf(trial)(name);
  const weightsOn = gliding(choices, ends, account.safe.length);
  const exactly = (error: number, detail: string): Finding => ({
    residual: Number(!(error <= TOLERANCES.figure)),
    detail,
  });
  const limits = ends.map((weights) => choices.breach(weights, 1, 1));
  const controls = account.safe.map((_, date) => {
    const t = account.times[date];
    const wealth = (2 * (irregular(date + 1) - 1) * account.money) / account.growth(t);
    const held = scaled(weightsOn(date), investable(account, t, wealth));
    const error = distanceBetween(stated.control?.(t, wealth) ?? held, held) / wealthSize(account, t, wealth);
    return exactly(error, `its control at t = ${short(t)} does not hold its weights`);
  });
  return [...limits.map(({ residual, limit }) => exactly(residual, `its weights break ${limit}`)), ...controls].filter(
    ({ residual }) => residual > 0,
  );
}

function benchmarkReader(trial: GoalTrial, name: Name): Reader {
  const { problem, account, choices } = trial;
  const own = once(() => benchmarkOf(trial)(name));
  const weights = (end: number): Reader => vector(problem.assets, () => ({ value: own().ends[end], size: 1 }));
  const parts = group({
    reachable: flag(() => true),
    goal: goalReader(() => own().law.goal),
    mean: figureReader(() => own().law.mean),
    std: figureReader(() => own().law.std),
    p05: figureReader(() => own().law.quantile(0.05)),
    p05Method: NO_CLAIM,
    holdings: holdingsReader(trial, 0, () => scaled(own().rule(0, account.start), 1 / account.growth(0))),
    weights: weights(0),
    finalWeights: weights(1),
    mixes: examined(
      (given) => () =>
        own().ends.map((end, i) => {
          const named = choices.mixes().find((mix) => mix.name !== undefined && mix.name === Object(given)[i]);
          return {
            residual: named ? distanceBetween(named.weights, end) : Infinity,
            detail: 'the named mix against its weights',
          };
        }),
    ),
    control: NO_CLAIM,
  });
  return (given, field, others) => [
    ...parts(given, field, others),
    {
      field,
      compare(tolerance) {
        const faults = asDescribed(trial, name);
        return worst(faults.length > 0 ? faults : [bestOfItsKind(trial, name)], tolerance);
      },
    },
  ];
}

export function benchmarksReader(trial: GoalTrial): Reader {
  return group(Object.fromEntries(BENCHMARKS.map((name) => [name, benchmarkReader(trial, name)])));
}
