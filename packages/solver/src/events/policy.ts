import type { Vector } from '@conelq/model';
import { atTime } from '../riccati/branch-problem.ts';
import { BestGain } from './gain/best-gain.ts';
import type { Loop } from './gain/loop.ts';
import { type EventSystem, regimeOf } from './system.ts';

/** The solution of a system, in the form that moments and simulations need. */
export interface EventPolicy {
  readonly system: EventSystem;
  /** The G of every branch. */
  G(t: number): Vector;
  /**
   * A reader of one branch's closed loop over time, which gives nothing where the branch has no solution. It starts
   * each search from the last, so two readers agree to the last bit only if they are given the same times.
   */
  follow(branch: number): (t: number) => Loop | undefined;
}

/** A policy on a finite horizon, where every branch has a solution. */
export interface FinitePolicy extends EventPolicy {
  follow(branch: number): (t: number) => Loop;
  /** Rising times from 0, between two of which no constraint starts and stops binding. */
  readonly knots: Vector;
}

/** For a branch, its closed loop as a function of the time and of G. */
export type LoopFinders = (branch: number) => (t: number, G: Vector) => Loop;

/** Finds a branch's best loop from the time and G. Its errors name the time. */
export function gainFinder(
  system: EventSystem,
  branch: number,
  best = new BestGain(system, branch),
): (t: number, G: Vector) => Loop {
  const regime = system.regimes[regimeOf(branch)];
  return (t, G) => atTime(regime, t, () => best.solve(regime.at(t), G));
}
