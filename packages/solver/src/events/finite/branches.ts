import { requireNumber } from '@conelq/model';
import { RowSet } from '@conelq/numerics';
import { bindingIntervals, tightRows } from '../../riccati/binding.ts';
import { atOnset } from '../../riccati/conflict.ts';
import { requireTime } from '../../solution/results.ts';
import type { Binding, OptimalGain } from '../../solution/types.ts';
import { BestGain } from '../gain/best-gain.ts';
import { type FinitePolicy, gainFinder, type LoopFinders } from '../policy.ts';
import { converted, type EventSystem, regimeOf } from '../system.ts';
import { integrate } from './continuous.ts';
import { recurse } from './discrete.ts';

/** The cost to go of the loops that `finderOf` gives, from the horizon back. */
export function backwards(system: EventSystem, finderOf: LoopFinders): FinitePolicy {
  return (system.time === 'discrete' ? recurse : integrate)(system, finderOf);
}

/** Solves a system on a finite horizon. */
export function finitePolicy(system: EventSystem): FinitePolicy {
  try {
    return backwards(system, (branch) => gainFinder(system, branch));
  } catch (error) {
    const { regimes, horizon, size } = system;
    throw regimes.reduce((earliest, regime) => atOnset(earliest, { ...regime, horizon }, size), error);
  }
}

/** Returns t if it lies on the horizon, and in discrete time is a whole number. */
export function requireMoment(system: Pick<EventSystem, 'time' | 'horizon'>, t: unknown, field = 't'): number {
  const time = requireTime(t, system.horizon, field);
  return system.time === 'discrete' ? requireNumber(field, t, 'a whole number of steps', Number.isInteger) : time;
}

/** One branch at one time. It owes nothing to earlier readings, so it is always the same to the last bit. */
export function gainAt(policy: FinitePolicy, branch: number, t: number): OptimalGain {
  const { system } = policy;
  const isDiscrete = system.time === 'discrete';
  const isOver = isDiscrete && t === system.horizon;
  const findMultipliers = (): number[] => {
    const best = new BestGain(system, branch);
    if (isOver) return system.regimes[regimeOf(branch)].constraints.map(() => 0);
    gainFinder(system, branch, best)(t, policy.G(isDiscrete ? t + 1 : t));
    return best.multipliers();
  };
  let multipliers: number[] | undefined;
  return {
    G: policy.G(t)[branch],
    K: isOver ? new Array<number>(system.size).fill(0) : [...policy.follow(branch)(t).K],
    get multipliers() {
      return (multipliers ??= findMultipliers());
    },
  };
}

/** The constraints that bind on one branch at some time. In discrete time an interval runs to the end of its last step. */
export function bindingOf(policy: FinitePolicy, branch: number): Binding[] {
  const { horizon, regimes, size, time } = policy.system;
  const { name, constraints, at } = regimes[regimeOf(branch)];
  const loopAt = policy.follow(branch);
  const rowsAt = converted(
    (t) => at(t).rows,
    (rows) => new RowSet(rows, size),
  );
  const tightAt = (t: number): Uint8Array => tightRows(rowsAt(t), Float64Array.from(loopAt(t).K));
  const placed = time === 'discrete' ? Math.round : (t: number): number => t;
  return bindingIntervals(constraints, policy.knots, horizon, tightAt).map(({ constraint, intervals }) => ({
    constraint,
    ...(name && { regime: name }),
    intervals: intervals.map(([from, to]) => [placed(from), placed(to)]),
  }));
}
