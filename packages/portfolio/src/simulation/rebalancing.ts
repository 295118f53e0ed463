import { LIMITS, unexpected } from '@conelq/model';
import { requireCount } from '@conelq/solver';
import type { Rebalancing } from './types.ts';

/** Trading dates in a year. */
export const FREQUENCIES = { daily: 252, weekly: 52, monthly: 12, quarterly: 4, yearly: 1 } as const;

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
