import { ConelqError, count, type Vector } from '@conelq/model';
import { RowSet } from '@conelq/numerics';
import { tightRows } from '../../riccati/binding.ts';
import { noBestGain } from '../../riccati/stationary-branch.ts';
import type { StableBranch, UnstableBranch } from '../../solution/types.ts';
import { LARGEST_G, MOST_NEWTON_STEPS, SMALLEST_G } from '../../tolerances.ts';
import { BestGain } from '../gain/best-gain.ts';
import { objective, runningCost } from '../gain/loop.ts';
import { type EventPolicy, gainFinder } from '../policy.ts';
import { eachBranch, type EventSystem, type RegimeData, regimeOf } from '../system.ts';
import { LAST_FALL } from '../tolerances.ts';
import { ClosedSystem } from './closed-system.ts';
import { rootFrom } from './perron.ts';
import { stabilise } from './stabilise.ts';

/** A policy on an infinite horizon, with the result of each branch. */
export interface StationaryPolicy extends EventPolicy {
  readonly results: readonly (StableBranch | UnstableBranch)[];
}

/** A G, and the best gains there. */
interface Iterate {
  readonly G: Vector;
  readonly closed: ClosedSystem;
}

const dataOf = ({ regimes }: EventSystem, branch: number): RegimeData => regimes[regimeOf(branch)].at(0);

/** What stabilising gains cost. The best ones stop stabilising only where a control that does not is free. */
function valuesOf(closed: ClosedSystem, costs?: Vector): Vector {
  const G = closed.isStable() && closed.values(closed.neutral, costs);
  if (!G) throw noBestGain();
  if (closed.branches.every((branch) => G[branch] <= LARGEST_G)) return G.map((own) => (own < SMALLEST_G ? 0 : own));
  throw new ConelqError('OVERFLOW', 'The stationary G is outside the range of double precision. Rescale the costs.');
}

/** Policy iteration: from stabilising gains, G falls to the largest root of φ. */
function iterate(system: EventSystem, start: ClosedSystem, solvers: readonly BestGain[]): Iterate[] {
  const { branches } = start;
  const finders = branches.map((branch) => gainFinder(system, branch, solvers[branch]));
  const costs = branches.map((branch, i) => runningCost(system, dataOf(system, branch), branch, start.loops[i].K)[0]);
  const iterates: Iterate[] = [];
  let G = valuesOf(start, costs);
  for (let isLast = false; iterates.length < MOST_NEWTON_STEPS;) {
    const closed = new ClosedSystem(
      system,
      branches,
      finders.map((find) => find(0, G)),
    );
    const next = valuesOf(closed);
    iterates.push({ G, closed });
    if (isLast) return iterates;
    isLast = closed.fall(G, next) <= LAST_FALL;
    G = next;
  }
  const what = `Policy iteration did not settle in ${count(MOST_NEWTON_STEPS, 'step')}.`;
  throw new ConelqError('NO_CONVERGENCE', `${what} Rescale the controls or the costs.`);
}

/** Solves `φ(G) = 0`, or in discrete time `φ(G) = G`, on every branch that has a solution. */
export function stationaryPolicy(system: EventSystem): StationaryPolicy {
  const { closed: start, leastGrowth } = stabilise(system);
  const solvers = eachBranch(system, (branch) => new BestGain(system, branch));
  const iterates = iterate(system, start, solvers);
  const { G, closed } = iterates[iterates.length - 1];

  const results = eachBranch(system, (branch): StableBranch | UnstableBranch => {
    const minGrowthRate = leastGrowth.get(branch);
    if (minGrowthRate !== undefined) return Object.freeze({ exists: false, minGrowthRate });
    const i = closed.branches.indexOf(branch);
    const { K } = closed.loops[i];
    const tight = tightRows(new RowSet(dataOf(system, branch).rows, system.size), Float64Array.from(K));
    return Object.freeze({
      exists: true,
      G: G[branch],
      K: Object.freeze([...K]),
      multipliers: Object.freeze(solvers[branch].multipliers()),
      growthRate: closed.growthRate(rootFrom(closed.M, i)),
      binding: system.regimes[regimeOf(branch)].constraints.filter((_, row) => tight[row]).map(({ label }) => label),
      iterations: iterates.map((each) => ({
        G: each.G[branch],
        F: closed.neutral * each.G[branch] - objective(each.closed.loops[i], each.G),
      })),
    });
  });
  return { system, results, G: () => G, follow: (branch) => () => closed.loops[closed.branches.indexOf(branch)] };
}
