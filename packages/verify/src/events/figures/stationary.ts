import { requireNumber, short } from '@conelq/model';
import {
  absent,
  examined,
  flag,
  number,
  type Reader,
  requireList,
  requireMap,
  type Sized,
} from '../../figures/readers.ts';
import { largest, relative } from '../../kernels/vectors.ts';
import { gap } from '../../riccati/integrate.ts';
import { type Finding, Inconclusive } from '../../run/check.ts';
import { CANCELLATION_FLOOR } from '../../run/tolerances.ts';
import { reachable } from '../flow/perron.ts';
import { bestGain } from '../gain/best-gain.ts';
import { flowsOf, inflow, loopOf, sizeOfObjective } from '../gain/loop.ts';
import { Objective } from '../gain/objective.ts';
import { leastRoots, paceOf } from '../stationary/least-growth.ts';
import { rootsOf } from '../stationary/stability.ts';
import { neutralRoot, termsAt } from '../system/system.ts';
import { branchIn, type EventsTrial } from '../trial.ts';
import { bindingLabels } from './binding.ts';
import { gainParts, type Readers } from './branches.ts';

/** A step that takes the state to zero leaves a Perron root that is rounding, and below this. */
const VANISHED = 1e-24;
/** The least growth rate is found by a search, and is judged against at least this share of the system's rates. */
const LEAST_PACE = 1e-2;
/** Iterates this near the solution are judged by the tangent there, which is off by the square of that. */
const NEAR_SOLUTION = 1e-5;
/** F falls to zero, so it is judged against at least this share of its terms. */
const LEAST_F = 1e-3;

/** The Perron root, or in discrete time its logarithm. */
function growthRate(trial: EventsTrial, branch: number): Reader {
  const { system, loops } = trial;
  return (given, field, own) =>
    number((): Sized<number> => {
      const root = rootsOf(trial)(branch);
      if (system.discrete) {
        const value = root < VANISHED ? Math.min(given as number, Math.log(VANISHED)) : Math.log(root);
        return { value, size: Math.max(Math.abs(value), CANCELLATION_FLOOR) };
      }
      const reached = reachable(flowsOf(loops(0)), branch);
      const terms = largest(reached.map((each) => loops(0)[each].sizeOfFlow));
      return { value: root, size: Math.max(Math.abs(root), CANCELLATION_FLOOR * terms) };
    })(given, field, own);
}

function leastGrowthRate({ system }: EventsTrial, branch: number): Sized<number> {
  const { lower, upper } = leastRoots(system)[branch];
  const [least, value] = [lower, upper].map((root) => (system.discrete ? Math.log(Math.max(root, 0)) : root));
  return { value, size: Math.max(Math.abs(value), LEAST_PACE * paceOf(system)), error: Math.abs(value - least) };
}

/** Policy iteration's iterates. A branch's F depends on every branch's G, and those of the others are the answer's. */
function iterations(trial: EventsTrial, branch: number): Reader {
  const { system, answer, gains, costs } = trial;
  return examined((given, field) => {
    const steps = requireList(field, given).map((step, i) =>
      ['G', 'F'].map((key) => requireNumber(`${field}[${i}].${key}`, requireMap(`${field}[${i}]`, step)[key])),
    );
    const findingAt = ([own, F]: number[], i: number): Finding => {
      const G = gains(0).G.map((last, other) => {
        if (other === branch || last === Infinity) return other === branch ? own : last;
        const { iterations: theirs } = branchIn(system, answer(0), other);
        if (theirs?.length === steps.length) return theirs[i].G;
        throw new Inconclusive('An iterate can be checked only beside those of the other branches.');
      });
      const terms = termsAt(system, 0, branch);
      const isNear = gains(0).G.every((last, k) => last === G[k] || Math.abs(G[k] - last) <= NEAR_SOLUTION * last);
      const K = isNear ? gains(0).K[branch] : bestGain(new Objective(system, terms, branch, G)).K;
      const loop = loopOf(system, terms, branch, K);
      const left = F + loop.cost + inflow(loop, G) - neutralRoot(system) * own;
      const size = Math.max(Math.abs(F), LEAST_F * (sizeOfObjective(loop, branch, G) + neutralRoot(system) * own));
      return { residual: relative(Math.abs(left), size), detail: `F at G = ${short(own)}` };
    };
    return () => {
      const root = costs(0)[branch];
      return [
        ...steps.map(findingAt),
        { residual: Math.abs(gap(steps.at(-1)?.[0] ?? root.y, root)), detail: 'the last G' },
      ];
    };
  });
}

export function stationaryParts(trial: EventsTrial, controls: readonly string[], branch: number): Readers {
  const exists = (): boolean => trial.solved().includes(branch);
  const least = (): Sized<number> => leastGrowthRate(trial, branch);
  const none = absent(() => `this branch has no solution: the least growth rate is ${short(least().value)}`);
  const some = absent(() => `this branch has a solution, with G = ${short(trial.gains(0).G[branch])}`);
  const either =
    (solved: Reader, unsolved: Reader): Reader =>
    (...read) =>
      (exists() ? solved : unsolved)(...read);
  const ofSolution = Object.entries({
    ...gainParts(trial, controls, 0, branch),
    growthRate: growthRate(trial, branch),
    binding: bindingLabels(trial, branch),
    iterations: iterations(trial, branch),
  });
  return {
    exists: flag(exists),
    ...Object.fromEntries(ofSolution.map(([key, reader]) => [key, either(reader, none)])),
    minGrowthRate: either(some, number(least)),
  };
}
