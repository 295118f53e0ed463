import type { Vector } from '@conelq/model';
import { atTime } from '../riccati/branch-problem.ts';
import { backwards } from './finite/branches.ts';
import { closeLoop, type Loop } from './gain/loop.ts';
import { Moves } from './gain/moves.ts';
import { ClosedSystem } from './stationary/closed-system.ts';
import { reachedFrom, rootFrom } from './stationary/perron.ts';
import { converted, eachBranch, type EventSystem, type RegimeData, regimeOf, sideOf } from './system.ts';

/** For a branch, a given policy's gain, checked against the data of that time. */
export type GivenGains = (branch: number) => (data: RegimeData, t: number) => Float64Array;

function loopsUnder(system: EventSystem, gains: GivenGains, branch: number): (t: number) => Loop {
  const regime = system.regimes[regimeOf(branch)];
  const gainAt = gains(branch);
  const movesAt = converted(
    (t) => regime.at(t).events,
    (events) => new Moves(events, system.size),
  );
  return (t) =>
    atTime(regime, t, () => {
      const [data, moves] = [regime.at(t), movesAt(t)];
      const [K, y] = [gainAt(data, t), new Float64Array(moves.list.length)];
      moves.land(sideOf(branch), K, y);
      return closeLoop(system, data, branch, [...K], { moves, y });
    });
}

/** What given gains cost per x0² from each branch, on a finite horizon. */
export function finiteCosts(system: EventSystem, gains: GivenGains): Vector {
  return backwards(system, (branch) => loopsUnder(system, gains, branch)).G(0);
}

/** The same on an infinite horizon, with the growth rate of the discounted E[x²]. */
export function stationaryCosts(system: EventSystem, gains: GivenGains): { G: number; growthRate: number }[] {
  const loops = eachBranch(system, (branch) => loopsUnder(system, gains, branch)(0));
  const flows = loops.map(({ flow }) => flow);
  const reached = eachBranch(system, (branch) => reachedFrom(flows, branch));
  // From a branch that leads to no cost, the state may grow as it likes.
  const isFree = (branch: number): boolean => reached[branch].every((other) => loops[other].cost === 0);
  return eachBranch(system, (branch) => {
    const costly = reached[branch].filter((other) => !isFree(other));
    const closed = new ClosedSystem(
      system,
      costly,
      costly.map((other) => loops[other]),
    );
    const G = isFree(branch) ? 0 : closed.isStable() ? closed.values(closed.neutral)?.[branch] : undefined;
    return { G: G ?? Infinity, growthRate: closed.growthRate(rootFrom(flows, branch)) };
  });
}
