// A function of t can hide a pulse between any two samples, so how often it is read decides what a check can see.
import type { Equation } from './equation.ts';

/** Primes, so that a wave with a round number of periods is not read at one phase. */
const STEPS = { least: 13, most: 251 };
/** Past this many controls the steps grow fewer, as the cost of each grows. */
const FEW_CONTROLS = 12;

/** The fewest steps in which continuous data is followed through the horizon. Each reads the data four times. */
export function leastSteps({ size, sampled }: Pick<Equation, 'size' | 'sampled'>): number {
  if (!sampled) return STEPS.least;
  return Math.max(STEPS.least, Math.round(STEPS.most * Math.min(1, (FEW_CONTROLS / size) ** 2)));
}
