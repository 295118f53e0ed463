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
  /** In place of a steady contribution: the money that comes in before each period, and then at the end. */
  readonly flows?: readonly number[];
}

function leverage({ held, wealth }: Account): number {
  return wealth > 0 ? held.reduce((total, amount) => total + Math.abs(amount), 0) / wealth : 0;
}

/**
 * Follows a strategy through one horizon. The trader sees its own account and the time, and nothing else. As a broker
 * would, this sells everything when wealth is gone, and allows no purchase until there is some again.
 */
export function replay(trader: Trader, course: Course): Omit<BacktestRun, 'reachable' | 'promised'> {
  const { growth, trades, terms, tradingCost, flows } = course;
  const period = terms.years / growth.length;
  const interest = Math.exp(realRate(terms) * period);
  const steady = terms.contribution * annuity(realRate(terms), period);
  const nothing = growth[0].map(() => 0);
  const maxLeverage = terms.maxLeverage === 'none' ? undefined : terms.maxLeverage;
  const start = terms.wealth + (flows?.[0] ?? 0);
  const account = new Account(nothing.length, start, { tradingCost, maxLeverage });

  if (start > 0) trader(account, 0, 0);
  const holdings = Array.from(account.held, (amount) => amount + 0);
  const firstPurchase = account.traded;
  const wealth = [start];
  let [peak, maxDrawdown, peakLeverage, ruined] = [start, 0, 0, start < 0];
  growth.forEach((returns, k) => {
    if (k > 0 && trades.has(k) && account.wealth > 0) trader(account, k * period, k);
    const opening = leverage(account);
    const paidIn = flows?.[k + 1] ?? steady;
    account.advance(returns, interest, paidIn);
    if (account.wealth <= 0) {
      account.trade(nothing);
      // An account that waits for its first payment is empty, and not ruined.
      ruined ||= account.wealth < 0 || peak > 0;
    }
    wealth.push(account.wealth);
    // Spending that was planned is no fall: it leaves the account as far below its peak, in proportion, as it was.
    const spent = flows !== undefined && paidIn < 0;
    if (spent) peak = account.wealth > 0 ? (peak * account.wealth) / (account.wealth - paidIn) : 0;
    peak = Math.max(spent ? peak : peak + paidIn, account.wealth);
    if (peak > 0) maxDrawdown = Math.max(maxDrawdown, 1 - account.wealth / peak);
    // Just after a withdrawal, and before the sale that pays for it, holdings are no measure of leverage.
    peakLeverage = Math.max(peakLeverage, opening, spent ? 0 : leverage(account));
  });

  const averageWealth = wealth.reduce((total, amount) => total + Math.max(amount, 0), 0) / wealth.length;
  const turnover = averageWealth > 0 ? (account.traded - firstPurchase) / averageWealth / terms.years : 0;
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
