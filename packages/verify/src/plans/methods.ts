// A plan's methods beside `control`, against the course that its control takes.
import { short } from '@conelq/model';
import { spreadChance } from '../kernels/random.ts';
import { wealthLevels } from '../numerical/states.ts';
import { detailOf, type Finding } from '../run/check.ts';
import type { Test } from '../run/step.ts';
import type { PlanSubject } from '../run/subject.ts';
import { TOLERANCES } from '../run/tolerances.ts';
import { type CourseTrial, difference, namedError } from './plan-trial.ts';

type Methods = Required<PlanSubject>;

/** The chances at which people ask for a quantile. */
export const USUAL_CHANCES = [0.01, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.99];

function test(
  method: string,
  name: string,
  tolerance: number,
  at: (trial: CourseTrial, t: number, turn: number) => Finding[],
): Test<CourseTrial> {
  const dated = (t: number) => (finding: Finding) => ({
    ...finding,
    detail: () => `at t = ${short(t)}, ${detailOf(finding)}`,
  });
  return {
    name: `Policy: ${name}`,
    suite: 'figures',
    claims: [method],
    tolerance,
    measure: (trial) => trial.times.flatMap((t, turn) => at(trial, t, turn).map(dated(t))),
  };
}

const byName = test('holdingsAt', 'holdingsAt is the control', TOLERANCES.algebraic, (trial, t, turn) => {
  const { plan, problem, times, money, holdings } = trial;
  const levels = wealthLevels(turn, times.length, problem.assets.length, { money, wealth: problem.wealth });
  return levels.map((wealth) => ({
    residual: namedError(problem.assets, (plan as Methods).holdingsAt(t, wealth), holdings(t, wealth)),
    detail: () => `with wealth ${short(wealth)}`,
  }));
});

const safeWealth = test('safeWealth', 'the safe wealth', TOLERANCES.integrated, ({ plan, savings, money }, t) => {
  const [value, size] = [savings.safeWealth(t, plan.lambda), Math.max(money, Math.abs(plan.lambda))];
  return [
    difference('the safe wealth', (plan as Methods).safeWealth(t), { value, size: Math.max(size, Math.abs(value)) }),
  ];
});

/** A chance is also right if it belongs to a level of wealth that is right, which decides where the law is steep. */
function chanceFinding({ course }: CourseTrial, t: number, level: number, below: number, tolerance: number): Finding {
  const [{ figure }, name] = [course(), `the chance below ${short(level)}`];
  const asChance = difference(
    name,
    below,
    figure(t, 'chance', (law) => law.below(level)),
  );
  if (!(below >= 0 && below <= 1)) return asChance;
  // A chance of 0 or 1 belongs to no one level, so the nearest chance that it cannot be told from stands in.
  const asLevel = difference(
    name,
    level,
    figure(t, 'money', (law) => law.quantile(Math.max(tolerance, Math.min(below, 1 - tolerance)))),
  );
  const isNearer = asLevel.residual + (asLevel.doubt ?? 0) < asChance.residual + (asChance.doubt ?? 0);
  return { ...(isNearer ? asLevel : asChance), detail: asChance.detail };
}

/** Each time gets a chance of its own. The horizon also gets the chances and the levels that people ask about. */
function lawFindings(trial: CourseTrial, t: number, turn: number, tolerance: number): Finding[] {
  const { plan, course, problem, savings } = trial;
  const [claimed, { figure }, isLast] = [(plan as Methods).wealthAt(t), course(), t === problem.horizon];
  const below = (level: number): Finding =>
    chanceFinding(trial, t, level, claimed.probabilityBelow(level), trial.tolerance ?? tolerance);
  const atChance = (chance: number): Finding[] => {
    const level = figure(t, 'money', (law) => law.quantile(chance));
    return [
      difference(`the quantile ${short(chance, 2)}`, claimed.quantile(chance), level),
      difference(
        `the shortfall ${short(chance, 2)}`,
        claimed.expectedShortfall(chance),
        figure(t, 'money', (law) => law.shortfall(chance)),
      ),
      below(level.value),
    ];
  };
  return [
    difference(
      'the mean',
      claimed.mean,
      figure(t, 'money', (law) => law.mean),
    ),
    difference(
      'the deviation',
      claimed.std,
      figure(t, 'deviation', (law) => law.std),
    ),
    ...[spreadChance(turn), ...(isLast ? USUAL_CHANCES : [])].flatMap(atChance),
    ...(isLast ? [0, problem.wealth, savings.paidIn, trial.target()].map(below) : []),
  ];
}

/** `tolerance` is that of the law of wealth. */
export function planMethodTests(tolerance: number): Test<CourseTrial>[] {
  const law = test('wealthAt', 'the law of wealth through time', tolerance, (trial, t, turn) =>
    lawFindings(trial, t, turn, tolerance),
  );
  return [byName, safeWealth, law];
}
