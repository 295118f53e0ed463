// What a gain does on one branch: where it sends the state, and what that costs.
import type { Matrix, Vector } from '@conelq/model';
import { product } from '../../kernels/matrices.ts';
import { dot, dotSize, zeros } from '../../kernels/vectors.ts';
import { rates } from '../../riccati/hamiltonian.ts';
import type { Effect } from '../system/moves.ts';
import { branchOf, type RegimeTerms, signOf, type System } from '../system/system.ts';

/** A move takes the state to zero if it leaves less than this share of its terms. */
const LANDS_AT_ZERO = 1e-12;

/** One branch under a gain. Its objective is `cost + flow·G`. */
export interface Loop {
  /** The running cost per x², and the size of its terms. */
  readonly cost: number;
  readonly sizeOfCost: number;
  /** The branch's row of M: how fast, or in discrete time how much, its discounted E[x²] feeds that of each branch. */
  readonly flow: Vector;
  /** The size of the terms of the flow to the branch itself. */
  readonly sizeOfFlow: number;
  /** The same row for E|x|, with no discount. */
  readonly meanFlow: Vector;
}

/** `y = s·a + f'K`: where a move takes the state, per |x|. */
export function landing({ a, f }: Effect, sign: number, K: Vector): number {
  const y = sign * a + dot(f, K);
  return Math.abs(y) <= LANDS_AT_ZERO * (Math.abs(a) + dotSize(f, K)) ? 0 : y;
}

/** What a move's weight is multiplied by: a step's discount. */
export function keptShare({ discrete, discount }: System): number {
  return discrete ? Math.exp(-discount) : 1;
}

/** `|C + sD'K|²`: the variance of dx/x between events. */
export function varianceOf({ noise, lean, B, DD }: RegimeTerms, sign: number, K: Vector): number {
  return Math.max(0, noise + 2 * sign * (dot(lean, K) - dot(B, K)) + dot(K, product(DD, K).value));
}

export function loopOf(system: System, terms: RegimeTerms, branch: number, K: Vector): Loop {
  const [sign, kept] = [signOf(branch), keptShare(system)];
  const { N, c, sizeOfN, sizeOfC } = rates(terms, sign, K);
  const [flow, meanFlow] = [zeros(2 * system.regimes.length), zeros(2 * system.regimes.length)];
  let [growth, drift, size] = [N - system.discount, terms.A + sign * dot(terms.B, K), sizeOfN + system.discount];
  for (const move of terms.moves) {
    const y = landing(move, sign, K);
    for (const { next, weight } of move.ways) {
      flow[branchOf(next, y)] += kept * weight * y * y;
      meanFlow[branchOf(next, y)] += weight * Math.abs(y);
      // The move takes its share of the moment away, and the drift between moves makes up for its mean.
      growth -= weight * (2 * sign * y - 1);
      drift -= weight * sign * y;
      size += weight * (2 * Math.abs(y) + 1);
    }
  }
  const sizeOfFlow = flow[branch] + (system.discrete ? 0 : size);
  if (!system.discrete) {
    flow[branch] += growth;
    meanFlow[branch] += drift;
  }
  return { cost: c, sizeOfCost: sizeOfC - terms.q + Math.abs(terms.q), flow, sizeOfFlow, meanFlow };
}

/** `flow·G`. A branch that nothing flows to may have an infinite G. */
export function inflow({ flow }: Loop, G: Vector): number {
  return flow.reduce((total, rate, to) => (rate === 0 ? total : total + rate * G[to]), 0);
}

/** The size of the terms of `cost + flow·G`. */
export function sizeOfObjective(loop: Loop, branch: number, G: Vector): number {
  const flow = loop.flow.with(branch, loop.sizeOfFlow);
  return loop.sizeOfCost + inflow({ ...loop, flow }, G.map(Math.abs));
}

/** The matrix M of every branch's flows. */
export function flowsOf(loops: readonly Loop[]): Matrix {
  return loops.map(({ flow }) => flow);
}
