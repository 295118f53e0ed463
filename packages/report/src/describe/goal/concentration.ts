import { percent, quote } from '@conelq/model';
import type { GoalPlan } from '@conelq/portfolio';
import type { Sentence } from '../../document/document.ts';
import { ranked } from '../../document/ranking.ts';

/** A holding is concentrated if it is over this share of wealth, and over this multiple of an even split. */
const CONCENTRATED = { share: 1 / 3, ofEvenSplit: 1.5 };

/** A caution when today's mix leans on one asset, unless the investor has chosen how much that asset may have. */
export function concentrationText(plan: GoalPlan): Sentence {
  const { assets, mixes, maxWeight = [] } = plan.problem;
  if (mixes || plan.startingWealth <= 0) return undefined;
  const shares = plan.control(0, plan.startingWealth).map((held) => held / plan.startingWealth);
  const [largest] = ranked(shares);
  const most = Math.max(CONCENTRATED.share, CONCENTRATED.ofEvenSplit / assets.length);
  if (assets.length === 1 || shares[largest] <= most || Number.isFinite(maxWeight[largest])) return undefined;
  return (
    `Today's mix has ${percent(shares[largest], 0)} of your wealth in ${quote(assets[largest])}, ` +
    'and the odds leave out that one company or fund can fail. ' +
    'To spread the risk, set the maxWeight option (--max-weight).'
  );
}
