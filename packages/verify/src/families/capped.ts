import type { PortfolioProblem } from '@conelq/model';
import type { Plan } from '@conelq/portfolio';
import { planFigures } from '../candidate/plan-figures.ts';
import { WEALTH_SIMULATIONS } from '../direct/simulated-wealth.ts';
import { CAPPED_TESTS } from '../plans/capped.ts';
import { planWork } from '../plans/plan-trial.ts';
import { Inconclusive } from '../run/check.ts';
import { stepsOf } from '../run/step.ts';
import { type PlanSubject, POLICY } from '../run/subject.ts';
import { TOLERANCES } from '../run/tolerances.ts';
import { cone } from './cone.ts';
import type { Verifier } from './verifier.ts';

export const capped: Verifier<PortfolioProblem, PlanSubject> = {
  ...cone,
  parts: [POLICY],
  work: (problem, plan, setting) =>
    planWork(problem, plan, setting, (trial) =>
      stepsOf([...CAPPED_TESTS, ...WEALTH_SIMULATIONS], { ...trial, range: plan.lambda }, setting.tolerance),
    ),
  // The plan comes from a grid, and rests on no theorem.
  theorems: [],
  figures: (problem, own) => ({
    read: planFigures(problem, () => {
      if (own) return own as Plan;
      throw new Inconclusive("Under a cap the reference is conelq's own plan, and there is none: see conelq solve.");
    }),
    example: 'lambda',
    tolerance: TOLERANCES.grid,
    source: " (under a cap, the plan is conelq's own)",
  }),
};
