import { type EventsPlanProblem, short, type Vector } from '@conelq/model';
import type { Plan } from '@conelq/portfolio';
import { once } from '../../kernels/memo.ts';
import { requireVector } from '../../numerical/trial.ts';
import type { Course, WealthLaw } from '../../plans/course.ts';
import { BORDERLINE, cashCourse, type CourseTrial } from '../../plans/plan-trial.ts';
import { moneyScale, type Savings, savingsOf } from '../../plans/savings.ts';
import { marketEquation } from '../../riccati/equation.ts';
import { Inconclusive } from '../../run/check.ts';
import type { Setting } from '../../run/options.ts';
import type { PlanSubject } from '../../run/subject.ts';
import { CANCELLATION_FLOOR } from '../../run/tolerances.ts';
import { LEAST_VARIANCE } from '../checks/methods.ts';
import { marketSystem } from '../system/market.ts';
import { branchOf } from '../system/system.ts';
import { type EventsTrial, eventsTrial, type StatedBranches } from '../trial.ts';

/** A policy that closes less than this share of the gap to λ gives too few digits to divide by. */
const LEAST_CLOSED = 1e-7;

/** What a plan in a market with events must have to be checked. */
export interface EventsPlanSubject extends PlanSubject, Pick<Plan, 'tails'> {
  at(t: number): StatedBranches & ReturnType<NonNullable<PlanSubject['at']>>;
  control(t: number, wealth: number, regime?: string): Vector;
  gainAt?(t: number, side: 'positive' | 'negative', regime?: string): Vector;
  holdingsAt?(t: number, wealth: number, regime?: string): Readonly<Record<string, number>>;
}

/** Wealth at one time is `safe + unit·x`, where the state x starts from -1. */
export interface Scaling {
  readonly safe: number;
  readonly unit: number;
}

/** A plan under test. Its policy is that of the gap z from wealth to the safe wealth. */
export interface EventsPlanTrial extends CourseTrial, EventsTrial {
  readonly problem: EventsPlanProblem;
  readonly plan: EventsPlanSubject;
  holdings(t: number, wealth: number, regime?: string): Vector;
  /** Under the λ that the plan must have, unless another is given. */
  scaling(t: number, lambda?: number): Scaling;
  meanAt(t: number, lambda?: number): number;
}

/** In discrete time a step earns its own rate, and its contribution is paid at its end. */
function steppedSavings(problem: EventsPlanProblem): Savings {
  const [discounts, toCome] = [[1], [0]];
  let paidIn = problem.wealth;
  for (let left = 0; left < problem.horizon; left++) {
    const { rate, contribution } = problem.at(problem.horizon - left - 1);
    discounts.push(discounts[left] * Math.exp(-rate));
    toCome.push((toCome[left] + contribution) * Math.exp(-rate));
    paidIn += contribution;
  }
  const [discount, later] = [discounts, toCome].map((values) => (t: number) => values[problem.horizon - Math.round(t)]);
  return {
    discount,
    toCome: later,
    safeWealth: (t, lambda) => lambda * discount(t) - later(t),
    riskFreeWealth: (problem.wealth + later(0)) / discount(0),
    paidIn,
  };
}

function noFormula(): never {
  throw new Inconclusive('With events, no formula gives the tails of wealth.');
}

const NO_TAILS = { quantile: noFormula, below: noFormula, belowMean: noFormula, shortfall: noFormula };

/** The mean and the deviation follow from the moments of the gap, and the mean is linear in λ. */
function riskyCourse({ problem, savings, money, moments, system, scaling, meanAt }: EventsPlanTrial): Course {
  const [{ horizon, target }, { riskFreeWealth }] = [problem, savings];
  const gap = moments(branchOf(system.start, -1));
  const closed = 1 + savings.discount(0) * gap(horizon).mean;
  if (problem.lambda === undefined && Math.abs(closed) < LEAST_CLOSED)
    throw new Inconclusive('The plan earns so little over cash that its λ has too few right digits.');
  const lambda = problem.lambda ?? riskFreeWealth + (target - riskFreeWealth) / closed;
  const { unit } = scaling(0, lambda);
  return {
    lambda,
    expectedPenalty: unit ** 2 * gap(horizon).cost,
    figure(t, kind, read) {
      const { mean, square } = gap(t);
      const [std, whole] = [Math.max(0, square - mean * mean), square].map((second) => unit * Math.sqrt(second));
      const law: WealthLaw = { ...NO_TAILS, mean: meanAt(t, lambda), std };
      const cancelled = Math.min(whole, (LEAST_VARIANCE * whole * whole) / std) || 0;
      const [value, least] = [read(law), kind === 'money' ? money : Math.max(CANCELLATION_FLOOR * money, cancelled)];
      return { value, size: Math.max(Math.abs(value), least) };
    },
    consequence: (other) =>
      problem.lambda === undefined
        ? `that λ gives a mean of ${short(meanAt(horizon, other))}, and the target is ${short(target)}`
        : 'the problem gives λ',
  };
}

export function eventsPlanTrial(
  problem: EventsPlanProblem,
  plan: EventsPlanSubject,
  setting: Setting,
): EventsPlanTrial {
  const system = marketSystem(problem);
  const policy = eventsTrial(system, (t) => plan.at(t), setting);
  const savings = system.discrete ? steppedSavings(problem) : savingsOf(problem);
  const money = moneyScale(problem, savings);
  const cashOnly = problem.target - savings.riskFreeWealth <= BORDERLINE * money;
  const course = once((): Course => (cashOnly ? cashCourse : riskyCourse)(trial));
  const scaling = (t: number, lambda = course().lambda): Scaling => ({
    safe: savings.safeWealth(t, lambda),
    unit: (lambda - savings.riskFreeWealth) * savings.discount(0),
  });
  const meanAt = (t: number, lambda?: number): number => {
    const { safe, unit } = scaling(t, lambda);
    return safe + (unit && unit * policy.moments(branchOf(system.start, -1))(t).mean);
  };
  const trial: EventsPlanTrial = {
    ...policy,
    problem,
    plan,
    equation: marketEquation(problem),
    savings,
    money,
    cashOnly,
    target: () =>
      problem.lambda === undefined ? Math.max(problem.target, savings.riskFreeWealth) : meanAt(problem.horizon),
    holdings: (t, wealth, regime) => requireVector('The holdings', plan.control(t, wealth, regime), system.size),
    course,
    scaling,
    meanAt,
  };
  return trial;
}
