import { short } from '@conelq/model';
import { memoised } from '../kernels/memo.ts';
import { largest, plus, relative } from '../kernels/vectors.ts';
import { place, type Trial } from '../numerical/trial.ts';
import { BRANCHES, SIGN } from '../riccati/equation.ts';
import type { Test } from '../run/step.ts';
import { CANCELLATION_FLOOR, TOLERANCES } from '../run/tolerances.ts';
import { difference, type PlanTrial } from './plan-trial.ts';
import {
  expectedPenalty,
  type Exposure,
  exposureOf,
  figureSize,
  momentsAt,
  TERMINAL_FIGURES,
  terminalLaw,
} from './wealth-law.ts';

/** A plan without a cap on leverage, whose shifted wealth z solves an LQ problem. */
export interface UncappedTrial extends PlanTrial, Trial {}

const exposure = memoised(({ equation, gain }: UncappedTrial): Exposure =>
  exposureOf(equation, SIGN.negative, (t) => gain(t, 'negative').K),
);

function test(name: string, measure: Test<UncappedTrial>['measure']): Test<UncappedTrial> {
  return { name: `Portfolio: ${name}`, suite: 'portfolio', tolerance: TOLERANCES.integrated, measure };
}

const bounds = test('0 < Gρ² ≤ 1', ({ equation, times, gain, savings }) =>
  times.flatMap((t) =>
    BRANCHES.map((branch) => {
      const value = gain(t, branch).G * savings.discount(t) ** 2;
      // A risky plan needs Ḡ(0)ρ(0)² < 1: at 1, λ is infinite.
      const strictly = t === 0 && branch === 'negative';
      const residual = value > 0 && !(strictly && value > 1) ? value - 1 : Infinity;
      return { residual, detail: `Gρ² is ${short(value, 10)} at ${place(equation, t, branch)}` };
    }),
  ));

const holdings = test('the holdings are |z|·K', ({ plan, times, gain, savings, money, holdings: held }) =>
  times.flatMap((t) =>
    BRANCHES.map((branch) => {
      const { K } = gain(t, branch);
      const distance = Math.max(money, Math.abs(plan.lambda)) * savings.discount(t);
      const wealth = savings.safeWealth(t, plan.lambda) + SIGN[branch] * distance;
      const residual = relative(largest(plus(held(t, wealth), K, -distance)), distance * largest(K));
      return { residual, detail: `at t = ${short(t)} with wealth ${short(wealth)}` };
    }),
  ));

const meanIsTarget = test('the mean is the target', (trial) => {
  const { problem, plan, savings, money } = trial;
  const { mean } = momentsAt(problem.horizon, plan.lambda, savings, exposure(trial));
  const gives = `λ = ${short(plan.lambda, 10)} gives a mean of ${short(mean, 10)}`;
  const detail = `${gives}; the target is ${short(problem.target, 10)}`;
  return [{ residual: relative(Math.abs(mean - problem.target), money), detail }];
});

const frontier = test('the frontier identity', (trial) => {
  const { problem, plan, savings, money } = trial;
  // `variance + penalty = g/(1 - g)·premium²` with `g = Ḡ(0)ρ(0)²`, solved for g so that nothing cancels as g nears 1.
  const risk = plan.terminalWealth.std ** 2 + (plan.expectedPenalty ?? 0);
  const premium = problem.target - savings.riskFreeWealth;
  const g = trial.gain(0, 'negative').G * savings.discount(0) ** 2;
  const rounding = Math.max(1, (CANCELLATION_FLOOR * money) / premium);
  const parabola = (g / (1 - g)) * premium ** 2;
  const detail = `variance plus penalty is ${short(risk, 10)}; the frontier has ${short(parabola, 10)}`;
  return [{ residual: relative(Math.abs(risk / (risk + premium ** 2) - g), g * rounding), detail }];
});

const law = test('the law of terminal wealth', (trial) => {
  const { problem, plan, savings, money } = trial;
  const actual = terminalLaw(problem.horizon, plan.lambda, savings, exposure(trial));
  const penalty = expectedPenalty(plan.lambda, savings, exposure(trial));
  const penaltySize = Math.max(penalty, CANCELLATION_FLOOR * actual.std * money);
  return [
    ...TERMINAL_FIGURES.flatMap((name) => {
      const claimed = plan.terminalWealth[name];
      return claimed === undefined
        ? []
        : difference(name, claimed, actual[name], figureSize(name, actual[name], money));
    }),
    difference('expectedPenalty', plan.expectedPenalty ?? 0, penalty, penaltySize),
  ];
});

export const UNCAPPED_TESTS: readonly Test<UncappedTrial>[] = [bounds, holdings, meanIsTarget, frontier, law];
