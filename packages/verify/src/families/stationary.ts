import type { LqProblem } from '@conelq/model';
import { solveStationary } from '@conelq/solver';
import { stationaryFigures } from '../candidate/lq-figures.ts';
import { certify } from '../certificate/index.ts';
import { finiteDifferences } from '../direct/finite-differences.ts';
import { simulatedCost } from '../direct/simulated-cost.ts';
import { once } from '../kernels/memo.ts';
import { STATIONARY_TESTS } from '../numerical/index.ts';
import { classicalWithoutConstraints, risesToStationary } from '../numerical/lemmas.ts';
import { decay, existence, stabilising, stabilityIdentity } from '../numerical/stability.ts';
import { stationaryTrial } from '../numerical/trial.ts';
import { assumptionsOf, STATIONARY_ASSUMPTIONS } from '../riccati/assumptions.ts';
import { lqEquation } from '../riccati/equation.ts';
import { guardedStep, stepsOf } from '../run/step.ts';
import { BOTH_BRANCHES, type StationarySubject } from '../run/subject.ts';
import type { Verifier } from './verifier.ts';

const LEMMAS = [classicalWithoutConstraints, risesToStationary];
const TESTS = [...STATIONARY_TESTS, ...LEMMAS, existence, stabilising, stabilityIdentity, decay];
const EXACT = { name: 'Certificate', suite: 'certificate', method: 'exact certificate' } as const;

export const stationary: Verifier<LqProblem<'infinite'>, StationarySubject> = {
  solve: solveStationary,
  parts: [BOTH_BRANCHES],
  work(problem, subject, setting) {
    const trial = { ...stationaryTrial(lqEquation(problem), subject, setting.random), ...setting, problem, subject };
    const numerical = stepsOf([...TESTS, finiteDifferences, simulatedCost], trial, setting.tolerance);
    const certified = once(() => certify(problem, subject, setting.tolerance));
    return {
      steps: [...numerical, guardedStep(EXACT, async () => (await certified()).checks)],
      // A solution that cannot be read has already failed that step, and leaves nothing proved.
      certificate: async () => (await certified().catch(() => undefined))?.certificate ?? {},
    };
  },
  theorems: ['lq', 'stationary'],
  figures: (problem, own) => ({
    read: stationaryFigures(problem),
    example: 'positive.G',
    certificate: own && (async () => (await certify(problem, own)).certificate),
  }),
  assumptions: (problem) => assumptionsOf(lqEquation(problem), STATIONARY_ASSUMPTIONS),
};
