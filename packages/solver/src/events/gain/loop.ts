import { ConelqError, type Matrix, type Vector } from '@conelq/model';
import { dot, ROUNDING } from '@conelq/numerics';
import type { Sign } from '../../riccati/branch-problem.ts';
import { branchOf, type EventSystem, type RegimeData, sideOf } from '../system.ts';
import type { Moves } from './moves.ts';

/** One branch under a gain. Its objective is `cost + flow·G`. */
export interface Loop {
  readonly K: Vector;
  /** The running cost per x². */
  readonly cost: number;
  /** Between events, `dx/x = drift·dt + √variance·dW`. */
  readonly drift: number;
  readonly variance: number;
  /** How fast, or in discrete time how much, the discounted E[x²] here feeds that of each branch. */
  readonly flow: Vector;
  /** The same for E|x|, with no discount. */
  readonly meanFlow: Vector;
  /** The rounding error in the cost, and in the flow to the branch itself. */
  readonly costNoise: number;
  readonly flowNoise: number;
}

/** `K'MK + 2s·linear'K + constant`, and the size of its terms. A sum that cancels down to rounding is zero. */
function quadratic(M: Matrix, linear: Vector | undefined, constant: number, sign: Sign, K: Vector): [number, number] {
  let sum = constant + (linear ? 2 * sign * dot(linear, K) : 0);
  let terms = Math.abs(constant);
  for (let i = 0; i < K.length; i++) {
    if (K[i] === 0) continue;
    sum += K[i] * dot(M[i], K);
    terms += Math.abs(M[i][i]) * K[i] * K[i];
  }
  return [Math.abs(sum) <= ROUNDING * terms ? 0 : sum, terms];
}

/** The running cost `c(K)` on a branch, and the size of its terms. */
export function runningCost({ indefinite }: EventSystem, data: RegimeData, branch: number, K: Vector): Vector {
  const [cost, terms] = quadratic(data.R, data.S, data.q ?? 0, sideOf(branch), K);
  return [indefinite ? cost : Math.max(cost, 0), terms];
}

/** The loop under the gain K, with which the `moves` land at `y`. */
export function closeLoop(
  system: EventSystem,
  data: RegimeData,
  branch: number,
  K: Vector,
  { moves, y }: { moves: Moves; y: Float64Array },
): Loop {
  const sign = sideOf(branch);
  const isDiscrete = system.time === 'discrete';
  const kept = isDiscrete ? Math.exp(-system.discount) : 1;
  const flow = new Array<number>(2 * system.regimes.length).fill(0);
  const meanFlow = flow.slice();
  const steering = sign * dot(data.B, K);
  let drift = data.A + steering;
  let driftTerms = Math.abs(data.A) + Math.abs(steering);
  let total = 0;
  data.events.forEach(({ weight, next }, j) => {
    const landed = y[moves.ofEvent[j]];
    const to = branchOf(next, landed);
    flow[to] += kept * weight * landed * landed;
    meanFlow[to] += weight * Math.abs(landed);
    // A and B are the whole expected drift, so the drift between jumps makes up for them.
    drift -= weight * (sign * landed - 1);
    driftTerms += weight * Math.abs(sign * landed - 1);
    total += weight;
  });
  const [cost, costTerms] = runningCost(system, data, branch, K);
  const [spread, spreadTerms] = isDiscrete ? [0, 0] : quadratic(data.DD, data.DC, data.CC ?? 0, sign, K);
  const variance = Math.max(spread, 0);
  const flowTerms = flow[branch] + (isDiscrete ? 0 : 2 * driftTerms + spreadTerms + total + system.discount);
  if (!isDiscrete) {
    flow[branch] += 2 * drift + variance - total - system.discount;
    meanFlow[branch] += drift - total;
  }
  if (!Number.isFinite(costTerms + flowTerms + driftTerms)) {
    const message = 'The growth rate or the cost under the gain overflows. Rescale the controls or the costs.';
    throw new ConelqError('OVERFLOW', message);
  }
  const [costNoise, flowNoise] = [ROUNDING * costTerms, ROUNDING * flowTerms];
  return { K, cost, drift: isDiscrete ? 0 : drift, variance, flow, meanFlow, costNoise, flowNoise };
}

/** `cost + flow·G`. A branch that nothing flows to may have an infinite G. */
export function objective({ cost, flow }: Loop, G: Vector): number {
  return flow.reduce((sum, rate, to) => (rate === 0 ? sum : sum + rate * G[to]), cost);
}
