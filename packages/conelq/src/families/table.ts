import { unexpected, type Family } from '@conelq/model';
import type { FamilyOperations, Solution } from './family.ts';
import { EVENTS_FINITE, EVENTS_STATIONARY, FINITE, STATIONARY } from './lq.ts';
import { GOAL, plans } from './plans.ts';

export const FAMILIES: Record<Family, FamilyOperations> = {
  finite: FINITE,
  stationary: STATIONARY,
  cone: plans(1e-6),
  capped: plans(1e-2),
  goal: GOAL,
  'events-finite': EVENTS_FINITE,
  'events-stationary': EVENTS_STATIONARY,
  'events-plan': plans(1e-6),
};

/** The row of a solution that was given to the public function `caller`. */
export function familyOf(solution: Solution, caller: string): FamilyOperations {
  if (typeof solution?.control === 'function' && solution.problem) return FAMILIES[solution.problem.family];
  throw unexpected(`The argument of ${caller}`, 'a result of solve', solution);
}
