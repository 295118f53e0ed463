import { ConelqError, fieldError, percent, requireNumber, short, type PortfolioProblem } from '@conelq/model';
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

/** A price level that is off the plan's by this factor is more likely an index or a percentage. */
const ODD_PRICE_LEVEL = 2;

/** What a family adds to the holdings at a time and wealth. */
type Extra = (time: number, wealth: number) => Pick<HoldingsAtPoint, 'mix'>;

function priceLevelOf({ problem }: Plan, { priceLevel }: PolicyPoint): number {
  if (priceLevel === undefined) return 1;
  if (!problem.inflation)
    throw fieldError('UNSUPPORTED', 'priceLevel', 'is for a plan with inflation, and this one has none. Leave it out.');
  const wanted = 'a multiple above zero, such as 1.2 if prices have risen by 20%';
  return requireNumber('priceLevel', priceLevel, wanted, (level) => level > 0);
}

/** A plan with inflation counts in the money of its first day, and a statement of account does not. */
function levelWarnings({ problem: { inflation } }: Plan, { priceLevel }: PolicyPoint, time: number): string[] {
  if (!inflation || time === 0) return [];
  const expected = Math.exp(inflation * time);
  const example = `At ${percent(inflation)} inflation that is --price-level ${short(expected, 4)}.`;
  if (priceLevel === undefined) {
    return [
      'The amounts are taken to be in the money of the day the plan began. If they come from your account as it stands, ' +
        `give consumer prices now as a multiple of those then. ${example}`,
    ];
  }
  if (Math.abs(Math.log(priceLevel / expected)) < Math.log(ODD_PRICE_LEVEL)) return [];
  return [
    `The price level is ${priceLevel}. It should be consumer prices now as a multiple of those at the start. ${example}`,
  ];
}

function planPolicy(solution: Plan, { holdings: held, ...point }: PolicyPoint, extra?: Extra): HoldingsAtPoint {
  if (held !== undefined && point.wealth !== undefined)
    throw new ConelqError('USAGE', 'Give holdings or wealth, not both: the holdings add up to the wealth.');
  const account = held === undefined ? undefined : matchPositions(solution.assets, held);
  const given = { ...point, wealth: account?.wealth ?? point.wealth };
  const [time, wealth] = coordinates(given, 'wealth', 'a portfolio plan', solution.horizon);
  const where = regimeOf(point, solution);
  const level = priceLevelOf(solution, point);
  const real = requireNumber('wealth', wealth) / level;
  const wanted = solution.control(time, real, where.regime).map((amount) => amount * level);
  const trades = account && tradesTowards(solution.assets, wanted, account);
  const warnings = [...levelWarnings(solution, point, time), ...(trades?.warnings ?? [])];
  const result = {
    ...{ time, wealth, ...where, ...extra?.(time, real) },
    ...(point.priceLevel !== undefined && { priceLevel: level }),
    holdings: Object.freeze(Object.fromEntries(solution.assets.map((asset, i) => [asset, wanted[i] + 0]))),
    cash: wanted.reduce((left, amount) => left - amount, wealth),
    safeWealth: level * solution.safeWealth(time),
    ...trades,
    ...(warnings.length > 0 && { warnings }),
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
