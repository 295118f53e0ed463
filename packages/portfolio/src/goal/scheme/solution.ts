import type { Measure } from '@conelq/model';
import type { Stages } from '../strategy/ledger.ts';
import type { Menu } from '../strategy/menu.ts';
import { evolve, type Evolution } from './forward.ts';
import { bestPolicy, type Policy } from './programme.ts';

/** The grid's step: for a plan, and for the second solution that estimates its error or stands for one of many. */
export const SPACING = { fine: 0.1, rough: 0.2 };
/** With few dates there is time for a finer grid, down to this share of the step. */
const FINER = { dates: 120, least: 0.25 };
/** A policy jumps between own mixes, and the law misplaces a jump by up to half a cell, so it takes this share of the step. */
const AT_JUMPS = 1 / 4;

export type Fineness = keyof typeof SPACING;

export function spacingOf({ safe }: Stages, fineness: Fineness): number {
  return SPACING[fineness] * Math.min(Math.max(Math.sqrt(safe.length / FINER.dates), FINER.least), 1);
}

export function policyOn(stages: Stages, menu: Menu, measure: Measure, fineness: Fineness): Policy {
  return bestPolicy(stages, menu, measure, spacingOf(stages, fineness));
}

/** The law of the gap under a best policy, on every date or on the last alone. */
export function evolvePolicy(stages: Stages, policy: Policy, keepsAll = false): Evolution {
  const { nearGoal, menu } = policy;
  const spacing = policy.spacing * (menu.names ? AT_JUMPS : 1);
  return evolve(stages, policy, { spacing, nearGoal, stops: menu.hasCash, keepsAll });
}
