import type { Test } from '../run/step.ts';
import { finiteResidual, stationaryResidual, terminalCondition, viscosity } from './hjb.ts';
import { KKT_TESTS } from './kkt.ts';
import { neverLowered, nonNegative } from './lemmas.ts';
import { noCheaperPerturbation, policyCost } from './policy.ts';
import { separation } from './separation.ts';
import type { Trial } from './trial.ts';

const ON_ANY_HORIZON = [viscosity, ...KKT_TESTS, policyCost, noCheaperPerturbation, nonNegative, neverLowered];

/** What every solution of the Riccati equations on a finite horizon must pass, a portfolio's included. */
export const FINITE_TESTS: readonly Test<Trial>[] = [separation, finiteResidual, terminalCondition, ...ON_ANY_HORIZON];

export const STATIONARY_TESTS: readonly Test<Trial>[] = [separation, stationaryResidual, ...ON_ANY_HORIZON];
