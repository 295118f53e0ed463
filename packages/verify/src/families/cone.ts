import type { PortfolioProblem } from '@conelq/model';
import { solvePortfolio } from '@conelq/portfolio';
import { planFigures } from '../candidate/plan-figures.ts';
import { uncappedPlan } from '../candidate/reference-plan.ts';
import { finiteDifferences } from '../direct/finite-differences.ts';
import { WEALTH_SIMULATIONS } from '../direct/simulated-wealth.ts';
import { FINITE_TESTS } from '../numerical/index.ts';
import { finiteTrial, type Trial } from '../numerical/trial.ts';
import { planWork } from '../plans/plan-trial.ts';
import { UNCAPPED_TESTS } from '../plans/uncapped.ts';
import { assumptionsOf, PLAN_ASSUMPTIONS } from '../riccati/assumptions.ts';
import { marketEquation } from '../riccati/equation.ts';
import { stepsOf } from '../run/step.ts';
import { type FiniteSubject, GAINS, type PlanSubject, POLICY } from '../run/subject.ts';
import type { Verifier } from './verifier.ts';

export const cone: Verifier<PortfolioProblem, PlanSubject> = {
  solve: solvePortfolio,
  parts: [POLICY, GAINS],
  work: (problem, plan, setting) =>
    planWork(problem, plan, setting, (trial) => {
      // A plan's `control` takes wealth and not z, so the Riccati checks see its G and K alone.
      const gains = finiteTrial(trial.equation, { at: (t) => (plan as FiniteSubject).at(t) }, setting.random);
      const tests = [...FINITE_TESTS, ...UNCAPPED_TESTS, finiteDifferences, ...WEALTH_SIMULATIONS];
      return stepsOf<typeof trial & Trial>(tests, { ...trial, ...gains }, setting.tolerance);
    }),
  theorems: ['lq', 'portfolio'],
  figures: (problem) => ({ read: planFigures(problem, uncappedPlan), example: 'lambda' }),
  assumptions: (problem) => assumptionsOf(marketEquation(problem), PLAN_ASSUMPTIONS),
};
