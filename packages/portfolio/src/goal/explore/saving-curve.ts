import { sum } from '@conelq/numerics';
import { Draws } from '../../outlook/draws.ts';
import { DrawnMenu } from '../paths/follow.ts';
import { outlookFigures } from '../paths/outlook.ts';
import { figuresOf } from '../scheme/law.ts';
import { evolvePolicy, policyOn } from '../scheme/solution.ts';
import { ledgerOf, savedPerUnit, securesFloor, type Ledger } from '../strategy/ledger.ts';
import type { Menu } from '../strategy/menu.ts';
import type { GoalPlan, SavingPoint } from '../types.ts';

/** The points, as shares of the change in saving that would just secure the goal in cash. */
const SHARES = [-0.75, -0.5, -0.25, 0.2, 0.4, 0.6, 0.8];
/** The change is taken as no less than this share of the contribution, or of the goal spread over the horizon. */
const LEAST_CHANGE = 0.05;

/** The best plans for some contributions around a plan's own. The others are solved on the rough grid. */
export function savingCurve(plan: GoalPlan, ledger: Ledger, menu: Menu): readonly SavingPoint[] {
  const { problem, measure, horizon, outlook } = plan;
  const { unit, start, flows } = ledger;
  const own =
    problem.variation === 'none'
      ? problem.at(0).contribution
      : (sum(flows) - sum(problem.payments.map(({ amount }) => amount))) / horizon;
  const change = Math.max(
    (Math.abs(start) * unit) / savedPerUnit(ledger),
    LEAST_CHANGE * (Math.abs(own) || unit / horizon),
  );
  const drawn = outlook && new DrawnMenu(problem, menu, new Draws(outlook));

  const others = SHARES.flatMap((share): SavingPoint[] => {
    // From a secured goal the curve runs down to where the risk begins, and beyond.
    const extra = change * (start >= 0 && share < 0 ? 4 * share : share);
    const other = ledgerOf(problem, { extra });
    if (!securesFloor(other)) return [];
    const policy = policyOn(other, menu, measure, 'rough');
    const goal = figuresOf(other, evolvePolicy(other, policy));
    return [{ contribution: own + extra, goal, ...(drawn && { outlook: outlookFigures(drawn, other, policy) }) }];
  });
  const likely = outlook && {
    chance: outlook.chance,
    shortfall: outlook.shortfall,
    rmsShortfall: outlook.rmsShortfall,
  };
  const points = [...others, { contribution: own, goal: plan.goal, ...(likely && { outlook: likely }) }];
  return Object.freeze(points.sort((a, b) => a.contribution - b.contribution));
}
