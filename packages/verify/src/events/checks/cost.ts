// That G is what the subject's own gains cost. With the best gains, that makes it the solution of the coupled equations.
import { short } from '@conelq/model';
import { distanceBetween, largest, relative, rising } from '../../kernels/vectors.ts';
import { requireVector } from '../../numerical/trial.ts';
import { sizeOf } from '../../riccati/integrate.ts';
import type { Finding } from '../../run/check.ts';
import type { Test } from '../../run/step.ts';
import { CANCELLATION_FLOOR, TOLERANCES } from '../../run/tolerances.ts';
import { costCarrier, terminalWeights } from '../flow/expectations.ts';
import { inflow, sizeOfObjective } from '../gain/loop.ts';
import { branchOf, neutralRoot, placeOf, regimeOf, sideOf } from '../system/system.ts';
import type { EventsTrial } from '../trial.ts';

/**
 * The size against which an error in G is judged. A G that starts from zero at the horizon may be fed only through other
 * branches, and then has few digits of its own at first: a share of theirs stands in, up to its own size at time 0.
 */
export function sizeOfG({ system, costs }: EventsTrial, t: number, branch: number): number {
  const [own, isFed] = [sizeOf(costs(t)[branch]), system.indefinite || system.regimes[regimeOf(branch)].qT === 0];
  if (!isFed || system.horizon === Infinity) return own;
  const others = largest(costs(t).map(({ mass }) => mass));
  return Math.max(own, CANCELLATION_FLOOR * Math.min(others, costs(0)[branch].mass));
}

function against(trial: EventsTrial, t: number, branch: number, found: number, what: string): Finding {
  const G = trial.gains(t).G[branch];
  return {
    residual: relative(Math.abs(G - found), Math.max(Math.abs(G), sizeOfG(trial, t, branch))),
    detail: () => `${what} ${short(found, 10)}·x² and G is ${short(G, 10)} at ${placeOf(trial.system, t, branch)}`,
  };
}

export const policyCost: Test<EventsTrial> = {
  name: 'Optimality: the policy costs V',
  suite: 'optimality',
  claims: ['G'],
  tolerance: TOLERANCES.integrated,
  measure: (trial) =>
    trial.times.flatMap((t) =>
      trial.solved().map((branch) => against(trial, t, branch, trial.costs(t)[branch].y, 'it costs')),
    ),
};

const RESIDUAL = { name: 'HJB: residual', suite: 'hjb', claims: ['G'] } as const;

/** G at each time against the equation's own step from G at the next, which shows where a fault lies. */
export const finiteResidual: Test<EventsTrial> = {
  ...RESIDUAL,
  tolerance: TOLERANCES.integrated,
  measure(trial) {
    const { system, times, loops, gains } = trial;
    const carry = costCarrier(system, loops);
    const stops = rising([...times, ...system.knots]);
    return stops.slice(1).flatMap((later, k) => {
      const mass = trial.costs(stops[k]).map((cost) => cost.mass);
      const carried = carry([...gains(later).G, 1], later, stops[k], mass);
      return trial.solved().map((branch) => against(trial, stops[k], branch, carried[branch], 'the equation gives'));
    });
  },
};

export const stationaryResidual: Test<EventsTrial> = {
  ...RESIDUAL,
  tolerance: TOLERANCES.algebraic,
  measure: ({ system, solved, loops, gains }) =>
    solved().map((branch) => {
      const [loop, { G }] = [loops(0)[branch], gains(0)];
      const left = loop.cost + inflow(loop, G) - neutralRoot(system) * G[branch];
      const residual = relative(Math.abs(left), sizeOfObjective(loop, branch, G));
      return { residual, detail: `the equation is off by ${short(left, 3)} for ${placeOf(system, 0, branch)}` };
    }),
};

export const terminalCondition: Test<EventsTrial> = {
  name: 'HJB: terminal condition',
  suite: 'hjb',
  claims: ['G'],
  tolerance: TOLERANCES.algebraic,
  measure: ({ system, gains, decides }) =>
    terminalWeights(system).map((qT, branch) => {
      const [{ G, K }, where] = [gains(system.horizon), placeOf(system, system.horizon, branch)];
      if (!decides(system.horizon) && largest(K[branch]) > 0)
        return { residual: 1, detail: `K is not zero after the last step, at ${where}` };
      const residual = relative(Math.abs(G[branch] - qT), Math.abs(qT) || largest([G[branch], gains(0).G[branch]]));
      return { residual, detail: `G is ${short(G[branch], 10)} and qT is ${short(qT, 10)} at ${where}` };
    }),
};

export const startingRegime: Test<EventsTrial> = {
  name: "Policy: the top-level branches are the starting regime's",
  suite: 'separation',
  claims: ['regimes'],
  tolerance: TOLERANCES.algebraic,
  measure: ({ system, callTimes, answer, gains }) =>
    callTimes.flatMap((t) => {
      const [given, { G, K }] = [answer(t), gains(t)];
      return [1, -1].map((side) => {
        const branch = branchOf(system.start, side);
        const [top, detail] = [given[sideOf(branch)], (): string => `at ${placeOf(system, t, branch)}`];
        if (!top || top.exists === false) return { residual: Number(!top || G[branch] < Infinity), detail };
        const inG = relative(Math.abs(top.G - G[branch]), Math.abs(G[branch]));
        const inK = relative(distanceBetween(requireVector('K', top.K, system.size), K[branch]), largest(K[branch]));
        return { residual: Math.max(inG, inK), detail };
      });
    }),
};
