import { ConelqError, type PortfolioProblem } from '@conelq/model';
import {
  matchPositions,
  planExperiment,
  solvePortfolio,
  tradesTowards,
  type GoalPlan,
  type Plan,
} from '@conelq/portfolio';
import { withHidden } from '@conelq/solver';
import { coordinates, regimeOf, without } from './arguments.ts';
import type { FamilyOperations, HoldingsAtPoint, PolicyPoint } from './family.ts';

const FOR_LQ = 'is for linear-quadratic problems. A plan runs from its own wealth to its own horizon.';

/** What a family adds to the holdings at a time and wealth. */
type Extra = (time: number, wealth: number) => Pick<HoldingsAtPoint, 'mix'>;

function planPolicy(solution: Plan, { holdings: held, ...point }: PolicyPoint, extra?: Extra): HoldingsAtPoint {
  if (held !== undefined && point.wealth !== undefined)
    throw new ConelqError('USAGE', 'Give holdings or wealth, not both: the holdings add up to the wealth.');
  const account = held === undefined ? undefined : matchPositions(solution.assets, held);
  const given = { ...point, wealth: account?.wealth ?? point.wealth };
  const [time, wealth] = coordinates(given, 'wealth', 'a portfolio plan', solution.horizon);
  const where = regimeOf(point, solution);
  const wanted = solution.control(time, wealth, where.regime);
  const result = {
    ...{ time, wealth, ...where, ...extra?.(time, wealth) },
    holdings: solution.holdingsAt(time, wealth, where.regime),
    cash: wanted.reduce((left, amount) => left - amount, wealth),
    safeWealth: solution.safeWealth(time),
    ...(account && tradesTowards(solution.assets, wanted, account)),
  };
  return withHidden(result, { solution });
}

/** A family of plans whose reloaded figures must be within the share `agreement` of the saved ones. */
export function plans(agreement: number): FamilyOperations<PortfolioProblem, Plan> {
  return {
    solve: solvePortfolio,
    experiment: (plan, options) => planExperiment(plan, without(options, ['x0', 'steps', 'time'], FOR_LQ)),
    policy: planPolicy,
    keyFigures: ({ lambda, terminalWealth: { mean, std }, riskFreeWealth }) => [
      ['lambda', lambda, agreement * Math.abs(lambda)],
      // A deviation that is tiny beside the expected gain has few right digits, and another release may give others.
      ['terminalWealth.std', std, agreement * Math.max(std, mean - riskFreeWealth)],
    ],
  };
}

/** How far a reloaded chance may be from the saved one, and a shortfall as a share of its size. Grids may change. */
const GOAL_AGREEMENT = { chance: 0.002, shortfall: 0.01 };

export const GOAL: FamilyOperations<PortfolioProblem, GoalPlan> = {
  ...plans(GOAL_AGREEMENT.shortfall),
  solve: (problem, options) => solvePortfolio(problem, options) as GoalPlan,
  policy: (plan, point) => planPolicy(plan, point, (time, wealth) => ({ mix: plan.mixAt(time, wealth) })),
  keyFigures: ({ lambda, goal: { chance, shortfall }, gridError }) => [
    ['lambda', lambda, 0],
    ['goal.chance', chance, GOAL_AGREEMENT.chance + gridError.chance],
    ['goal.shortfall', shortfall, GOAL_AGREEMENT.shortfall * shortfall + gridError.shortfall],
  ],
};
