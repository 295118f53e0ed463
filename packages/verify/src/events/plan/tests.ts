// A plan makes E[(x(T) - λ)²] plus its penalty least if its gains are optimal and it holds |z|·K. If its mean is also the
// target, no plan with that mean has less variance.
import { short } from '@conelq/model';
import { distanceBetween, largest, relative } from '../../kernels/vectors.ts';
import { likelyWealth } from '../../numerical/states.ts';
import { requireVector } from '../../numerical/trial.ts';
import { difference, namedError } from '../../plans/plan-trial.ts';
import type { Test } from '../../run/step.ts';
import { CANCELLATION_FLOOR, TOLERANCES } from '../../run/tolerances.ts';
import { type Call, CALL_WEIGHT, overCalls } from '../checks/methods.ts';
import { sideOf, signOf } from '../system/system.ts';
import type { EventsPlanSubject, EventsPlanTrial } from './trial.ts';

type Methods = Required<EventsPlanSubject>;
type PlanTest = Test<EventsPlanTrial>;

/** The nearest that wealth is taken to the safe wealth, as a share of it. Their difference keeps few digits there. */
const NEAREST = 1e-6;
/** The mean is λ less a gap, so it is judged against at least this share of λ. */
const LEAST_OF_LAMBDA = 1e-2;

/** Levels of wealth on a call's side of the safe wealth. Whatever the size of λ, the likely ones are among them. */
function levelsOf(
  { plan, savings, money, problem }: EventsPlanTrial,
  { t, among, branch, sizes }: Call,
): { safe: number; unit: number; levels: number[] } {
  const [safe, unit] = [
    savings.safeWealth(t, plan.lambda),
    Math.max(money, Math.abs(plan.lambda)) * savings.discount(t),
  ];
  const levels = sizes.filter((size) => size >= NEAREST).map((size) => safe + signOf(branch) * size * unit);
  const likely = likelyWealth(...among, CALL_WEIGHT * problem.assets.length, { money, wealth: problem.wealth });
  // Today's wealth comes twice, so that it is tried with the regime's name and without.
  const onSide = [problem.wealth, ...likely].filter((wealth) => signOf(branch) * (wealth - safe) > 0);
  return { safe, unit, levels: [...levels, ...onSide] };
}

const holdings: PlanTest = {
  name: 'Portfolio: the holdings are |z|·K',
  suite: 'portfolio',
  claims: ['control'],
  tolerance: TOLERANCES.integrated,
  measure: (trial) =>
    overCalls(trial, (call) => {
      const [{ safe, unit, levels }, { t, K }] = [levelsOf(trial, call), call];
      const tried = [...levels, safe];
      const residuals = tried.map((wealth, turn) => {
        const [z, held] = [Math.abs(wealth - safe), trial.holdings(t, wealth, call.regime(turn))];
        // Where cash alone meets the target, wealth stays at the safe wealth, and a plan may hold nothing anywhere.
        if (trial.cashOnly && largest(held) === 0) return 0;
        const most = wealth === safe ? largest(trial.gains(t).K.map(largest)) : largest(K);
        return relative(distanceBetween(held, K, z), Math.max(z, unit) * Math.max(most, CANCELLATION_FLOOR));
      });
      return [tried, residuals];
    }),
};

const meanIsTarget: PlanTest = {
  name: 'Portfolio: the mean is the target',
  suite: 'portfolio',
  claims: ['lambda'],
  tolerance: TOLERANCES.integrated,
  measure({ problem, plan, money, meanAt, target }) {
    const mean = meanAt(problem.horizon, plan.lambda);
    const detail = `λ = ${short(plan.lambda, 10)} gives a mean of ${short(mean, 10)}; the target is ${short(target(), 10)}`;
    const size = Math.max(money, LEAST_OF_LAMBDA * Math.abs(plan.lambda));
    return [{ residual: relative(Math.abs(mean - target()), size), detail }];
  },
};

export const PLAN_TESTS: readonly PlanTest[] = [holdings, meanIsTarget];

function method(key: keyof Methods, name: string, tolerance: number, measure: PlanTest['measure']): PlanTest {
  return { name: `Policy: ${name}`, suite: 'figures', claims: [key], tolerance, measure };
}

export const PLAN_METHOD_TESTS: readonly PlanTest[] = [
  method('holdingsAt', 'holdingsAt is the control', TOLERANCES.algebraic, (trial) =>
    overCalls(trial, (call) => {
      const { levels } = levelsOf(trial, call);
      const residuals = levels.map((wealth, turn) => {
        const named = (trial.plan as Methods).holdingsAt(call.t, wealth, call.regime(turn));
        return namedError(trial.problem.assets, named, trial.holdings(call.t, wealth, call.regime(turn)));
      });
      return [levels, residuals];
    }),
  ),
  method('gainAt', 'gainAt is K', TOLERANCES.algebraic, (trial) =>
    overCalls(trial, ({ t, branch, K, regime }) => {
      const claimed = [0, 1].map((turn) => (trial.plan as Methods).gainAt(t, sideOf(branch), regime(turn)));
      const errors = claimed.map((gain) => distanceBetween(requireVector('gainAt', gain, K.length), K));
      return [[signOf(branch)], [relative(largest(errors), largest(K))]];
    }),
  ),
  method('safeWealth', 'the safe wealth', TOLERANCES.integrated, ({ plan, savings, money, callTimes }) =>
    callTimes.map((t) => {
      const value = savings.safeWealth(t, plan.lambda);
      const size = largest([money, plan.lambda, value]);
      return difference(`the safe wealth at t = ${short(t)}`, (plan as Methods).safeWealth(t), { value, size });
    }),
  ),
  method('wealthAt', 'the mean and the deviation of wealth', TOLERANCES.figure, ({ plan, course, callTimes }) =>
    callTimes.flatMap((t) => {
      const [claimed, { figure }] = [(plan as Methods).wealthAt(t), course()];
      const [mean, std] = [figure(t, 'money', (law) => law.mean), figure(t, 'deviation', (law) => law.std)];
      return [
        difference(`the mean at t = ${short(t)}`, claimed.mean, mean),
        difference(`the deviation at t = ${short(t)}`, claimed.std, std),
      ];
    }),
  ),
];
