// A goal plan's methods beside `control`.
import { short } from '@conelq/model';
import type { SavingPoint } from '@conelq/portfolio';
import { irregular, spreadChance } from '../kernels/random.ts';
import { distanceBetween, scaled, spread } from '../kernels/vectors.ts';
import { USUAL_CHANCES } from '../plans/methods.ts';
import { difference, namedError } from '../plans/plan-trial.ts';
import type { Finding } from '../run/check.ts';
import type { Test } from '../run/step.ts';
import { TOLERANCES } from '../run/tolerances.ts';
import { type Account, accountOf } from './account.ts';
import { solveBackwards } from './bellman.ts';
import { namedMix } from './figures.ts';
import { type Figure, GOAL_FIGURES, lawOf, spreadSize } from './law.ts';
import { drawnPaths } from './outlook.ts';
import { Swarms } from './particles.ts';
import { type GoalSubject, type GoalTrial, journeyOf, wealthSize } from './trial.ts';

type Methods = Required<GoalSubject>;

/** The saving curve is a chart of other problems' answers, which a coarse grid and few particles check. */
const CURVE = { tolerance: 2e-2, effort: 1 / 16, nearMiss: 1e-3 };
/** A point that disagrees is solved again more finely, since figures that are not optimised rest on near ties. */
const RESOLUTIONS = [
  { step: 0.2, straight: 0.1 },
  { step: 0.1, straight: 0.03, sections: 8 },
  { step: 0.05, straight: 0.01, sections: 11 },
];
type Resolution = (typeof RESOLUTIONS)[number];
/** The law is read on at most this many dates, at chances no nearer to 0 or 1 than `tail`, and beside its mean. */
const LAW = { dates: 240, effort: 1 / 8, tail: 0.02, offset: 0.01 };
/** Methods are tried up to this many powers of ten above and below the money at stake. */
const DECADES = 6;

/** `at` is tried on each date and between them, with a few different levels of wealth each time. */
function throughTime(
  method: string,
  name: string,
  at: (trial: GoalTrial, t: number, wealth: number) => Finding,
): Test<GoalTrial> {
  const measure = (trial: GoalTrial): Finding[] => {
    const { money, growth } = trial.account;
    const levels = (turn: number): number[] => [
      1.6 * irregular(turn) - 1.7,
      spreadChance(turn),
      spreadChance(turn + 1),
      (turn % 2 ? -1 : 1) * 10 ** (DECADES * (2 * irregular(turn) - 3)),
    ];
    // The wealth that is invested today comes after today's flows.
    const today = trial.account.wealthAt(0, trial.account.start);
    return trial.moments.flatMap((t, turn) =>
      [today, trial.problem.wealth, ...scaled(levels(turn), money / growth(t))].map((wealth) => at(trial, t, wealth)),
    );
  };
  return { name: `Policy: ${name}`, suite: 'figures', claims: [method], tolerance: TOLERANCES.figure, measure };
}

const betweenDates = throughTime(
  'control',
  'between dates, the last mix is kept',
  ({ account, holdings }, t, wealth) => {
    const { times, safe, growth, wealthAt, dateOf } = account;
    const date = times[Math.min(dateOf(t), safe.length - 1)];
    const then = wealthAt(date, (wealth - wealthAt(t, 0)) * growth(t));
    // At the horizon nothing is held any longer, and the last payments have moved the wealth.
    const error =
      dateOf(t) === safe.length
        ? 0
        : distanceBetween(holdings(t, wealth), holdings(date, then), growth(date) / growth(t));
    return {
      residual: error / wealthSize(account, t, wealth),
      detail: () => `at t = ${short(t)} with wealth ${short(wealth)}`,
    };
  },
);

const byName = throughTime('holdingsAt', 'holdingsAt is the control', ({ plan, problem, holdings }, t, wealth) => {
  const residual = namedError(problem.assets, (plan as Methods).holdingsAt(t, wealth), holdings(t, wealth));
  return { residual, detail: () => `at t = ${short(t)} with wealth ${short(wealth)}` };
});

const mixName = throughTime('mixAt', 'mixAt names the mix that is held', (trial, t, wealth) =>
  namedMix(trial, (trial.plan as Methods).mixAt(t, wealth), t, wealth),
);

const safeWealth = throughTime('safeWealth', 'the safe wealth', ({ plan, account }, t) =>
  difference(`at t = ${short(t)}, the safe wealth`, (plan as Methods).safeWealth(t), {
    value: account.wealthAt(t, 0),
    size: account.money / account.growth(t),
  }),
);

/** The law on the dates, against particles that follow the policy. */
function lawOnDates(trial: GoalTrial): Finding[] {
  const { plan, problem, account, rule, swarms: full } = trial;
  const dates = [...spread([...account.safe.keys()], LAW.dates), account.safe.length];
  const journey = journeyOf(trial, account, rule);
  const swarms = new Swarms({ ...journey, straight: TOLERANCES.gridLaw }, dates, LAW.effort);
  return dates.flatMap((date) => {
    const [t, p] = [account.times[date], LAW.tail + (1 - 2 * LAW.tail) * spreadChance(date + 1)];
    const isLast = date === account.safe.length;
    // The tails at the horizon need the larger swarms, which its figures use.
    const own = lawOf(account, isLast ? full : swarms, t, TOLERANCES.gridLaw);
    const claimed = (plan as Methods).wealthAt(t);
    const against = (name: string, value: number, figure: Figure): Finding =>
      difference(`at t = ${short(t)}, ${name}`, value, figure(value));
    const below = (level: number): Finding =>
      against(
        `the chance below ${short(level)}`,
        claimed.probabilityBelow(level),
        own.below(level, TOLERANCES.gridLaw),
      );
    const atChance = (chance: number): Finding[] => [
      against(`the quantile ${short(chance, 2)}`, claimed.quantile(chance), own.quantile(chance)),
      against(`the shortfall ${short(chance, 2)}`, claimed.expectedShortfall(chance), own.tailMean(chance)),
      below(own.quantile(chance)(claimed.quantile(chance)).value),
    ];
    return [
      against('the mean', claimed.mean, own.mean),
      against('the deviation', claimed.std, own.std),
      ...[p, ...(isLast ? USUAL_CHANCES : [])].flatMap(atChance),
      ...(isLast ? [0, problem.wealth, account.goal].map(below) : []),
    ];
  });
}

/** Between dates the law is that of the last one with interest, to rounding. */
function lawBetweenDates({ plan, account, moments }: GoalTrial): Finding[] {
  const { times, dateOf, growth, money } = account;
  return moments.slice(times.length).map((t, turn) => {
    const p = spreadChance(turn);
    const [now, then] = [t, times[dateOf(t)]].map((time) => {
      const [law, unit] = [(plan as Methods).wealthAt(time), money / growth(time)];
      const levels = [law.mean, law.std, law.quantile(p), law.expectedShortfall(p)];
      return [...scaled(levels, 1 / unit), law.probabilityBelow(law.mean + unit * LAW.offset * p)];
    });
    return {
      residual: Number(!(distanceBetween(now, then) <= TOLERANCES.figure)),
      detail: () => `at t = ${short(t)}, against the last date's`,
    };
  });
}

const lawThroughTime: Test<GoalTrial> = {
  name: 'Policy: the law of wealth through time',
  suite: 'figures',
  claims: ['wealthAt'],
  tolerance: TOLERANCES.gridLaw,
  measure: (trial) => [...lawOnDates(trial), ...lawBetweenDates(trial)],
};

/** `own` is the verifier's figure, and `size` is what the residual is a share of. */
type PointFinding = Finding & { readonly own: number; readonly size: number };

/** Each figure of a point against that of the verifier's own best policy, beyond the noise in either. */
function findingsAt(
  trial: GoalTrial,
  account: Account,
  { goal, outlook }: SavingPoint,
  { step, straight, sections }: Resolution,
): PointFinding[] {
  const { choices, problem } = trial;
  const { power, money, contribution } = account;
  const { best: rule } = solveBackwards({ stages: account, choices, power, step, sections });
  const journey = journeyOf(trial, account, rule);
  const law = lawOf(account, new Swarms({ ...journey, straight }, [], CURVE.effort), problem.horizon, CURVE.tolerance);
  // Policies with the same shortfall differ in how many of their near misses they turn into near hits.
  const nearly = account.goal - (power === 0 ? 0 : CURVE.nearMiss * money);
  const undecided = law.atLeast(nearly)(0).value - law.goal.chance(0).value;
  const apart = (name: string, claimed: number, value: number, noise: number, isChance: boolean): PointFinding => {
    const size = isChance ? 1 : spreadSize(value, money);
    const { residual, detail } = difference(`when ${short(contribution)} is saved, ${name}`, claimed, { value, size });
    return { residual: residual - noise / size - (isChance ? undecided : 0), detail, own: value, size };
  };
  const findings = GOAL_FIGURES.map((key, i) => {
    const { value, error } = law.goal[key](goal[key]);
    return apart(`goal.${key}`, goal[key], value, error, i === 0);
  });
  if (!outlook) return findings;
  const ends = drawnPaths(trial, account, rule, { effort: CURVE.effort, straight })(problem.horizon);
  const missed = ends.below(account.goal);
  const drawn = [{ ...missed, value: 1 - missed.value }, ends.lack(account.goal, 1), ends.lack(account.goal, 2)];
  return findings.concat(
    GOAL_FIGURES.map((key, i) =>
      apart(`outlook.${key}`, outlook[key], drawn[i].value, TOLERANCES.standardErrors * drawn[i].error, i === 0),
    ),
  );
}

/** After a refinement, the verifier's own error in a figure is taken as how far that figure moved. */
function pointFindings(trial: GoalTrial, account: Account, point: SavingPoint): Finding[] {
  let findings = findingsAt(trial, account, point, RESOLUTIONS[0]);
  for (const resolution of RESOLUTIONS.slice(1)) {
    if (findings.every(({ residual, doubt = 0 }) => Math.max(residual, doubt) <= CURVE.tolerance)) break;
    const before = findings;
    findings = findingsAt(trial, account, point, resolution).map((found, i) => ({
      ...found,
      doubt: Math.abs(found.own - before[i].own) / found.size,
    }));
  }
  return findings;
}

const savingCurve: Test<GoalTrial> = {
  name: 'Policy: the best plans for other contributions',
  suite: 'figures',
  claims: ['savingCurve'],
  tolerance: CURVE.tolerance,
  measure: (trial) =>
    (trial.plan as Methods).savingCurve().flatMap((point) => {
      const account = accountOf(trial.problem, trial.choices.leverage, point.contribution - trial.account.contribution);
      return pointFindings(trial, account, point);
    }),
};

export const METHOD_TESTS = [betweenDates, byName, mixName, safeWealth, lawThroughTime, savingCurve];
