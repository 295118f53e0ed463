import type { Stages } from '../strategy/ledger.ts';
import type { Menu } from '../strategy/menu.ts';
import { safeRange } from './grid.ts';

/** A grid reaches this many deviations above the growth of the boldest mix, but not past this logarithm of growth. */
const REACH = { deviations: 5, most: 30 };

/** A gap that no strategy on the menu is likely to pass within `time`, and from which none falls back to the goal. */
export function highestGap(stages: Stages, menu: Menu, time = stages.period * stages.safe.length): number {
  const [least, most] = safeRange(stages);
  const growth = menu.volatilities.reduce((highest, volatility, place) => {
    const trend = (Math.abs(menu.driftAt(place)) + volatility ** 2 / 2) * time;
    return Math.max(highest, trend + REACH.deviations * volatility * Math.sqrt(time));
  }, 0);
  const stake = Math.max(stages.start, 0) + Math.max(most, most - least, 0);
  return Math.max(stages.start, 0) + stake * Math.expm1(Math.min(growth, REACH.most));
}
