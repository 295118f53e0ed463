import { factorMarket } from '../problems.ts';
import { inFreshProcess } from '../processes.ts';
import { atMost, duration, type Goal } from '../tables.ts';

export function goalPlans(): Goal[] {
  return (['squared-shortfall', 'shortfall', 'chance'] as const).map((measure) => {
    const terms = { horizon: 30, wealth: 30_000, contribution: 12_000, goal: 1_200_000, measure };
    const file = { kind: 'portfolio', ...terms, market: { rate: 0.03, ...factorMarket(5) } };
    const { cold } = inFreshProcess('solve', file, 0);
    return atMost(`Goal plan, 30 years monthly, 5 assets, first call, ${measure}`, cold, 1, duration);
  });
}
