export { bindingOf, finitePolicy, gainAt, requireMoment } from './finite/branches.ts';
export { momentsOf } from './moments.ts';
export type { FinitePolicy } from './policy.ts';
export { eventsExperiment } from './simulation/experiment.ts';
export { Lottery, requireFewEvents, waiting } from './simulation/lottery.ts';
export { gridOf, statePaths } from './simulation/walk.ts';
export { byRegime, requireEventsSolved, solveEventsFinite, solveEventsStationary } from './solution.ts';
export { branchOf, converted, type EventSystem, type RegimeData, requireRegime } from './system.ts';
export type * from './types.ts';
