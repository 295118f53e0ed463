import type { GoalPlan } from '@conelq/portfolio';
import { max, sum } from 'd3-array';
import { sentences } from '../../document/words.ts';
import type { Axis } from '../../drawing/axis.ts';
import type { Figure, Reason } from '../../drawing/sheet.ts';
import { policyMap, RISKY_SHARE, type PolicyMap } from '../policy-map.ts';
import { wealthBands } from './wealth.ts';

/** The map reaches this many times the most that wealth is likely to be, and starts at this share of that. */
const REACH = { top: 1.1, bottom: 0.01 };
/** The mix goes from boldest to cash in a thin band under the safe wealth, which fewer times would draw as stairs. */
const SAMPLES = 121;

function goalMap(
  plan: GoalPlan,
  time: Axis,
  caption: string,
  shown: Pick<PolicyMap, 'name' | 'measure' | 'cap'>,
): Figure | Reason {
  const { times, median, p95 } = wealthBands(plan);
  const top = REACH.top * Math.max(max(p95) ?? 0, plan.problem.goal);
  if (top <= 0) return 'Wealth is never positive under this plan, so it has no mix.';
  return {
    caption: sentences(caption, 'Above the safe wealth, cash alone reaches the goal.'),
    drawing: policyMap(plan, time, { ...shown, samples: SAMPLES, times, median, bottom: REACH.bottom * top, top }),
  };
}

export function goalShareMap(plan: GoalPlan, time: Axis): Figure | Reason {
  return goalMap(plan, time, 'Find the time and your wealth, and read off how much of it to keep out of cash.', {
    ...RISKY_SHARE,
    cap: plan.problem.maxLeverage,
  });
}

export function volatilityMap(plan: GoalPlan, time: Axis): Figure | Reason {
  const { covariance } = plan.problem.at(0);
  const measure = (held: readonly number[]): number => {
    const used = [...held.keys()].filter((i) => held[i] !== 0);
    return Math.sqrt(sum(used, (i) => held[i] * sum(used, (j) => covariance[i][j] * held[j])));
  };
  const caption =
    'Two mixes with no cash can differ widely in risk. Darker is bolder, with more of the volatile assets.';
  return goalMap(plan, time, caption, { name: () => 'Volatility of wealth', measure, cap: plan.problem.maxVolatility });
}
