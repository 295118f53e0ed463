import { type PortfolioProblem, short, type Vector } from '@conelq/model';
import type { Plan, TerminalWealth } from '@conelq/portfolio';
import { scaled, zeros } from '../kernels/vectors.ts';
import { cashReaches } from '../plans/plan-trial.ts';
import type { Savings } from '../plans/savings.ts';
import { expectedPenalty, exposureOf, momentsAt, terminalLaw } from '../plans/wealth-law.ts';
import { marketEquation, SIGN } from '../riccati/equation.ts';
import { referencePath } from '../riccati/reference.ts';

/** The plan that a candidate's figures are compared with. */
export interface ReferencePlan extends Pick<Plan, 'lambda' | 'expectedPenalty' | 'terminalWealth'> {
  control(t: number, wealth: number): Vector;
  wealthAt(t: number): { readonly mean: number; readonly std: number };
  /** What steering towards another λ would lead to. */
  consequence?(lambda: number): string;
}

export function cashPlan(problem: PortfolioProblem, savings: Savings): ReferencePlan {
  const end = savings.riskFreeWealth;
  const terminalWealth: TerminalWealth = {
    mean: end,
    std: 0,
    median: end,
    p05: end,
    p95: end,
    expectedShortfall05: end,
    probabilityBelowTarget: 0,
    probabilityOfLoss: Number(!cashReaches(savings.paidIn, problem, savings)),
    probabilityBelowZero: Number(end < 0),
  };
  return {
    lambda: end,
    expectedPenalty: 0,
    terminalWealth,
    control: () => zeros(problem.assets.length),
    wealthAt: (t) => ({ mean: savings.safeWealth(t, end), std: 0 }),
    consequence: () => 'cash alone meets the target',
  };
}

/** The mean is linear in λ, so the λ that meets the target needs no search. */
export function uncappedPlan(problem: PortfolioProblem, savings: Savings): ReferencePlan {
  const { horizon, target } = problem;
  const equation = marketEquation(problem);
  const { K } = referencePath(equation, SIGN.negative);
  const exposure = exposureOf(equation, SIGN.negative, K);
  const lambda = savings.riskFreeWealth + (target - savings.riskFreeWealth) / -Math.expm1(-exposure.closing(horizon));
  return {
    lambda,
    expectedPenalty: expectedPenalty(lambda, savings, exposure),
    terminalWealth: terminalLaw(horizon, lambda, savings, exposure),
    control: (t, wealth) => scaled(K(t), savings.safeWealth(t, lambda) - wealth),
    wealthAt: (t) => momentsAt(t, lambda, savings, exposure),
    consequence(other) {
      if (other < savings.riskFreeWealth) return 'that λ is below what cash alone gives';
      const { mean } = momentsAt(horizon, other, savings, exposure);
      return `that λ gives a mean of ${short(mean)}, and the target is ${short(target)}`;
    },
  };
}
