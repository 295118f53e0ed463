import type { Vector } from '@conelq/model';
import { dot, equal, largest, plus, scaled, times, zeros } from '../../kernels/vectors.ts';
import { minimise } from '../../qp/minimise.ts';
import { curvature } from '../../qp/programme.ts';
import { Inconclusive } from '../../run/check.ts';
import type { Objective } from './objective.ts';

const MOST_ROUNDS = 60;
const BISECTIONS = 50;
/** The search ends at a step that is this small a share of the gain. */
const SMALLEST_STEP = 1e-11;

export interface Best {
  readonly K: Vector;
  readonly multipliers: Vector;
}

/** The best gain if every move kept the price that it has under K. */
function newtonPoint(objective: Objective, K: Vector): Best {
  const P = objective.curvature(objective.pricesAt(K));
  const c = plus(objective.slopeAt(K).slope, times(P, K), -1);
  const unit = 1 / (curvature(P) || 1);
  const { x, multipliers } = minimise({
    P: P.map((row) => scaled(row, unit)),
    c: scaled(c, unit),
    rows: objective.rows,
  });
  return { K: x, multipliers: scaled(multipliers, 1 / unit) };
}

/** The share of `step` from K at which the objective stops falling. */
function bestShare(objective: Objective, K: Vector, step: Vector): number {
  const rises = (share: number): boolean => dot(objective.slopeAt(plus(K, step, share)).slope, step) > 0;
  let [low, high] = [rises(1) ? 0 : 1, 1];
  for (let i = 0; i < BISECTIONS && low < high; i++) {
    const middle = (low + high) / 2;
    [low, high] = rises(middle) ? [low, middle] : [middle, high];
  }
  return high;
}

/** The verifier's own minimiser, for the claims that come with no gain: Newton's method, with a quadprog at each step. */
export function bestGain(objective: Objective): Best {
  let { K } = newtonPoint(objective, zeros(objective.terms.B.length));
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const aim = newtonPoint(objective, K);
    if (equal(objective.pricesAt(aim.K), objective.pricesAt(K))) return aim;
    const step = plus(aim.K, K, -1);
    const share = bestShare(objective, K, step);
    K = plus(K, step, share);
    if (share * largest(step) <= SMALLEST_STEP * largest(K)) return { ...aim, K };
  }
  throw new Inconclusive('The search for a best gain did not settle.');
}
