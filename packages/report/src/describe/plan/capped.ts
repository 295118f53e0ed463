import { short } from '@conelq/model';
import type { Plan } from '@conelq/portfolio';
import type { Context, Document } from '../../document/document.ts';
import { amountsFor } from '../../document/words.ts';
import { describePlan } from './plan.ts';

/** A plan whose risk is under this share of its gain takes the finest grids, about a second for each target. */
const TINY_RISK = 0.05;
const FEW_TARGETS = 5;

export function describeCapped(plan: Plan, context: Context): Document {
  const { gridError, terminalWealth: end, riskFreeWealth } = plan;
  const amount = amountsFor(plan.problem);
  const size = (error: number): string => (amount(error) === amount(0) ? short(error, 2) : amount(error));
  return describePlan(plan, context, {
    gains: () => 'A plan with a cap on leverage is solved on a grid, and has no gains K to draw.',
    frontierPoints: end.std < TINY_RISK * (end.mean - riskFreeWealth) ? FEW_TARGETS : undefined,
    caveats: [
      gridError &&
        `Solved on a grid, which leaves errors of about ${size(gridError.lambda)} in λ, ` +
          `${size(gridError.std)} in the deviation and ${size(gridError.holdings)} in a holding.`,
    ],
  });
}
