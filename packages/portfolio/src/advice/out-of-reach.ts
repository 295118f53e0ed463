import { count, exactMoney, money, moneyBelow, percent, short } from '@conelq/model';
import { growthRateFor, grownAt, realRate, type SettledTerms } from '../plan/terms.ts';

/** A longer horizon than this is no remedy. */
const MOST_YEARS = 100;
/** A highest growth rate this close to the risk-free one is that of cash, but for rounding. */
const SAME_RATE = 1e-12;

/** Why no plan can expect the target, given the `highest` mean that one can have, and what would change that. */
export function outOfReach(terms: SettledTerms, highest: number): string {
  const { wealth, target, years, maxLeverage, maxShare } = terms;
  const rate = realRate(terms);
  const amount = (figure: number): string => money(figure, Math.max(wealth, target));
  const growth = growthRateFor({ ...terms, target: highest });
  const opening = `The target of ${exactMoney(target)} is out of reach`;
  const most = `${moneyBelow(highest)} after ${count(Number(short(years, 3)), 'year')}`;
  const cashIsBest = growth - rate <= SAME_RATE;
  const cause = cashIsBest
    ? `on these estimates no allowed holding earns more than cash at ${short(100 * rate)}%, which comes to ${most}`
    : `on these estimates even the riskiest allowed holdings, growing ${percent(Math.expm1(growth))} a year, can ` +
      `expect only ${most}, and a target near that is a gamble`;

  const longer = Array.from({ length: MOST_YEARS }, (_, k) => k + 1).find(
    (horizon) => horizon > years && grownAt(growth, { ...terms, years: horizon }) > target,
  );
  const perUnitPaid = grownAt(growth, { ...terms, wealth: 0, contribution: 1 });
  const remedies = [
    'lower --target',
    ...(longer ? [`give --years ${longer} or more`] : []),
    `pay in more than ${amount(terms.contribution + (target - highest) / perUnitPaid)} a year (--contribution)`,
    ...(maxShare === undefined ? [] : ['raise --max-share']),
    cashIsBest || maxLeverage === 'none' ? 'choose other assets' : 'raise --max-leverage',
  ];
  return `${opening}: ${cause}. You can ${remedies.slice(0, -1).join(', ')} or ${remedies.at(-1)}.`;
}
