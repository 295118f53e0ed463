import { percent } from '@conelq/model';
import type { GoalPlan } from '@conelq/portfolio';
import { max, min, sort, sum } from 'd3-array';
import { sentences } from '../../document/words.ts';
import type { Axis } from '../../drawing/axis.ts';
import type { Figure, Reason } from '../../drawing/sheet.ts';
import { RAMP } from '../../drawing/style.ts';
import { classesFor, policyMap, rampColour, type PolicyMap } from '../policy-map.ts';
import { wealthBands } from './wealth.ts';

/** The map runs from and to these multiples of the likely wealths, and starts at no less than a share of its top. */
const REACH = { bottom: 0.5, top: 1.1, leastShare: 0.01 };
/** The mix goes from boldest to cash in a thin band under the safe wealth, which fewer times would draw as stairs. */
const SAMPLES = 121;

type Shown = Pick<PolicyMap, 'name' | 'measure' | 'classes'>;

function goalMap(plan: GoalPlan, time: Axis, caption: string, shown: Shown): Figure | Reason {
  const { times, median, p05, p95 } = wealthBands(plan);
  const { goal, floor, mixes } = plan.problem;
  const top = REACH.top * Math.max(max(p95) ?? 0, goal);
  if (top <= 0) return 'Wealth is never positive under this plan, so it has no mix.';
  const bottom = Math.max(REACH.bottom * (min(p05) ?? 0), REACH.leastShare * top);
  const frame = { samples: SAMPLES, pastSafe: mixes !== undefined, times, median, bottom, top };
  return {
    caption: sentences(
      caption,
      'Above the safe wealth, cash alone reaches the goal.',
      floor !== undefined && 'At a low wealth the plan holds more cash, to keep the floor.',
    ),
    drawing: policyMap(plan, time, { ...shown, ...frame }),
  };
}

/** Classes up to the greatest figure, since the part of the map where anything is invested may be a small one. */
function upToMost(cap?: number): PolicyMap['classes'] {
  return (figures) => classesFor([max(figures) ?? 0], cap);
}

function volatilityOf({ problem }: GoalPlan): (held: readonly number[]) => number {
  const { covariance } = problem.at(0);
  return (held) => {
    const used = [...held.keys()].filter((i) => held[i] !== 0);
    return Math.sqrt(
      Math.max(
        sum(used, (i) => held[i] * sum(used, (j) => covariance[i][j] * held[j])),
        0,
      ),
    );
  };
}

export function goalShareMap(plan: GoalPlan, time: Axis): Figure | Reason {
  const { mixes = [], floor } = plan.problem;
  const totals = [...new Set(mixes.map(({ weights }) => percent(sum(weights), 0)))];
  if (totals.length === 1 && floor === undefined) return `Every mix has ${totals[0]} of wealth in risky assets.`;
  return goalMap(plan, time, 'Find the time and your wealth, and read off how much of it to keep out of cash.', {
    name: (sellsShort) => `Share of wealth in risky assets${sellsShort ? ', net of short sales' : ''}`,
    measure: (held, wealth) => Math.max(sum(held) / wealth, 0),
    classes: upToMost(plan.problem.maxLeverage),
  });
}

/** The user's own mixes by name if each can have a colour, and else the volatility. */
export function volatilityMap(plan: GoalPlan, time: Axis): Figure | Reason {
  const { mixes, maxVolatility } = plan.problem;
  const volatility = volatilityOf(plan);
  if (mixes && mixes.length <= RAMP.length) {
    const names = sort(mixes, ({ weights }) => volatility(weights)).map(({ name }) => name);
    return goalMap(plan, time, 'Find the time and your wealth, and read off which mix to hold. Darker is bolder.', {
      name: () => 'Mix',
      measure: (_, wealth, t) => Math.max(names.indexOf(plan.mixAt(t, wealth) ?? ''), 0),
      classes: () => names.map((name, rank) => ({ from: rank - 1 / 2, name, colour: rampColour(rank, names.length) })),
    });
  }
  return goalMap(plan, time, 'Two mixes with no cash can differ widely in risk. Darker is bolder.', {
    name: () => 'Volatility of wealth',
    measure: (held, wealth) => volatility(held) / wealth,
    classes: upToMost(maxVolatility),
  });
}
