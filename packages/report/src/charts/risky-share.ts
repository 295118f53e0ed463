import type { Plan } from '@conelq/portfolio';
import { max, min } from 'd3-array';
import { sentences } from '../document/words.ts';
import type { Axis } from '../drawing/axis.ts';
import type { Figure, Reason } from '../drawing/sheet.ts';
import { policyMap, RISKY_SHARE, type PolicyMap } from './policy-map.ts';
import { wealthTimes } from './sampling.ts';

/** The share of wealth has no bound near zero wealth, so the map starts no lower than this share of its top. */
const LOWEST = 0.05;

/** The likely wealths: their median at some times, and the lowest of them. */
type Likely = Pick<PolicyMap, 'times' | 'median' | 'cap'> & { readonly lowest: number };

/** The map of a policy around its likely wealths. `where` says when it holds, if not always. */
export function riskyShareMap(
  plan: Parameters<typeof policyMap>[0],
  time: Axis,
  { lowest, ...likely }: Likely,
  where = '',
): Figure | Reason {
  const top = max(likely.times, (t) => plan.safeWealth(t)) ?? 0;
  if (top <= 0) return 'Wealth is never positive under this plan, so it has no shares.';
  const bottom = Math.max(LOWEST * top, lowest - LOWEST * (top - lowest));
  return {
    caption: sentences(
      `Find the time and your wealth, and read off how much to invest${where}.`,
      'The plan takes more risk the further it is below the safe wealth.',
    ),
    drawing: policyMap(plan, time, { ...RISKY_SHARE, ...likely, bottom, top }),
  };
}

export function riskyShare(plan: Plan, time: Axis): Figure | Reason {
  const times = wealthTimes(plan.problem);
  const laws = times.map((t) => plan.wealthAt(t));
  const [median, lowest] = [laws.map((law) => law.quantile(0.5)), min(laws, (law) => law.quantile(0.01)) ?? 0];
  return riskyShareMap(plan, time, { times, median, lowest, cap: plan.problem.maxLeverage });
}
