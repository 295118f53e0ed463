// A plan's methods beside `control`, against the course that its control takes.
import { short } from '@conelq/model';
import { irregular, spreadChance } from '../kernels/random.ts';
import { distanceBetween, largest, relative, scaled } from '../kernels/vectors.ts';
import { stateSizes } from '../numerical/states.ts';
import { detailOf, type Finding } from '../run/check.ts';
import type { Test } from '../run/step.ts';
import type { PlanSubject } from '../run/subject.ts';
import { TOLERANCES } from '../run/tolerances.ts';
import { type CourseTrial, difference } from './plan-trial.ts';

type Methods = Required<PlanSubject>;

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
  const levels = scaled(stateSizes(turn, times.length, problem.assets.length), money);
  return [money * (irregular(turn) - 1), -levels[turn % levels.length], ...levels].map((wealth) => {
    const [named, u] = [(plan as Methods).holdingsAt(t, wealth), holdings(t, wealth)];
    const claimed = problem.assets.map((asset) => named[asset]);
    return {
      residual: relative(distanceBetween(claimed, u), largest(u)),
      detail: () => `with wealth ${short(wealth)}`,
    };
  });
});

const safeWealth = test('safeWealth', 'the safe wealth', TOLERANCES.integrated, ({ plan, savings, money }, t) => {
  const [value, size] = [savings.safeWealth(t, plan.lambda), Math.max(money, Math.abs(plan.lambda))];
  return [
    difference('the safe wealth', (plan as Methods).safeWealth(t), { value, size: Math.max(size, Math.abs(value)) }),
  ];
});

/** A chance is also right if it belongs to a level of wealth that is right, which decides where the law is steep. */
function lawFindings({ plan, course }: CourseTrial, t: number, turn: number): Finding[] {
  const [claimed, chance, { figure }] = [(plan as Methods).wealthAt(t), spreadChance(turn), course()];
  const level = figure(t, 'money', (law) => law.quantile(chance));
  const below = claimed.probabilityBelow(level.value);
  const name = `the chance below ${short(level.value)}`;
  const asChance = difference(
    name,
    below,
    figure(t, 'chance', (law) => law.below(level.value)),
  );
  const asLevel =
    below >= 0 && below <= 1
      ? difference(
          name,
          level.value,
          figure(t, 'money', (law) => law.quantile(below)),
        )
      : asChance;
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
    difference(`the quantile ${short(chance, 2)}`, claimed.quantile(chance), level),
    difference(
      `the shortfall ${short(chance, 2)}`,
      claimed.expectedShortfall(chance),
      figure(t, 'money', (law) => law.shortfall(chance)),
    ),
    {
      ...(asLevel.residual + (asLevel.doubt ?? 0) < asChance.residual + (asChance.doubt ?? 0) ? asLevel : asChance),
      detail: asChance.detail,
    },
  ];
}

/** `tolerance` is that of the law of wealth. */
export function planMethodTests(tolerance: number): Test<CourseTrial>[] {
  return [byName, safeWealth, test('wealthAt', 'the law of wealth through time', tolerance, lawFindings)];
}
