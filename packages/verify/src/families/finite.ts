import type { LqProblem } from '@conelq/model';
import { solveFinite } from '@conelq/solver';
import { lqAsStated } from '../content/data.ts';
import { finiteDifferences } from '../direct/finite-differences.ts';
import { simulatedCost } from '../direct/simulated-cost.ts';
import { finiteFigures } from '../figures/lq.ts';
import { FINITE_TESTS } from '../numerical/index.ts';
import { classicalWithoutConstraints, timeHomogeneity } from '../numerical/lemmas.ts';
import { METHOD_TESTS, multiplierTests } from '../numerical/methods.ts';
import { finiteMoment } from '../numerical/stability.ts';
import { finiteTrial } from '../numerical/trial.ts';
import { assumptionsOf, FINITE_ASSUMPTIONS } from '../riccati/assumptions.ts';
import { lqEquation } from '../riccati/equation.ts';
import { forMethodsOf, stepsOf } from '../run/step.ts';
import { type FiniteSubject, GAINS } from '../run/subject.ts';
import type { Verifier } from './verifier.ts';

const SECOND_OPINIONS = [classicalWithoutConstraints, timeHomogeneity, finiteMoment, finiteDifferences, simulatedCost];

export const finite: Verifier<LqProblem<number>, FiniteSubject> = {
  solve: solveFinite,
  parts: [GAINS],
  work(problem, subject, setting) {
    const trial = { ...finiteTrial(lqEquation(problem), subject, setting.random), ...setting, problem };
    const tests = [
      ...FINITE_TESTS,
      ...forMethodsOf(subject, METHOD_TESTS),
      ...multiplierTests(trial),
      lqAsStated,
      ...SECOND_OPINIONS,
    ];
    return { steps: stepsOf<typeof trial>(tests, trial, setting.tolerance), figures: finiteFigures(problem, trial) };
  },
  theorems: ['lq'],
  assumptions: (problem) => assumptionsOf(lqEquation(problem), FINITE_ASSUMPTIONS),
};
