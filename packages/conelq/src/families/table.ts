import { unexpected, type Family } from '@conelq/model';
import type { FamilyOperations, Solution } from './family.ts';
import { FINITE, STATIONARY } from './lq.ts';
import { plans } from './plans.ts';

export const FAMILIES: Record<Family, FamilyOperations> = {
  finite: FINITE,
  stationary: STATIONARY,
  cone: plans(1e-6),
  capped: plans(1e-2),
};

/** The row of a solution that was given to the public function `caller`. */
export function familyOf(solution: Solution, caller: string): FamilyOperations {
  if (typeof solution?.control === 'function' && solution.problem) return FAMILIES[solution.problem.family];
  throw unexpected(`The argument of ${caller}`, 'a result of solve', solution);
}
