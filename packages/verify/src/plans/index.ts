import type { PortfolioProblem } from '@conelq/model';
import { finiteDifferences } from '../direct/finite-differences.ts';
import { WEALTH_SIMULATIONS } from '../direct/simulated-wealth.ts';
import { RICCATI_TESTS, type Setting } from '../numerical/index.ts';
import { finiteTrial } from '../numerical/trial.ts';
import { type Step, stepsOf } from '../step.ts';
import type { FiniteSubject, PlanSubject } from '../subject.ts';
import { CAPPED_TESTS } from './capped.ts';
import { cashAlone, cashSuffices, planTrial } from './plan-trial.ts';
import { UNCAPPED_TESTS } from './uncapped.ts';

export function planSteps(problem: PortfolioProblem, plan: PlanSubject, { tolerance, seed, random }: Setting): Step[] {
  const trial = { ...planTrial(problem, plan), seed, random };
  if (cashSuffices(problem, trial.savings)) return stepsOf([cashAlone], trial, tolerance);
  if (problem.maxLeverage !== undefined) {
    return stepsOf<typeof trial>([...CAPPED_TESTS, ...WEALTH_SIMULATIONS], trial, tolerance);
  }
  // A plan's `control` takes wealth and not z, so the Riccati checks see its G and K alone.
  const shifted = { ...trial, ...finiteTrial(trial.equation, { at: (t) => (plan as FiniteSubject).at(t) }, random) };
  const tests = [...RICCATI_TESTS, ...UNCAPPED_TESTS, finiteDifferences, ...WEALTH_SIMULATIONS];
  return stepsOf<typeof shifted>(tests, shifted, tolerance);
}
