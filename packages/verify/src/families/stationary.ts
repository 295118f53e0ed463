import type { LqProblem } from '@conelq/model';
import { solveStationary } from '@conelq/solver';
import { certifyAnswer } from '../certificate/index.ts';
import { lqAsStated } from '../content/data.ts';
import { finiteDifferences } from '../direct/finite-differences.ts';
import { simulatedCost } from '../direct/simulated-cost.ts';
import { stationaryFigures } from '../figures/lq.ts';
import { once } from '../kernels/memo.ts';
import { STATIONARY_TESTS } from '../numerical/index.ts';
import { classicalWithoutConstraints, risesToStationary } from '../numerical/lemmas.ts';
import { STATIONARY_METHOD_TESTS } from '../numerical/methods.ts';
import { decay, existence, stabilising, stabilityIdentity } from '../numerical/stability.ts';
import { stationaryTrial } from '../numerical/trial.ts';
import { assumptionsOf, STATIONARY_ASSUMPTIONS } from '../riccati/assumptions.ts';
import { lqEquation } from '../riccati/equation.ts';
import { forMethodsOf, guardedStep, stepsOf } from '../run/step.ts';
import { BOTH_BRANCHES, type StationarySubject } from '../run/subject.ts';
import type { Verifier } from './verifier.ts';

const ON_SOLVED_BRANCHES = [...STATIONARY_TESTS, stabilising, stabilityIdentity, decay];
const SECOND_OPINIONS = [classicalWithoutConstraints, risesToStationary, finiteDifferences, simulatedCost];
const EXACT = { name: 'Certificate', suite: 'certificate', method: 'exact certificate' } as const;

export const stationary: Verifier<LqProblem<'infinite'>, StationarySubject> = {
  solve: solveStationary,
  parts: [BOTH_BRANCHES],
  work(problem, subject, setting) {
    const trial = { ...stationaryTrial(lqEquation(problem), subject, setting.random), ...setting, problem, subject };
    // An answer with no solution on either branch makes no claim about G or K.
    const onBranches = ON_SOLVED_BRANCHES.map((test) =>
      trial.branches.length > 0 ? test : { ...test, claims: undefined },
    );
    const tests = [
      existence,
      ...onBranches,
      ...forMethodsOf(subject, STATIONARY_METHOD_TESTS),
      lqAsStated,
      ...SECOND_OPINIONS,
    ];
    const certified = once(() => certifyAnswer(problem, subject, setting.tolerance));
    return {
      steps: [
        ...stepsOf<typeof trial>(tests, trial, setting.tolerance),
        guardedStep(EXACT, async () => (await certified()).checks),
      ],
      figures: stationaryFigures(problem, trial),
      // A solution that cannot be read has already failed that step, and leaves nothing proved.
      certificate: async () => (await certified().catch(() => undefined))?.certificate ?? {},
    };
  },
  theorems: ['lq', 'stationary'],
  assumptions: (problem) => assumptionsOf(lqEquation(problem), STATIONARY_ASSUMPTIONS),
};
