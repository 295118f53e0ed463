import type { Sign } from '../riccati/branch-problem.ts';
import type { Branches } from './types.ts';

/** The branch of a state. */
export function signOf(x: number): Sign {
  return x >= 0 ? 1 : -1;
}

/** One value for each branch. */
export function both<Value>(make: (sign: Sign) => Value): Branches<Value> {
  return { positive: make(1), negative: make(-1) };
}

/** The value for one branch. */
export function pick<Value>(branches: Branches<Value>, sign: Sign): Value {
  return sign > 0 ? branches.positive : branches.negative;
}
