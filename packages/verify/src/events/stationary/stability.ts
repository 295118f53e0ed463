// Mean-square stability from the Perron root, and the claim that no gains give it.
import { short } from '@conelq/model';
import { cached, memoised } from '../../kernels/memo.ts';
import type { Finding } from '../../run/check.ts';
import type { Test } from '../../run/step.ts';
import { TOLERANCES } from '../../run/tolerances.ts';
import { among, perronRoot, reachable } from '../flow/perron.ts';
import { flowsOf } from '../gain/loop.ts';
import { branchesOf, neutralRoot, placeOf } from '../system/system.ts';
import type { EventsTrial } from '../trial.ts';
import { leastRoots, paceOf } from './least-growth.ts';

/** The Perron root of the flows among the branches that the subject's gains can reach from one. */
export const rootsOf = memoised(({ loops }: EventsTrial) => {
  const M = flowsOf(loops(0));
  const rootAmong = cached((places: string) => perronRoot(among(M, places.split(',').map(Number))));
  return (branch: number): number => rootAmong(reachable(M, branch).join());
});

export const stabilising: Test<EventsTrial> = {
  name: 'Stability: the Perron root of the closed loop',
  suite: 'stability',
  claims: ['K'],
  tolerance: 0,
  measure: (trial) =>
    trial.solved().map((branch): Finding => {
      const { system, loops, gains } = trial;
      const [where, root] = [placeOf(system, 0, branch), rootsOf(trial)(branch)];
      const lost = loops(0)[branch].flow.findIndex((rate, to) => rate !== 0 && gains(0).G[to] === Infinity);
      if (lost >= 0)
        return {
          residual: 1,
          detail: `from ${where} the state reaches ${placeOf(system, 0, lost)}, which has no solution`,
        };
      const detail = `it is ${short(root)} from ${where}, and must be below ${neutralRoot(system)}`;
      return { residual: Number(!(root < neutralRoot(system))), detail };
    }),
};

export const nonexistence: Test<EventsTrial> = {
  name: 'Stability: no gain stabilises a branch without a solution',
  suite: 'stability',
  claims: ['exists'],
  tolerance: TOLERANCES.algebraic,
  measure: ({ system, solved }) =>
    branchesOf(system)
      .filter((branch) => !solved().includes(branch))
      .map((branch): Finding => {
        const [{ lower, upper }, where] = [leastRoots(system)[branch], placeOf(system, 0, branch)];
        const [most, least] = [lower, upper].map((root) => Math.max(0, neutralRoot(system) - root) / paceOf(system));
        if (least > TOLERANCES.algebraic)
          return { residual: least, detail: `allowed gains give a Perron root of ${short(upper)} from ${where}` };
        const residual = Math.min(most, 1);
        const detail = `every allowed gain gives a Perron root of at least ${short(lower)} from ${where}`;
        return { residual, doubt: residual, oneSided: true, detail };
      }),
};
