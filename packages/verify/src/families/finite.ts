import type { LqProblem } from '@conelq/model';
import { solveFinite } from '@conelq/solver';
import { finiteFigures } from '../candidate/lq-figures.ts';
import { finiteDifferences } from '../direct/finite-differences.ts';
import { simulatedCost } from '../direct/simulated-cost.ts';
import { FINITE_TESTS } from '../numerical/index.ts';
import { classicalWithoutConstraints, timeHomogeneity } from '../numerical/lemmas.ts';
import { finiteMoment } from '../numerical/stability.ts';
import { finiteTrial } from '../numerical/trial.ts';
import { assumptionsOf, FINITE_ASSUMPTIONS } from '../riccati/assumptions.ts';
import { lqEquation } from '../riccati/equation.ts';
import { stepsOf } from '../run/step.ts';
import { type FiniteSubject, GAINS } from '../run/subject.ts';
import type { Verifier } from './verifier.ts';

const TESTS = [...FINITE_TESTS, classicalWithoutConstraints, timeHomogeneity, finiteMoment];

export const finite: Verifier<LqProblem<number>, FiniteSubject> = {
  solve: solveFinite,
  parts: [GAINS],
  work(problem, subject, setting) {
    const trial = { ...finiteTrial(lqEquation(problem), subject, setting.random), ...setting, problem };
    return { steps: stepsOf([...TESTS, finiteDifferences, simulatedCost], trial, setting.tolerance) };
  },
  theorems: ['lq'],
  figures: (problem) => ({ read: finiteFigures(problem), example: 'positive.G' }),
  assumptions: (problem) => assumptionsOf(lqEquation(problem), FINITE_ASSUMPTIONS),
};
