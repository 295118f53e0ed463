import { estimated, requireInRange, type Estimated } from '@conelq/solver';
import type { Ledger } from '../strategy/ledger.ts';
import type { GoalFigures } from '../types.ts';

/** Terminal wealth that lacks this share of the ledger's unit lacks only rounding. */
const ROUNDING = 1e-11;
/** A miss by this share of the goal is a near one. */
const NEAR = 0.01;

/** The least terminal wealth that is near the goal. */
export function nearGoalLevel({ goal, unit }: Ledger): number {
  return goal - NEAR * (Math.abs(goal) || unit);
}

/** The share of paths that end clearly below a level. */
export function shareBelow({ unit }: Ledger, ends: Float64Array, level: number): number {
  let below = 0;
  for (let path = 0; path < ends.length; path++) if (ends[path] < level - ROUNDING * unit) below++;
  return below / ends.length;
}

/** The three figures of terminal wealth on some paths, with their sampling errors. */
export function sampledFigures(ledger: Ledger, ends: Float64Array): Estimated<GoalFigures> {
  const { goal, unit } = ledger;
  const paths = ends.length;
  let [first, second, fourth] = [0, 0, 0];
  for (let path = 0; path < paths; path++) {
    const lack = (goal - ends[path]) / unit;
    if (lack <= ROUNDING) continue;
    first += lack / paths;
    second += (lack * lack) / paths;
    fourth += (lack * lack * lack * lack) / paths;
  }
  const miss = shareBelow(ledger, ends, goal);
  const error = (square: number, mean: number): number => Math.sqrt(Math.max(square - mean * mean, 0) / (paths - 1));
  const root = Math.sqrt(requireInRange(second));
  return estimated({
    chance: [1 - miss, error(miss, miss)],
    shortfall: [unit * first, unit * error(second, first)],
    rmsShortfall: [unit * root, root > 0 ? (unit * error(fourth, second)) / (2 * root) : 0],
  });
}
