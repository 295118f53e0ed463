import type { Draws } from '../../outlook/draws.ts';
import type { Plan } from '../../plan/types.ts';
import type { Ledger } from '../strategy/ledger.ts';
import type { Strategy } from '../strategy/strategy.ts';
import type { GoalPlan } from '../types.ts';
import type { Rival, RivalName } from './benchmarks.ts';

/** What later steps need of a goal plan. It hangs on the plan, where JSON leaves it out. */
export interface Workings {
  readonly ledger: Ledger;
  readonly policy: Strategy;
  rivals(): Record<RivalName, Rival>;
  /** The outlook on other draws. */
  outlookWith(draws: Draws): GoalPlan['outlook'];
}

export function workingsOf(plan: Plan): Workings {
  return (plan as Plan & { readonly workings: Workings }).workings;
}
