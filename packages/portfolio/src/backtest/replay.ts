import { ConelqError } from '@conelq/model';
import { listedSteps } from '@conelq/solver';
import { annuity } from '../plan/cash.ts';
import { Account } from '../simulation/account.ts';
import type { Trader } from '../simulation/traders.ts';
import { realRate, type SettledTerms } from '../plan/terms.ts';
import type { BacktestRun } from './types.ts';

/** One horizon of real prices, and the rules for trading on them. */
export interface Course {
  /** Each asset's gross return in each period, in today's money. */
  readonly growth: readonly (readonly number[])[];
  /** The periods that begin with a trade. */
  readonly trades: ReadonlySet<number>;
  readonly terms: SettledTerms;
  readonly tradingCost: number;
}

function leverage({ held, wealth }: Account): number {
  return wealth > 0 ? held.reduce((total, amount) => total + Math.abs(amount), 0) / wealth : 0;
}

/**
 * Follows a strategy through one horizon. The trader sees its own account and the time, and nothing else. As a broker
 * would, this sells everything when wealth is gone, and allows no purchase until there is some again.
 */
export function replay(trader: Trader, course: Course): Omit<BacktestRun, 'reachable' | 'promised'> {
  const { growth, trades, terms, tradingCost } = course;
  const period = terms.years / growth.length;
  const interest = Math.exp(realRate(terms) * period);
  const paidIn = terms.contribution * annuity(realRate(terms), period);
  const nothing = growth[0].map(() => 0);
  const maxLeverage = terms.maxLeverage === 'none' ? undefined : terms.maxLeverage;
  const account = new Account(nothing.length, terms.wealth, { tradingCost, maxLeverage });

  if (terms.wealth > 0) trader(account, 0, 0);
  const holdings = Array.from(account.held, (amount) => amount + 0);
  const firstPurchase = account.traded;
  const wealth = [terms.wealth];
  let [peak, maxDrawdown, peakLeverage, ruined] = [terms.wealth, 0, 0, false];
  growth.forEach((returns, k) => {
    if (k > 0 && trades.has(k) && account.wealth > 0) trader(account, k * period, k);
    const opening = leverage(account);
    account.advance(returns, interest, paidIn);
    if (account.wealth <= 0) {
      account.trade(nothing);
      ruined = true;
    }
    wealth.push(account.wealth);
    peak = Math.max(peak + paidIn, account.wealth);
    if (peak > 0) maxDrawdown = Math.max(maxDrawdown, 1 - account.wealth / peak);
    peakLeverage = Math.max(peakLeverage, opening, leverage(account));
  });

  const averageWealth = wealth.reduce((total, amount) => total + Math.max(amount, 0), 0) / wealth.length;
  const turnover = (account.traded - firstPurchase) / averageWealth / terms.years;
  if (!Number.isFinite(account.wealth + turnover)) {
    throw new ConelqError('OVERFLOW', 'Wealth leaves the range of double precision. Check the prices for a bad row.');
  }
  return {
    realised: account.wealth,
    maxDrawdown,
    turnover,
    peakLeverage,
    costs: account.costs,
    ruined,
    holdings,
    wealth: listedSteps(growth.length).map((k) => wealth[k]),
  };
}
