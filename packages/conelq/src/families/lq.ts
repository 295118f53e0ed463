import { ConelqError, type Problems } from '@conelq/model';
import { lqExperiment, solveFinite, solveStationary, withHidden } from '@conelq/solver';
import type { FiniteSolution, LqSolution, StationarySolution } from '@conelq/solver';
import { coordinates, without } from './arguments.ts';
import type { FamilyOperations, KeyFigure } from './family.ts';

/** How far a reloaded G may be from the saved one, relatively. It is far above the solver's own error. */
const AGREEMENT = 1e-6;
const FOR_PLANS = 'is for portfolios. A linear-quadratic control is applied continuously, in its own model.';

const SHARED: Omit<FamilyOperations<never, LqSolution>, 'solve'> = {
  experiment: (solution, options) =>
    lqExperiment(solution, without(options, ['rebalance', 'tradingCost', 'premiumScale'], FOR_PLANS)),
  policy(solution, point) {
    const [time, state] = coordinates(point, 'state', 'a linear-quadratic solution', solution.horizon);
    const [control, value] = [solution.control(time, state), solution.costToGo(time, state)];
    return withHidden({ time, state, controls: solution.controls, control, value }, { solution });
  },
  keyFigures: (solution) =>
    (['positive', 'negative'] as const).flatMap((side): KeyFigure[] => {
      const branch = solution[side];
      return 'G' in branch ? [[`${side}.G`, branch.G, AGREEMENT * branch.G]] : [];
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
