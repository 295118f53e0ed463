import type { Vector } from '@conelq/model';
import { largest } from '../kernels/vectors.ts';
import type { PlanTrial } from '../plans/plan-trial.ts';
import { CANCELLATION_FLOOR } from '../run/tolerances.ts';
import { type Reader, vector } from './readers.ts';

/** An amount for each asset. Next to nothing is judged against `least`, or against the rounding of the money at stake. */
export function holdingsReader({ problem, money }: PlanTrial, compute: () => Vector, least = (): number => 0): Reader {
  return vector(problem.assets, () => {
    const value = compute();
    return { value, size: Math.max(largest(value), CANCELLATION_FLOOR * money, least()) };
  });
}
