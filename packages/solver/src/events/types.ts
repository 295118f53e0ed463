import type { EventsLqProblem } from '@conelq/model';
import type { FiniteSolution, StationarySolution } from '../solution/types.ts';

/**
 * A finite-horizon solution with regimes, jumps, discrete time, a discount or an indefinite cost. Its top-level branches
 * are the starting regime's. In discrete time every time is a whole number, and K is zero at the horizon.
 */
export interface EventsFiniteSolution extends FiniteSolution {
  /** How it was solved. */
  readonly family: 'events-finite';
  /** The problem that was solved. */
  readonly problem: EventsLqProblem<number>;
}

/**
 * The same on an infinite horizon, where each regime and sign has a solution or lacks one. A branch's `growthRate` is
 * that of the discounted E[x²] from there: the Perron root of the closed loop, or in discrete time its logarithm.
 */
export interface EventsStationarySolution extends StationarySolution {
  /** How it was solved. */
  readonly family: 'events-stationary';
  /** The problem that was solved. */
  readonly problem: EventsLqProblem<'infinite'>;
}

/** The solution of a linear-quadratic problem with events. */
export type EventsSolution = EventsFiniteSolution | EventsStationarySolution;
