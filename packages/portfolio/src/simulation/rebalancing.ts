import { LIMITS, unexpected } from '@conelq/model';
import { requireCount } from '@conelq/solver';
import type { Rebalancing } from './types.ts';

/** Trading dates in a year. */
export const FREQUENCIES = { daily: 252, weekly: 52, monthly: 12, quarterly: 4, yearly: 1 } as const;

/** Trading is monthly by default if the time unit is the year. The bounds keep that sensible in any other unit. */
const DEFAULT_DATES = { fewest: 12, most: 1_200 };

export function defaultDates(horizon: number): number {
  return Math.min(Math.max(Math.round(FREQUENCIES.monthly * horizon), DEFAULT_DATES.fewest), DEFAULT_DATES.most);
}

/** The number of trading dates in a horizon of `years`. */
export function tradingDates(rebalance: Rebalancing, years: number): number {
  if (typeof rebalance === 'number') return requireCount('rebalance', rebalance, 1, LIMITS.steps);
  if (!Object.hasOwn(FREQUENCIES, rebalance)) {
    throw unexpected(
      'rebalance',
      `a number of trading dates, or one of ${Object.keys(FREQUENCIES).join(', ')}`,
      rebalance,
    );
  }
  return tradingDates(Math.max(Math.round(FREQUENCIES[rebalance] * years), 1), years);
}
