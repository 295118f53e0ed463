import { type PortfolioProblem, type Row, short, type Vector } from '@conelq/model';
import { statedCap } from '../content/constraints.ts';
import type { Sized } from '../figures/readers.ts';
import { distanceBetween, largest, relative } from '../kernels/vectors.ts';
import { wealthLevels } from '../numerical/states.ts';
import { denseTimes, requireVector, type Trial } from '../numerical/trial.ts';
import { capRow, violations } from '../qp/rows.ts';
import { type Equation, marketEquation } from '../riccati/equation.ts';
import { attempt, type Finding, Inconclusive } from '../run/check.ts';
import type { Setting } from '../run/options.ts';
import { type Test, undecidedStep, type Work } from '../run/step.ts';
import type { PlanSubject } from '../run/subject.ts';
import { CANCELLATION_FLOOR, TOLERANCES } from '../run/tolerances.ts';
import { certainLaw, type Course, exactFigures, type WealthLaw } from './course.ts';
import { moneyScale, type Savings, savingsOf } from './savings.ts';

/** A target this close to the risk-free wealth, relative to the money at stake, may be met by cash or by investing. */
export const BORDERLINE = 1e-11;

/** A plan under test, with the problem's own data. */
export interface PlanTrial extends Setting {
  readonly problem: PortfolioProblem;
  readonly equation: Equation;
  readonly plan: PlanSubject;
  readonly savings: Savings;
  /** Dense rising times from 0 to the horizon. */
  readonly times: readonly number[];
  /** The size against which errors in an amount of money are judged. */
  readonly money: number;
  /** Whether cash and contributions alone meet the target. */
  readonly cashOnly: boolean;
  /** The mean of terminal wealth that the plan must have: the target, unless cash exceeds that or λ is given. */
  target(): number;
  /** How far terminal wealth can range: λ under a cap, and without bound otherwise. */
  readonly range?: number;
  /** The plan's holdings. Throws if they are not finite or have the wrong size. */
  holdings(t: number, wealth: number): Vector;
}

/** A plan's trial, with what its policy really does. */
export interface CourseTrial extends PlanTrial {
  course(): Course;
}

/** The work on a plan, or one skipped step if even what cash would do cannot be worked out. */
export function planWork(
  problem: PortfolioProblem,
  plan: PlanSubject,
  setting: Setting,
  work: (trial: PlanTrial) => Work,
): Work {
  const [savings, equation] = [attempt(() => savingsOf(problem)), marketEquation(problem)];
  if (savings instanceof Inconclusive) {
    return { steps: [undecidedStep({ name: 'Portfolio', suite: 'portfolio', claims: ['control'] }, savings.message)] };
  }
  const holdings = (t: number, x: number): Vector => requireVector('The holdings', plan.control(t, x), equation.size);
  const [money, times] = [moneyScale(problem, savings), denseTimes(equation, setting.random)];
  const cashOnly = problem.target - savings.riskFreeWealth <= BORDERLINE * money;
  const target = (): number => Math.max(problem.target, savings.riskFreeWealth);
  return work({ ...setting, target, problem, plan, savings, equation, times, money, cashOnly, holdings });
}

/** How far a claimed figure is from the one that was computed. */
export function difference(
  name: string,
  claimed: number,
  { value, size = Math.abs(value), error = 0 }: Sized<number>,
): Finding {
  const detail = (): string => `${name} is ${short(value, 10)}, and ${short(claimed, 10)} is claimed`;
  return { residual: relative(Math.abs(claimed - value), size), doubt: relative(error, size), detail };
}

/** How far holdings by name are from the list `u`. Money under a name that is no asset's is wholly wrong. */
export function namedError(assets: readonly string[], named: Readonly<Record<string, number>>, u: Vector): number {
  const error = relative(
    distanceBetween(
      assets.map((asset) => named[asset]),
      u,
    ),
    largest(u),
  );
  const names = Object.keys(named);
  return names.length > assets.length && names.some((name) => named[name] !== 0 && !assets.includes(name))
    ? Infinity
    : error;
}

/** The cone, and `sum(u) ≤ L·wealth` if leverage is capped. */
export function allowedHoldings(problem: PortfolioProblem, wealth: number, t = 0): readonly Row[] {
  const { rows } = marketEquation(problem).at(t);
  const cap = statedCap(problem);
  return cap === undefined ? rows : [...rows, capRow(cap * Math.max(wealth, 0))];
}

/** By how much holdings break the worst of their constraints. */
export function breach({ problem }: PlanTrial, t: number, wealth: number, u: Vector): Finding {
  const residuals = violations(allowedHoldings(problem, wealth, t), u, Math.max(largest(u), Math.abs(wealth)));
  const residual = largest(residuals);
  if (residual === 0) return { residual };
  const label = problem.constraints[residuals.indexOf(residual)]?.label ?? 'the cap on leverage';
  return { residual, detail: () => `${label} at t = ${short(t)} with wealth ${short(wealth)}` };
}

export function cashCourse({ savings, money }: PlanTrial): Course {
  const lawAt = (t: number): WealthLaw => certainLaw(savings.safeWealth(t, savings.riskFreeWealth), BORDERLINE * money);
  const consequence = (): string => 'cash alone meets the target';
  return { lambda: savings.riskFreeWealth, expectedPenalty: 0, figure: exactFigures(lawAt, money), consequence };
}

/** Off its way a plan of cash alone holds nothing, or else what steers back to it: `|z|·K`, if it has gains. */
function offTheWay(trial: PlanTrial & Partial<Pick<Trial, 'gain'>>, t: number, wealth: number): Finding {
  const [u, z] = [trial.holdings(t, wealth), wealth - trial.savings.safeWealth(t, trial.savings.riskFreeWealth)];
  if (largest(u) === 0) return { residual: 0 };
  const K = trial.gain?.(t, z > 0 ? 'positive' : 'negative').K;
  if (!K) return breach(trial, t, wealth, u);
  const size = Math.max(Math.abs(z), trial.money) * Math.max(largest(K), CANCELLATION_FLOOR);
  return {
    residual: relative(distanceBetween(u, K, Math.abs(z)), size),
    detail: () => `at t = ${short(t)} with wealth ${short(wealth)}`,
  };
}

/** Nothing is held along the way that wealth takes. */
export const cashAlone: Test<PlanTrial> = {
  name: 'Portfolio: cash alone meets the target',
  suite: 'portfolio',
  claims: ['control'],
  tolerance: TOLERANCES.integrated,
  measure(trial) {
    const { plan, savings, money, holdings, times, equation } = trial;
    return [
      difference('the mean', plan.terminalWealth.mean, { value: savings.riskFreeWealth, size: money }),
      difference('the standard deviation', plan.terminalWealth.std, { value: 0, size: money }),
      ...times.flatMap((t, i) => {
        const held = largest(holdings(t, savings.safeWealth(t, savings.riskFreeWealth)));
        const detail = (): string => `the largest holding is ${short(held)} at t = ${short(t)}`;
        const elsewhere = wealthLevels(i, times.length, equation.size, { money, wealth: trial.problem.wealth }).map(
          (x) => offTheWay(trial, t, x),
        );
        return [{ residual: relative(held, money), detail }, ...elsewhere];
      }),
    ];
  },
};
