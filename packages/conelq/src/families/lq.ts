import { ConelqError, type Problems } from '@conelq/model';
import { lqExperiment, solveFinite, solveStationary, withHidden } from '@conelq/solver';
import { eventsExperiment, requireEventsSolved, solveEventsFinite, solveEventsStationary } from '@conelq/solver';
import type { EventsFiniteSolution, EventsSolution, EventsStationarySolution } from '@conelq/solver';
import type { FiniteSolution, LqSolution, StationarySolution } from '@conelq/solver';
import { coordinates, regimeOf, without } from './arguments.ts';
import type { FamilyOperations, KeyFigure, SimulationOptions } from './family.ts';

/** How far a reloaded G may be from the saved one, relatively. It is far above the solver's own error. */
const AGREEMENT = 1e-6;
const FOR_PLANS = 'is for portfolios. A linear-quadratic control is applied continuously, in its own model.';

const lqOptions = (options: SimulationOptions): SimulationOptions =>
  without(options, ['rebalance', 'tradingCost', 'premiumScale'], FOR_PLANS);

const SHARED: Omit<FamilyOperations<never, LqSolution>, 'solve'> = {
  experiment: (solution, options) => lqExperiment(solution, lqOptions(options)),
  policy(solution, point) {
    const [time, state] = coordinates(point, 'state', 'a linear-quadratic solution', solution.horizon);
    const where = regimeOf(point, solution);
    const [control, value] = [
      solution.control(time, state, where.regime),
      solution.costToGo(time, state, where.regime),
    ];
    return withHidden({ time, state, ...where, controls: solution.controls, control, value }, { solution });
  },
  keyFigures: (solution) =>
    (['positive', 'negative'] as const).flatMap((side): KeyFigure[] => {
      const branch = solution[side];
      return 'G' in branch ? [[`${side}.G`, branch.G, AGREEMENT * Math.abs(branch.G)]] : [];
    }),
};

export const FINITE: FamilyOperations<Problems['finite'], FiniteSolution> = { ...SHARED, solve: solveFinite };

export const STATIONARY: FamilyOperations<Problems['stationary'], StationarySolution> = {
  ...SHARED,
  solve: solveStationary,
  policy: (solution, point) => SHARED.policy(solution, { ...point, time: point.time ?? 0 }),
  requireSolved({ positive, negative, problem: { x0 } }) {
    const missing = [
      ...(positive.exists || (x0 ?? 0) < 0 ? [] : ['x ≥ 0']),
      ...(negative.exists || (x0 ?? -1) >= 0 ? [] : ['x < 0']),
    ];
    if (missing.length === 0) return;
    const message = `No allowed gain stabilises the state for ${missing.join(' or ')}. Loosen the constraints, or give a finite horizon.`;
    throw new ConelqError('NO_STATIONARY_SOLUTION', message);
  },
};

const EVENTS = {
  experiment: (solution: EventsSolution, options: SimulationOptions) => eventsExperiment(solution, lqOptions(options)),
};

export const EVENTS_FINITE: FamilyOperations<Problems['events-finite'], EventsFiniteSolution> = {
  ...SHARED,
  ...EVENTS,
  solve: solveEventsFinite,
};

export const EVENTS_STATIONARY: FamilyOperations<Problems['events-stationary'], EventsStationarySolution> = {
  ...STATIONARY,
  ...EVENTS,
  solve: solveEventsStationary,
  requireSolved: (solution) => requireEventsSolved(solution),
};
