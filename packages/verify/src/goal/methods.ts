// A goal plan's methods beside `control`.
import { short } from '@conelq/model';
import type { GoalFigures } from '@conelq/portfolio';
import { irregular, spreadChance, uniforms } from '../kernels/random.ts';
import { distanceBetween, largest, relative } from '../kernels/vectors.ts';
import { difference } from '../plans/plan-trial.ts';
import type { Finding } from '../run/check.ts';
import type { Test } from '../run/step.ts';
import { TOLERANCES } from '../run/tolerances.ts';
import { type Account, accountOf } from './account.ts';
import { solveBackwards } from './bellman.ts';
import { namedMix } from './figures.ts';
import { type Figure, lawOf, spreadSize } from './law.ts';
import { drawnPaths } from './outlook.ts';
import { Swarms } from './particles.ts';
import { type GoalSubject, type GoalTrial, STREAMS } from './trial.ts';

type Methods = Required<GoalSubject>;

/** The saving curve is a chart of other problems' answers, which a coarse grid and few particles check. */
const CURVE = { tolerance: 2e-2, step: 0.2, effort: 1 / 16, nearMiss: 1e-3 };
const KEYS = ['chance', 'shortfall', 'rmsShortfall'] as const;

/** `at` is tried on each date and just after it, with a different wealth each time. */
function everyDate(
  method: string,
  name: string,
  at: (trial: GoalTrial, t: number, wealth: number) => Finding,
): Test<GoalTrial> {
  const measure = (trial: GoalTrial): Finding[] => {
    const { times, period, money, growth } = trial.account;
    const all = times.flatMap((t, k) => (k + 1 < times.length ? [t, t + period * spreadChance(k)] : [t]));
    return all.map((t, turn) => at(trial, t, ((1.6 * irregular(turn) - 1.7) * money) / growth(t)));
  };
  return { name: `Policy: ${name}`, suite: 'figures', claims: [method], tolerance: TOLERANCES.integrated, measure };
}

const byName = everyDate('holdingsAt', 'holdingsAt is the control', ({ plan, problem, holdings }, t, wealth) => {
  const [named, u] = [(plan as Methods).holdingsAt(t, wealth), holdings(t, wealth)];
  const claimed = problem.assets.map((asset) => named[asset]);
  return { residual: relative(distanceBetween(claimed, u), largest(u)), detail: () => `at t = ${short(t)}` };
});

const mixName = everyDate('mixAt', 'mixAt names the mix that is held', (trial, t, wealth) =>
  namedMix(trial, (trial.plan as Methods).mixAt(t, wealth), t, wealth),
);

const safeWealth = everyDate('safeWealth', 'the safe wealth', ({ plan, account }, t) =>
  difference(`at t = ${short(t)}, the safe wealth`, (plan as Methods).safeWealth(t), {
    value: account.wealthAt(t, 0),
    size: account.money / account.growth(t),
  }),
);

const lawThroughTime: Test<GoalTrial> = {
  name: 'Policy: the law of wealth through time',
  suite: 'figures',
  claims: ['wealthAt'],
  tolerance: TOLERANCES.gridLaw,
  measure: ({ plan, account, lawDates, law, problem }) =>
    [...lawDates.map((date) => account.times[date] + (date % 3) * (account.period / 3)), problem.horizon].flatMap(
      (t, turn) => {
        const [claimed, own, p] = [(plan as Methods).wealthAt(t), law(t, TOLERANCES.gridLaw), spreadChance(turn + 1)];
        const level = own.quantile(p)(0).value;
        const against = (name: string, value: number, figure: Figure): Finding =>
          difference(`at t = ${short(t)}, ${name}`, value, figure(value));
        return [
          against('the mean', claimed.mean, own.mean),
          against('the deviation', claimed.std, own.std),
          against(`the quantile ${short(p, 2)}`, claimed.quantile(p), own.quantile(p)),
          against(`the shortfall ${short(p, 2)}`, claimed.expectedShortfall(p), own.tailMean(p)),
          against(
            `the chance below ${short(level)}`,
            claimed.probabilityBelow(level),
            own.below(level, TOLERANCES.gridLaw),
          ),
        ];
      },
    ),
};

/** Each figure of a point against that of the verifier's own best policy, beyond the noise in either. */
function pointFindings(trial: GoalTrial, account: Account, goal: GoalFigures, outlook?: GoalFigures): Finding[] {
  const { choices, problem, seed } = trial;
  const { power, money, contribution } = account;
  const { best: rule } = solveBackwards({ stages: account, choices, power, step: CURVE.step });
  const journey = { stages: account, market: choices.market, rule, random: uniforms(seed, STREAMS.others) };
  const law = lawOf(account, new Swarms(journey, [], CURVE.effort), problem.horizon, CURVE.tolerance);
  // Policies with the same shortfall differ in how many of their near misses they turn into near hits.
  const nearly = account.goal - (power === 0 ? 0 : CURVE.nearMiss * money);
  const undecided = law.atLeast(nearly)(0).value - law.goal.chance(0).value;
  const apart = (name: string, claimed: number, value: number, noise: number, isChance: boolean): Finding => {
    const size = isChance ? 1 : spreadSize(value, money);
    const { residual, detail } = difference(`when ${short(contribution)} is saved, ${name}`, claimed, { value, size });
    return { residual: residual - noise / size - (isChance ? undecided : 0), detail };
  };
  const findings = KEYS.map((key, i) => {
    const { value, error } = law.goal[key](goal[key]);
    return apart(`goal.${key}`, goal[key], value, error, i === 0);
  });
  if (!outlook) return findings;
  const ends = drawnPaths(trial, account, rule, CURVE.effort)(problem.horizon);
  const missed = ends.below(account.goal);
  const drawn = [{ ...missed, value: 1 - missed.value }, ends.lack(account.goal, 1), ends.lack(account.goal, 2)];
  return findings.concat(
    KEYS.map((key, i) =>
      apart(`outlook.${key}`, outlook[key], drawn[i].value, TOLERANCES.standardErrors * drawn[i].error, i === 0),
    ),
  );
}

const savingCurve: Test<GoalTrial> = {
  name: 'Policy: the best plans for other contributions',
  suite: 'figures',
  claims: ['savingCurve'],
  tolerance: CURVE.tolerance,
  measure: (trial) =>
    (trial.plan as Methods).savingCurve().flatMap(({ contribution, goal, outlook }) => {
      const account = accountOf(trial.problem, trial.choices.leverage, contribution - trial.account.contribution);
      return pointFindings(trial, account, goal, outlook);
    }),
};

export const METHOD_TESTS = [byName, mixName, safeWealth, lawThroughTime, savingCurve];
