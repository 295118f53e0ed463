import { type PortfolioProblem, short, type Vector } from '@conelq/model';
import { largest, relative } from '../kernels/vectors.ts';
import { requireVector } from '../numerical/trial.ts';
import { type Equation, marketEquation } from '../riccati/equation.ts';
import type { Finding } from '../run/check.ts';
import type { Setting } from '../run/options.ts';
import { preparedWork, type Step, stepsOf, type Test, type Work } from '../run/step.ts';
import type { PlanSubject } from '../run/subject.ts';
import { TOLERANCES } from '../run/tolerances.ts';
import { moneyScale, type Savings, savingsOf } from './savings.ts';

/** A target this close to the risk-free wealth, relative to the money at stake, may be met by cash or by investing. */
const BORDERLINE = 1e-11;

/** A plan under test, with the problem's own data. */
export interface PlanTrial extends Setting {
  readonly problem: PortfolioProblem;
  readonly equation: Equation;
  readonly plan: PlanSubject;
  readonly savings: Savings;
  /** The size against which errors in an amount of money are judged. */
  readonly money: number;
  /** How far terminal wealth can range: λ under a cap, and without bound otherwise. */
  readonly range?: number;
  /** The plan's holdings. Throws if they are not finite or have the wrong size. */
  holdings(t: number, wealth: number): Vector;
}

/** Whether cash and contributions alone end at `level` or above. */
export function cashReaches(level: number, problem: PortfolioProblem, savings: Savings): boolean {
  return level - savings.riskFreeWealth <= BORDERLINE * moneyScale(problem, savings);
}

export function cashSuffices(problem: PortfolioProblem, savings: Savings): boolean {
  return cashReaches(problem.target, problem, savings);
}

/** How far a claimed figure is from the one that was computed. */
export function difference(name: string, claimed: number, actual: number, size: number): Finding {
  const detail = `${name} is ${short(actual, 10)}, and ${short(claimed, 10)} is claimed`;
  return { residual: relative(Math.abs(claimed - actual), size), detail };
}

const cashAlone: Test<PlanTrial> = {
  name: 'Portfolio: cash alone meets the target',
  suite: 'portfolio',
  tolerance: TOLERANCES.integrated,
  measure: ({ problem, plan, savings, money, holdings }) => [
    difference('the mean', plan.terminalWealth.mean, savings.riskFreeWealth, money),
    difference('the standard deviation', plan.terminalWealth.std, 0, money),
    ...[0, problem.horizon / 2].map((t) => {
      const held = largest(holdings(t, savings.safeWealth(t, savings.riskFreeWealth)));
      return { residual: relative(held, money), detail: `the largest holding is ${short(held)} at t = ${short(t)}` };
    }),
  ],
};

/** The steps of a plan that takes risk, or the one check of a plan that needs none. */
export function planWork(
  problem: PortfolioProblem,
  plan: PlanSubject,
  setting: Setting,
  risky: (trial: PlanTrial) => Step[],
): Work {
  return preparedWork('Portfolio', () => {
    const [savings, equation] = [savingsOf(problem), marketEquation(problem)];
    const holdings = (t: number, x: number): Vector => requireVector('The holdings', plan.control(t, x), equation.size);
    const trial = { ...setting, problem, plan, savings, equation, money: moneyScale(problem, savings), holdings };
    return { steps: cashSuffices(problem, savings) ? stepsOf([cashAlone], trial, setting.tolerance) : risky(trial) };
  });
}
