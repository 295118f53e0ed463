import { ConelqError, short } from '@conelq/model';
import type { Sized } from '../figures/readers.ts';
import { cached } from '../kernels/memo.ts';
import { distanceBetween, largest, plus, relative, scaled } from '../kernels/vectors.ts';
import { stateSizes, wealthLevels } from '../numerical/states.ts';
import { OUT_OF_RANGE, place, requireVector, type Trial } from '../numerical/trial.ts';
import { BRANCHES } from '../riccati/equation.ts';
import { backwardPath, linear, UNDERFLOW } from '../riccati/integrate.ts';
import type { Step, Test } from '../run/step.ts';
import type { FiniteSubject, PlanSubject } from '../run/subject.ts';
import { CANCELLATION_FLOOR, TOLERANCES } from '../run/tolerances.ts';
import {
  certainLaw,
  type Course,
  exactFigures,
  reflectedLognormal,
  terminalFigures,
  type WealthLaw,
} from './course.ts';
import { BORDERLINE, type CourseTrial, difference, type PlanTrial } from './plan-trial.ts';

/** The nearest that wealth is taken to the safe wealth, as a share of it. Their difference keeps few digits there. */
const NEAREST = 1e-6;

/** A plan without a cap on leverage, whose shifted wealth z solves an LQ problem. */
export interface UncappedTrial extends CourseTrial, Trial {}

/**
 * A plan's G and K, as those of an LQ solution. Where a high Sharpe ratio takes G below the range of doubles, a plan
 * may refuse `at` and still give its gains.
 */
export function gainsOf(plan: PlanSubject): FiniteSubject {
  return {
    at(t) {
      try {
        return (plan as FiniteSubject).at(t);
      } catch (error) {
        if (!(error instanceof ConelqError && error.code === 'OVERFLOW' && plan.gainAt)) throw error;
        const [positive, negative] = BRANCHES.map((branch) => ({
          [OUT_OF_RANGE]: true,
          G: NaN,
          K: plan.gainAt?.(t, branch) ?? [],
        }));
        return { positive, negative };
      }
    },
  };
}

/** Under `u = |z|·K` the gap to λ is a geometric Brownian motion. This is its law at time t. */
function lawAt({ savings, accumulated, money }: PlanTrial & Trial, lambda: number, t: number): WealthLaw {
  const start = (lambda - savings.riskFreeWealth) * savings.discount(t);
  const [push, variance] = [accumulated('push', 'negative')(t), accumulated('variance', 'negative')(t)];
  const mean = savings.safeWealth(t, savings.riskFreeWealth) - start * Math.expm1(push);
  return variance > 0
    ? reflectedLognormal(mean, Math.log(start) + push, variance)
    : certainLaw(mean, BORDERLINE * money);
}

/** The mean is linear in λ, so the λ that meets the target needs no search. */
export function uncappedCourse(trial: PlanTrial & Trial): Course {
  const { problem, savings, clock, motion, accumulated, money } = trial;
  const { horizon, target } = problem;
  const closed = -Math.expm1(accumulated('push', 'negative')(horizon));
  const lambda = problem.lambda ?? savings.riskFreeWealth + (target - savings.riskFreeWealth) / closed;
  const headroom = lambda - savings.riskFreeWealth;
  return {
    lambda,
    expectedPenalty:
      (headroom * savings.discount(0)) ** 2 *
      backwardPath(
        clock,
        linear((t) => motion(t, 'negative')),
        0,
      )(0).y,
    figure: exactFigures(
      cached((t: number) => lawAt(trial, lambda, t), 1),
      money,
    ),
    consequence(other) {
      if (problem.lambda !== undefined) return 'the problem gives λ';
      if (other < savings.riskFreeWealth) return 'that λ is below what cash alone gives';
      return `that λ gives a mean of ${short(lawAt(trial, other, horizon).mean)}, and the target is ${short(target)}`;
    },
  };
}

/** A penalty that is small beside the variance is known only to the variance's rounding. */
export function penaltyOf({ course, problem, money }: CourseTrial): Sized<number> {
  const { expectedPenalty: value, figure } = course();
  const std = figure(problem.horizon, 'deviation', (law) => law.std).value;
  return { value, size: Math.max(value, CANCELLATION_FLOOR * std * money) };
}

function test(name: string, claims: Step['claims'], measure: Test<UncappedTrial>['measure']): Test<UncappedTrial> {
  return { name: `Portfolio: ${name}`, suite: 'portfolio', claims, tolerance: TOLERANCES.integrated, measure };
}

const bounds = test('0 < Gρ² ≤ 1', undefined, ({ equation, spotTimes, gain, savings }) =>
  spotTimes.flatMap((t) =>
    BRANCHES.map((branch) => {
      const { G } = gain(t, branch);
      const value = G * savings.discount(t) ** 2;
      // A risky plan needs Ḡ(0)ρ(0)² < 1: at 1, λ is infinite.
      const strictly = t === 0 && branch === 'negative';
      const residual = G > 0 && !(strictly && value > 1) ? value - 1 : Infinity;
      return { residual, detail: `Gρ² is ${short(value, 10)} at ${place(equation, t, branch)}` };
    }),
  ),
);

const holdings = test(
  'the holdings are |z|·K',
  ['control'],
  ({ plan, problem, times, equation, gain, savings, money, holdings: held }) =>
    times.flatMap((t, i) => {
      const [safe, unit] = [
        savings.safeWealth(t, plan.lambda),
        Math.max(money, Math.abs(plan.lambda)) * savings.discount(t),
      ];
      const distances = scaled(
        stateSizes(i, times.length, equation.size).filter((size) => size >= NEAREST),
        unit,
      );
      // Whatever the size of λ, the wealth that the investor has is among those tried.
      const levels = [
        ...plus(
          distances.map(() => safe),
          distances,
        ),
        ...distances.map((z) => safe - z),
        ...wealthLevels(i, times.length, equation.size, { money, wealth: problem.wealth }),
      ];
      return levels.map((wealth) => {
        const [z, { K }] = [Math.abs(wealth - safe), gain(t, wealth > safe ? 'positive' : 'negative')];
        const size = Math.max(z, unit) * Math.max(largest(K), CANCELLATION_FLOOR);
        const residual = relative(distanceBetween(held(t, wealth), K, z), size);
        return { residual, detail: () => `at t = ${short(t)} with wealth ${short(wealth)}` };
      });
    }),
);

const meanIsTarget = test('the mean is the target', ['lambda'], (trial) => {
  const { problem, plan, money } = trial;
  const { mean } = lawAt(trial, plan.lambda, problem.horizon);
  const gives = `λ = ${short(plan.lambda, 10)} gives a mean of ${short(mean, 10)}`;
  const target = trial.target();
  return [
    { residual: relative(Math.abs(mean - target), money), detail: `${gives}; the target is ${short(target, 10)}` },
  ];
});

const frontier = test('the frontier identity', undefined, (trial) => {
  const { plan, savings, money } = trial;
  // `variance + penalty = g/(1 - g)·premium²` with `g = Ḡ(0)ρ(0)²`, solved for g so that nothing cancels as g nears 1.
  const risk = plan.terminalWealth.std ** 2 + (plan.expectedPenalty ?? 0);
  const premium = trial.target() - savings.riskFreeWealth;
  const g = trial.gain(0, 'negative').G * savings.discount(0) ** 2;
  const rounding = Math.max(1, (CANCELLATION_FLOOR * money) / premium);
  const parabola = (g / (1 - g)) * premium ** 2;
  const detail = `variance plus penalty is ${short(risk, 10)}; the frontier has ${short(parabola, 10)}`;
  return [
    { residual: relative(Math.abs(risk / (risk + premium ** 2) - g), Math.max(g, UNDERFLOW) * rounding), detail },
  ];
});

const law = test('the law of terminal wealth', undefined, (trial) => {
  const { problem, plan, savings, money } = trial;
  const figure = exactFigures((t) => lawAt(trial, plan.lambda, t), money);
  return [
    ...Object.entries(terminalFigures(savings.paidIn)).flatMap(([name, [unit, read]]) => {
      const claimed = Object(plan.terminalWealth)[name];
      return claimed === undefined ? [] : difference(name, claimed, figure(problem.horizon, unit, read));
    }),
    difference('expectedPenalty', plan.expectedPenalty ?? 0, penaltyOf(trial)),
  ];
});

export const UNCAPPED_TESTS: readonly Test<UncappedTrial>[] = [bounds, holdings, meanIsTarget, frontier, law];

export const gainMethod: Test<PlanTrial & Trial> = {
  name: 'Policy: gainAt is K',
  suite: 'figures',
  claims: ['gainAt'],
  tolerance: TOLERANCES.algebraic,
  measure: ({ plan, times, gain, equation }) =>
    times.flatMap((t) =>
      BRANCHES.map((branch) => {
        const { K } = gain(t, branch);
        const claimed = requireVector('gainAt', plan.gainAt?.(t, branch) ?? [], K.length);
        return {
          residual: relative(distanceBetween(claimed, K), largest(K)),
          detail: () => `at ${place(equation, t, branch)}`,
        };
      }),
    ),
};
