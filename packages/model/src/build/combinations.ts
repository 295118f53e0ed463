import type { PortfolioSpec } from '../file/portfolio-schema.ts';
import { fieldError, unexpected } from '../messages/messages.ts';
import type { PlanFamily } from '../problem/base.ts';
import { blocksOf } from './rows.ts';

const AIMS = ['target', 'goal', 'lambda'] as const;
const GOAL_KEYS = ['measure', 'payments', 'rebalance', 'floor', 'floorMultiple', 'mixes'] as const;
const GOAL_LIMITS = ['maxWeight', 'maxVolatility'] as const;

/** What to use without a goal, where there is something. */
const NEAREST: Readonly<Record<string, string>> = {
  payments: ', or state them as a schedule of contribution',
  maxWeight: ', or use maxShare',
  rebalance: ', or pass rebalance to simulate',
};

/** The first key that gives the market events. */
function eventsField({ time, market }: PortfolioSpec): string | undefined {
  if (market.regimes) return 'market.regimes';
  return market.jumps?.length ? 'market.jumps' : time === 'discrete' ? 'time: discrete' : undefined;
}

function requireOneAim(spec: PortfolioSpec): void {
  const [first, second] = AIMS.filter((key) => spec[key] !== undefined);
  if (!first) throw unexpected('target', 'a finite number, or else goal or lambda', undefined);
  if (!second) return;
  const remedy = 'Keep one of them: target fixes the mean of final wealth, and goal is an amount not to fall short of.';
  throw fieldError(
    'UNSUPPORTED',
    second,
    `and ${first} are both given. ${second === 'goal' ? remedy : 'Keep one of them.'}`,
  );
}

function refuseGoalTerms(spec: PortfolioSpec): void {
  const limits = blocksOf(spec.constraints).flatMap(([block, path]) =>
    GOAL_LIMITS.filter((key) => key in block).map((key) => [key, `${path}.${key}`]),
  );
  const [stray] = [...GOAL_KEYS.filter((key) => key in spec).map((key) => [key, key]), ...limits];
  if (!stray) return;
  const [key, field] = stray;
  const aim = spec.target === undefined ? 'lambda' : 'target';
  throw fieldError('UNSUPPORTED', field, `needs a goal plan. Give goal in place of ${aim}${NEAREST[key] ?? ''}.`);
}

/** How a plan is solved. Keys that no family has together are refused, with the nearest combination that one has. */
export function familyOf(spec: PortfolioSpec): PlanFamily {
  requireOneAim(spec);
  if (spec.market.cash !== undefined) {
    throw fieldError(
      'UNSUPPORTED',
      'market.cash',
      'names a column of market.history, and there is none. Use market.rate.',
    );
  }
  const events = eventsField(spec);
  if (spec.goal !== undefined) {
    if (!events) return 'goal';
    const remedy =
      'Give target or lambda in place of goal, or keep the goal in a market with one drift and covariance.';
    throw fieldError('UNSUPPORTED', 'goal', `cannot be combined with ${events}. ${remedy}`);
  }
  refuseGoalTerms(spec);
  const cap = blocksOf(spec.constraints).find(([block]) => block.maxLeverage !== undefined);
  if (!cap) return events ? 'events-plan' : 'cone';
  if (!events && spec.lambda === undefined) return 'capped';
  const [other, remedy] = events
    ? [events, 'Drop the cap: longOnly, maxShare and groups all work here.']
    : ['lambda', 'Give that amount as goal: its default measure is the same below the goal. Or drop the cap.'];
  throw fieldError('UNSUPPORTED', `${cap[1]}.maxLeverage`, `cannot be combined with ${other}. ${remedy}`);
}
