import type { LqProblem, PortfolioProblem } from './base.ts';
import type { EventsLqProblem, EventsPlanProblem } from './events.ts';
import type { GoalProblem } from './goal.ts';

/** The problem of each family. */
export interface Problems {
  readonly finite: LqProblem<number>;
  readonly stationary: LqProblem<'infinite'>;
  readonly 'events-finite': EventsLqProblem<number>;
  readonly 'events-stationary': EventsLqProblem<'infinite'>;
  readonly cone: PortfolioProblem;
  readonly capped: PortfolioProblem;
  readonly goal: GoalProblem;
  readonly 'events-plan': EventsPlanProblem;
}
