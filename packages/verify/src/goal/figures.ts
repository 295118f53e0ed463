// Every key of a goal plan, against what its policy really does.
import { requireNumber, short, type Vector } from '@conelq/model';
import {
  absent,
  examined,
  flag,
  group,
  label,
  NO_CLAIM,
  number,
  samples,
  statementReaders,
} from '../figures/readers.ts';
import { type Reader, requireList } from '../figures/readers.ts';
import { distanceBetween, largest, relative, sum } from '../kernels/vectors.ts';
import { difference } from '../plans/plan-trial.ts';
import { type Finding, NoSuchFigure } from '../run/check.ts';
import { solveBackwards } from './bellman.ts';
import { benchmarksReader } from './benchmarks.ts';
import { figureReader, goalReader, holdingsReader } from './figure-readers.ts';
import { type Figure, FIGURE_TOLERANCE, GOAL_FIGURES } from './law.ts';
import { goalOutlookReader } from './outlook.ts';
import { type GoalTrial, investable, wealthSize } from './trial.ts';

/** A goal is hopeless below this best chance. Within `doubt` of it, either word is right. */
const HOPELESS = { chance: 0.05, doubt: 0.005, step: 0.1 };
const MOST_ADMITTED = 0.01;

const isSecured = ({ account, choices }: GoalTrial): boolean => account.start >= 0 && choices.hasCash;

function statuses(trial: GoalTrial): string[] {
  const { account, choices, law } = trial;
  if (isSecured(trial)) return ['secured'];
  if (law().goal.chance(0).value > HOPELESS.chance + HOPELESS.doubt) return ['open'];
  const best = 1 - solveBackwards({ stages: account, choices, power: 0, step: HOPELESS.step }).least;
  if (Math.abs(best - HOPELESS.chance) <= HOPELESS.doubt) return ['open', 'hopeless'];
  return [best < HOPELESS.chance ? 'hopeless' : 'open'];
}

/** Whether a name is that of the mix which is held. With nothing to invest, any mix of the list or none is. */
export function namedMix({ account, choices, holdings }: GoalTrial, name: unknown, t: number, wealth: number): Finding {
  const [u, amount] = [holdings(t, wealth), investable(account, t, wealth)];
  const mix = choices.listed ? choices.mixes().find((each) => each.name === name) : undefined;
  const none = name === undefined && (!choices.listed || amount === 0);
  return {
    residual: mix ? distanceBetween(u, mix.weights, amount) / wealthSize(account, t, wealth) : none ? 0 : Infinity,
    detail: () => `the named mix against the holdings at t = ${short(t)} with wealth ${short(wealth)}`,
  };
}

function listReader(own: Vector): Reader {
  return examined((given, field) => {
    const claimed = requireList(field, given).map((entry, i) => requireNumber(`${field}[${i}]`, entry));
    const error = claimed.length === own.length ? distanceBetween(claimed, own) : Infinity;
    return () => [{ residual: relative(error, largest(own)) }];
  });
}

/** An admitted error, with the tolerance, must cover the real one. The holdings are the policy, so they have none. */
function gridErrorReader({ plan, law, account }: GoalTrial): Reader {
  const covering = (claimed: () => number | undefined = () => undefined, figure?: () => Figure): Reader =>
    examined((given, field) => {
      const admitted = requireNumber(field, given);
      return () => {
        if (admitted < 0) throw new NoSuchFigure('an error cannot be negative');
        const value = claimed();
        if (value === undefined || !figure) return [{ residual: 0 }];
        const found = figure()(value);
        const { residual, ...rest } = difference('the figure', value, found);
        return [{ ...rest, residual: residual - admitted / found.size }];
      };
    });
  const goal = GOAL_FIGURES.map((key) => [
    key,
    covering(
      () => Object(plan).goal?.[key],
      () => law().goal[key],
    ),
  ]);
  return group({
    ...Object.fromEntries(goal),
    std: covering(
      () => plan.terminalWealth.std,
      () => law().std,
    ),
    lambda: number(() => ({ value: 0, size: account.money })),
    holdings: covering(),
  });
}

/** A chance is claimed only to within the error that the plan admits, and that counts up to a limit. */
function asAdmitted({ plan }: GoalTrial, figure: Figure): Figure {
  const admitted = Math.max(0, Math.min(MOST_ADMITTED, Object(plan).gridError?.chance || 0));
  return (claimed) => ({ ...figure(claimed), size: 1 + admitted / FIGURE_TOLERANCE });
}

function terminalReader(trial: GoalTrial): Reader {
  const { account, law } = trial;
  const { goal, paidIn } = account;
  const below = (level: number): Figure =>
    asAdmitted(trial, level === goal ? law().exactlyBelow(goal) : law().below(level));
  return group({
    mean: figureReader(() => law().mean),
    std: figureReader(() => law().std),
    median: figureReader(() => law().quantile(0.5)),
    p05: figureReader(() => law().quantile(0.05)),
    p95: figureReader(() => law().quantile(0.95)),
    expectedShortfall05: figureReader(() => law().tailMean(0.05)),
    probabilityBelowTarget: figureReader(() => below(goal)),
    probabilityOfLoss: figureReader(() => below(paidIn)),
    probabilityBelowZero: figureReader(() => below(0)),
  });
}

/** The holdings of a sample are those at its own mean, since they can jump within the mean's error. */
function samplesReader(trial: GoalTrial): Reader {
  const { problem, law, holdings } = trial;
  return (given, field, own) => {
    const meanAt = (t: number): number =>
      Object(requireList(field, given).find((sample) => Object(sample).t === t)).mean ??
      trial.plan.wealthAt?.(t).mean ??
      law(t).mean(0).value;
    return samples(problem.horizon, (t) => ({
      mean: figureReader(() => law(t).mean),
      std: figureReader(() => law(t).std),
      holdings: holdingsReader(trial, t, () => holdings(t, meanAt(t))),
    }))(given, field, own);
  };
}

export function goalReaders(trial: GoalTrial): Record<string, Reader> {
  const { problem, account, holdings, law } = trial;
  const { goal, floor, start, startingWealth, money } = account;
  const amount = (compute: () => number): Reader =>
    number(() => ({ value: compute(), size: wealthSize(account, 0, compute()) }));
  return {
    ...statementReaders(problem),
    assets: label(problem.assets),
    measure: label(account.measure),
    rebalance: label(account.safe.length),
    times: listReader(account.times),
    flows: listReader(account.flows),
    status: examined((given) => () => {
      const right = statuses(trial);
      return [{ residual: Number(!right.includes(given as string)), detail: `the goal is ${right.join(' or ')}` }];
    }),
    goal: goalReader(() => ({ ...law().goal, chance: asAdmitted(trial, law().goal.chance) })),
    nearChance: figureReader(() => asAdmitted(trial, law().atLeast(account.nearGoal))),
    probabilityBelowFloor:
      floor === undefined ? absent(() => 'the problem has no floor') : figureReader(() => law().exactlyBelow(floor)),
    lambda: amount(() => goal),
    startingWealth: amount(() => startingWealth),
    mix: examined((given) => () => [namedMix(trial, given, 0, startingWealth)]),
    holdings: holdingsReader(trial, 0, () => holdings(0, startingWealth)),
    cash: amount(() => startingWealth - sum(holdings(0, startingWealth))),
    cashOnly: flag(() => isSecured(trial)),
    riskFreeWealth: amount(() => goal + start),
    expectedPenalty: number(() => ({ value: 0, size: Number.EPSILON * money ** 2 })),
    terminalWealth: terminalReader(trial),
    gridError: gridErrorReader(trial),
    samples: samplesReader(trial),
    benchmarks: benchmarksReader(trial),
    outlook: goalOutlookReader(trial),
    notes: NO_CLAIM,
    graveNotes: NO_CLAIM,
    outlookNote: NO_CLAIM,
    // A hidden member that conelq's advice works with, and no part of the answer.
    workings: NO_CLAIM,
  };
}
