// What follows from a policy alone, by linear equations: its cost, and the moments of the state.
import type { Vector } from '@conelq/model';
import { dot, largest, scaled, sum, zeros } from '../../kernels/vectors.ts';
import { type Integral, UNDERFLOW } from '../../riccati/integrate.ts';
import { CANCELLATION_FLOOR } from '../../run/tolerances.ts';
import type { Loop } from '../gain/loop.ts';
import { branchesOf, regimeOf, signOf, type System } from '../system/system.ts';
import { carrier, type Linear, pathThrough } from './propagate.ts';

/** The size of a cost's terms is needed only roughly: its errors are judged against this multiple of it. */
const ROUGHLY = 1e8;
/** A step's tolerance times this share of a cost's terms is still above their rounding. */
const ROUNDING_OF_TERMS = 1e-3;

/** Every branch's loop at a time. */
export type Loops = (t: number) => readonly Loop[];

export function terminalWeights(system: System): number[] {
  return branchesOf(system).map((branch) => system.regimes[regimeOf(branch)].qT);
}

/** A cost that starts from zero at the horizon, or may pass through it, is judged against a share of the largest. */
function costSizes(system: System): (J: Vector) => Vector {
  const floors = terminalWeights(system).map((qT) => (qT > 0 && !system.indefinite ? 0 : CANCELLATION_FLOOR));
  return (J) => {
    const most = largest(J.slice(0, -1));
    return J.map((own, i) => Math.max(Math.abs(own), (floors[i] ?? 0) * most, UNDERFLOW));
  };
}

/** The equation of every branch's cost to go, with one more entry in the state, which stays 1. */
function costEquation(system: System, loopsAt: Loops, part: 'cost' | 'sizeOfCost'): Linear['at'] {
  const unit = [...zeros(2 * system.regimes.length), Number(system.discrete)];
  return (t) => [...loopsAt(t).map((loop) => [...loop.flow, loop[part]]), unit];
}

/** Carries the cost to go back in time. `mass` is the size of its terms on arrival, which counts where they cancel. */
export function costCarrier(
  system: System,
  loopsAt: Loops,
): (J: Vector, from: number, to: number, mass: Vector) => Vector {
  const ownSizes = costSizes(system);
  let terms: Vector = [];
  const sizes = (J: Vector): Vector =>
    ownSizes(J).map((size, i) => Math.max(size, ROUNDING_OF_TERMS * (terms[i] ?? 0)));
  const carry = carrier(system, { at: costEquation(system, loopsAt, 'cost'), sizes });
  return (J, from, to, mass) => {
    terms = mass;
    return carry(J, from, to);
  };
}

/** `-dJ/dt = c + M·J` from `J(T) = qT`, or `J(k) = c + M·J(k + 1)`: what the policy costs per x² from each branch. */
export function costToGo(system: System, loopsAt: Loops, times: readonly number[]): (t: number) => Integral[] {
  const [stops, qT, ownSizes] = [times.toReversed(), terminalWeights(system), costSizes(system)];
  const rough = { at: costEquation(system, loopsAt, 'sizeOfCost'), sizes: (J: Vector) => scaled(ownSizes(J), ROUGHLY) };
  const mass = pathThrough(carrier(system, rough), stops, [...qT.map(Math.abs), 1]);
  const carry = costCarrier(system, loopsAt);
  const cost = pathThrough((J, from, to) => carry(J, from, to, mass(to)), stops, [...qT, 1]);
  return (t) => {
    const [y, terms] = [cost(t), mass(t)];
    return qT.map((_, branch) => ({ y: y[branch], mass: terms[branch] }));
  };
}

/** Expectations at one time, for a state that starts at ±1. */
export interface Moments {
  readonly mean: number;
  /** E|x|. */
  readonly size: number;
  readonly square: number;
  /** The discounted running cost so far. */
  readonly cost: number;
}

/** E|x| and E[x²] on each branch follow the transposed flows. `times` rise from 0, and include the breaks. */
export function momentsFrom(
  system: System,
  loopsAt: Loops,
  times: readonly number[],
  first: number,
): (t: number) => Moments {
  const branches = branchesOf(system);
  const path = (part: 'flow' | 'meanFlow', rate: (loop: Loop) => number): ((t: number) => Vector) => {
    const at = (t: number): number[][] => {
      const loops = loopsAt(t);
      const inflows = branches.map((to) => [...loops.map((loop) => loop[part][to]), 0]);
      return [...inflows, [...loops.map(rate), Number(system.discrete)]];
    };
    const sizes = (y: Vector): Vector => [
      ...branches.map(() => Math.max(largest(y.slice(0, -1)), UNDERFLOW)),
      Infinity,
    ];
    return pathThrough(carrier(system, { at, sizes }), times, [
      ...branches.map((branch) => Number(branch === first)),
      0,
    ]);
  };
  const [sizes, squares] = [path('meanFlow', () => 0), path('flow', ({ cost }) => cost)];
  return (t) => {
    const [size, square] = [sizes(t), squares(t)];
    return {
      mean: dot(branches.map(signOf), size),
      size: sum(size),
      square: sum(square.slice(0, -1)) * Math.exp(system.discount * t),
      cost: square[branches.length],
    };
  };
}
