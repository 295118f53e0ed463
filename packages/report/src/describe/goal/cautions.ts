// What a saver should hear about today's mix, which the odds do not say.
import { percent, quote } from '@conelq/model';
import type { GoalPlan } from '@conelq/portfolio';
import type { Sentence } from '../../document/document.ts';
import { ranked } from '../../document/ranking.ts';
import { gross } from './mix.ts';

/** A holding over this share of wealth is concentrated. */
const CONCENTRATED = 1 / 3;
/** A yearly return over cash that broad stock markets have not kept up for long. */
const HIGH_PREMIUM = 0.1;

/** A caution when today's mix leans on one asset, unless the investor has chosen how much that asset may have. */
export function concentrationText({ problem, startingWealth, control }: GoalPlan): Sentence {
  const { assets, mixes, maxWeight = [] } = problem;
  if (mixes || startingWealth <= 0) return undefined;
  const shares = control(0, startingWealth).map((held) => held / startingWealth);
  const [largest] = ranked(shares);
  if (shares[largest] <= CONCENTRATED || Number.isFinite(maxWeight[largest])) return undefined;
  return (
    `Today's mix has ${percent(shares[largest], 0)} of your wealth in ${quote(assets[largest])}. ` +
    'If that is one company or a narrow fund, it can fail, and the odds leave that out. ' +
    `To spread the risk, ${assets.length === 1 ? 'add more assets' : 'set the maxWeight option (--max-weight)'}.`
  );
}

/** For a plan from a history, whose rates are yearly: a caution when the odds count on past winners winning again. */
export function pastWinnersText({ problem, startingWealth, control }: GoalPlan): Sentence {
  const { drift, rate } = problem.at(0);
  const held = control(0, startingWealth);
  const premium = held.reduce((total, amount, i) => total + amount * (drift[i] - rate), 0) / gross(held);
  return (
    premium > HIGH_PREMIUM &&
    `The odds count on today's holdings earning ${percent(premium, 0)} a year more than cash. ` +
      'Few investments keep that up, and past winners tend to earn less later, so the odds may be far too good.'
  );
}
