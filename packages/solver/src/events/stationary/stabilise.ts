import { ConelqError, count, type Vector } from '@conelq/model';
import type { Loop } from '../gain/loop.ts';
import { gainFinder } from '../policy.ts';
import { eachBranch, type EventSystem, type RegimeData } from '../system.ts';
import { CLOSED_GAP, GAP_KEPT, MOST_ROUNDS, ROUGH_FALL } from '../tolerances.ts';
import { ClosedSystem } from './closed-system.ts';
import { perronRoot } from './perron.ts';

/** Gains that stabilise every branch that can be stabilised, and the least growth rate from each of the others. */
export interface Stabilised {
  readonly closed: ClosedSystem;
  readonly leastGrowth: ReadonlyMap<number, number>;
}

/** The size of the system's own rates. */
function paceOf({ regimes, discount, time }: EventSystem): number {
  const paces = regimes.map((regime) => {
    const { A, CC = 0, events } = regime.at(0);
    return events.reduce((pace, { weight, a }) => pace + weight * (1 + a * a), Math.abs(A) + CC + discount);
  });
  return (time === 'continuous' && Math.max(...paces)) || 1;
}

/** The data with a definite cost that charges each control for its effect, whatever the user's costs and units are. */
function withPlainCost(data: RegimeData, pace: number): RegimeData {
  const { B, DD, events } = data;
  const effects = B.map((drift, i) =>
    events.reduce((effect, { weight, f }) => effect + weight * f[i] ** 2, DD[i][i] + drift ** 2 / pace),
  );
  const least = Math.min(pace, ...effects.filter((effect) => effect > 0));
  const R = effects.map((effect, i) => effects.map((_, j) => (i === j ? effect || least : 0)));
  return { ...data, R, S: undefined, q: pace };
}

/**
 * Lowers the growth rate of some branches until it is negative or can fall no further. Under a discount above their
 * growth rate any gains have a finite cost, and the best gains for that discount grow more slowly than it. So the
 * discount can follow the growth rate down, and the two meet only at the least rate. G then tells where that rate is.
 */
function lowerGrowth(
  first: ClosedSystem,
  improve: (G: Vector, last: ClosedSystem) => ClosedSystem,
  pace: number,
): { closed: ClosedSystem; unstable?: { branch: number; growth: number } } {
  let closed = first;
  let root = perronRoot(closed.M);
  let shift = root + pace + Math.abs(root);
  let G = closed.values(shift) as Vector;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    if (closed.isStable()) return { closed };
    closed = improve(G, closed);
    const next = closed.values(shift) ?? G;
    const hasSettled = closed.fall(G, next) <= ROUGH_FALL;
    G = next;
    if (!hasSettled || closed.isStable()) continue;
    root = perronRoot(closed.M);
    if (shift - root <= CLOSED_GAP * (pace + Math.abs(root))) {
      const worst = closed.branches.reduce((a, b) => (G[b] > G[a] ? b : a));
      return { closed, unstable: { branch: worst, growth: Math.max(closed.growthRate(root), 0) } };
    }
    shift = root + GAP_KEPT * (shift - root);
    G = closed.values(shift) ?? G;
  }
  const what = `The search for a stabilising control did not settle in ${count(MOST_ROUNDS, 'round')}.`;
  throw new ConelqError('NO_CONVERGENCE', `${what} Rescale the controls to similar sizes.`);
}

/**
 * Decides which branches have a stationary solution. A branch that cannot be stabilised is set aside with an infinite
 * G. The others must then keep the state out of it, and one whose constraints do not allow that is set aside too.
 */
export function stabilise(system: EventSystem): Stabilised {
  const pace = paceOf(system);
  const regimes = system.regimes.map((regime) => {
    const data = withPlainCost(regime.at(0), pace);
    return { ...regime, at: () => data };
  });
  const finders = eachBranch(system, (branch) => gainFinder({ ...system, regimes }, branch));
  const leastGrowth = new Map<number, number>();
  let growth = Infinity;

  function firstLoop(branch: number): Loop | undefined {
    try {
      return finders[branch](
        0,
        eachBranch(system, (other) => (leastGrowth.has(other) ? Infinity : 1)),
      );
    } catch (error) {
      if (leastGrowth.size === 0 || !(error instanceof ConelqError) || error.code !== 'INFEASIBLE') throw error;
      leastGrowth.set(branch, growth);
      return undefined;
    }
  }

  /** As the gap closes G may outgrow the cost until rounding hides the best gain. The last gain then serves. */
  function betterLoop(branch: number, G: Vector): Loop | undefined {
    try {
      return finders[branch](0, G);
    } catch (error) {
      if (error instanceof ConelqError && error.code === 'NO_CONVERGENCE') return undefined;
      throw error;
    }
  }

  for (;;) {
    const branches = [...finders.keys()].filter((branch) => !leastGrowth.has(branch));
    const loops = branches.flatMap((branch) => firstLoop(branch) ?? []);
    if (loops.length < branches.length) continue;
    const first = new ClosedSystem(system, branches, loops);
    if (first.isStable()) return { closed: first, leastGrowth };
    const improve = (G: Vector, last: ClosedSystem): ClosedSystem =>
      new ClosedSystem(
        system,
        branches,
        branches.map((branch, i) => betterLoop(branch, G) ?? last.loops[i]),
      );
    const { closed, unstable } = lowerGrowth(first, improve, pace);
    if (!unstable) return { closed, leastGrowth };
    // A branch may grow more slowly by entering those that were set aside than by keeping out of them.
    growth = Math.min(growth, unstable.growth);
    leastGrowth.set(unstable.branch, growth);
  }
}
