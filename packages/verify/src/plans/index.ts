import type { PortfolioProblem } from '@conelq/model';
import { RICCATI_TESTS, type Setting } from '../numerical/index.ts';
import { finiteTrial } from '../numerical/trial.ts';
import { type Step, stepsOf } from '../step.ts';
import type { FiniteSubject, PlanSubject } from '../subject.ts';
import { CAPPED_TESTS } from './capped.ts';
import { cashAlone, cashSuffices, planTrial } from './plan-trial.ts';
import { UNCAPPED_TESTS } from './uncapped.ts';

export function planSteps(problem: PortfolioProblem, plan: PlanSubject, setting: Setting): Step[] {
  const { tolerance, seed, random } = setting;
  const trial = planTrial(problem, plan);
  if (cashSuffices(problem, trial.savings)) return stepsOf([cashAlone], trial, tolerance);
  if (problem.maxLeverage !== undefined) return stepsOf(CAPPED_TESTS, { ...trial, seed, random }, tolerance);
  // A plan's `control` takes wealth and not z, so the Riccati checks see its G and K alone.
  const shifted = finiteTrial(trial.equation, { at: (t) => (plan as FiniteSubject).at(t) }, random);
  const context = { ...trial, ...shifted, seed };
  return stepsOf([...RICCATI_TESTS, ...UNCAPPED_TESTS], context, tolerance);
}
