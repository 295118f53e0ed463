import type { Vector } from '@conelq/model';
import { outOfRange } from '../../riccati/integrator.ts';
import { LARGEST_G, SMALLEST_G } from '../../tolerances.ts';
import { NotConvex } from '../gain/best-gain.ts';
import { type Loop, objective } from '../gain/loop.ts';
import type { FinitePolicy, LoopFinders } from '../policy.ts';
import { eachBranch, type EventSystem, regimeOf, requireRoom } from '../system.ts';
import { definitenessLost } from './failures.ts';

/** Throws if a G has left the range in which it keeps its digits. */
export function requireRange(before: Vector, after: Vector, time: number): void {
  after.forEach((G, branch) => {
    if (!(Math.abs(G) <= LARGEST_G)) throw outOfRange('above', time);
    if (G > 0 && G < SMALLEST_G && before[branch] >= SMALLEST_G) throw outOfRange('below', time);
  });
}

/** `G(k) = min c(K) + flow(K)·G(k + 1)`, from the horizon back. */
export function recurse(system: EventSystem, finderOf: LoopFinders): FinitePolicy {
  const { horizon, regimes } = system;
  requireRoom(system, horizon, 'horizon');
  const finders = eachBranch(system, finderOf);
  const values = new Array<Vector>(horizon + 1);
  const loops = new Array<Loop[]>(horizon);
  values[horizon] = eachBranch(system, (branch) => regimes[regimeOf(branch)].qT);
  for (let k = horizon - 1; k >= 0; k--) {
    const later = values[k + 1];
    try {
      loops[k] = finders.map((find) => find(k, later));
    } catch (error) {
      throw error instanceof NotConvex ? definitenessLost(system, error.branch, k) : error;
    }
    values[k] = loops[k].map((loop) => objective(loop, later));
    requireRange(later, values[k], k);
  }
  return {
    system,
    knots: [...loops.keys()],
    G: (t) => values[t],
    follow: (branch) => (t) => loops[Math.min(Math.floor(t), horizon - 1)][branch],
  };
}
