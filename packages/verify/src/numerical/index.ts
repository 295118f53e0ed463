import type { LqProblem } from '@conelq/model';
import { finiteDifferences } from '../direct/finite-differences.ts';
import { simulatedCost } from '../direct/simulated-cost.ts';
import { lqEquation } from '../riccati/equation.ts';
import { type Step, stepsOf, type Test } from '../step.ts';
import type { FiniteSubject, Solver, StationarySubject } from '../subject.ts';
import { finiteResidual, stationaryResidual, terminalCondition, viscosity } from './hjb.ts';
import { KKT_TESTS } from './kkt.ts';
import {
  classicalWithoutConstraints,
  neverLowered,
  nonNegative,
  risesToStationary,
  timeHomogeneity,
} from './lemmas.ts';
import { noCheaperPerturbation, policyCost } from './policy.ts';
import { separation } from './separation.ts';
import { decay, existence, finiteMoment, stabilising, stabilityIdentity } from './stability.ts';
import { finiteTrial, stationaryTrial, type Trial } from './trial.ts';

/** What the checks of one solution share beyond the problem and the solution. */
export interface Setting {
  /** The solver under test, for the lemmas that compare related problems. */
  readonly solver?: Solver;
  readonly tolerance?: number;
  readonly seed: number;
  random(): number;
}

const ON_ANY_HORIZON = [viscosity, ...KKT_TESTS, policyCost, noCheaperPerturbation, nonNegative, neverLowered];

/** What every solution of the Riccati equations on a finite horizon must pass, a portfolio's included. */
export const RICCATI_TESTS: readonly Test<Trial>[] = [separation, finiteResidual, terminalCondition, ...ON_ANY_HORIZON];

export function finiteSteps(problem: LqProblem, subject: FiniteSubject, setting: Setting): Step[] {
  const { solver, tolerance, seed, random } = setting;
  const trial = { ...finiteTrial(lqEquation(problem), subject, random), problem, solver, seed };
  const tests = [
    ...RICCATI_TESTS,
    classicalWithoutConstraints,
    timeHomogeneity,
    finiteMoment,
    finiteDifferences,
    simulatedCost,
  ];
  return stepsOf(tests, trial, tolerance);
}

export function stationarySteps(problem: LqProblem, subject: StationarySubject, setting: Setting): Step[] {
  const { solver, tolerance, seed, random } = setting;
  const trial = {
    ...stationaryTrial(lqEquation(problem), subject, random),
    problem,
    subject,
    solver,
    seed,
  };
  const lemmas = [classicalWithoutConstraints, risesToStationary];
  const stability = [existence, stabilising, stabilityIdentity, decay];
  const tests = [
    separation,
    stationaryResidual,
    ...ON_ANY_HORIZON,
    ...lemmas,
    ...stability,
    finiteDifferences,
    simulatedCost,
  ];
  return stepsOf(tests, trial, tolerance);
}
