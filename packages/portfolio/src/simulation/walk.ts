import { correlate } from '@conelq/numerics';
import { type Walk } from '@conelq/solver';
import type { Plan } from '../plan/types.ts';
import { Account } from './account.ts';
import type { TradingSetup } from './setup.ts';
import { following, followingGains, holding, keepingMix } from './traders.ts';

/** Each strategy has these averages, in this order. */
export const AVERAGES = ['traded', 'costs', 'probabilityOfDebt'] as const;

const TRADERS = { constantMix: keepingMix, buyAndHold: holding };

/**
 * Runs the plan and then its rivals on the same prices. The outcomes are their terminal wealth, and the series are
 * their wealth and then the plan's risky holdings. A plan without gains is followed through its `control`.
 *
 * A long-only plan holds few of many assets, and the return of one that nobody holds changes nothing. The Cholesky
 * factor is triangular, so only the leading assets are drawn, as far as the last that is held.
 */
export function tradingWalk(setup: TradingSetup, control: Plan['control']): Walk {
  const { wealth, rules, grid, periods, order, likely, gains, rivals } = setup;
  const policy = gains ? followingGains(gains) : following(control);
  // The plan's account has every asset, in the problem's order. A rival's has the leading ones alone, as drawn.
  const leading = order.slice(0, likely);
  const traders = [policy, ...rivals.map(({ name, weights }) => TRADERS[name](leading.map((i) => weights[i])))];
  const n = order.length;
  const m = traders.length;

  // Making an account costs more than a short path does, so every block uses the same ones.
  const spare: Account[][] = [];
  const freshAccounts = (size: number): Account[][] => {
    for (const own of spare) for (const account of own) account.reopen(wealth);
    while (spare.length < size) spare.push(traders.map((_, s) => new Account(s === 0 ? n : likely, wealth, rules)));
    return spare.slice(0, size);
  };

  return ({ size, recorded, outcomes, averages, series }, normal, slots) => {
    const accounts = freshAccounts(size);
    const [traded, costs, debts] = AVERAGES.map((_, a) => traders.map((_, s) => averages[s * AVERAGES.length + a]));
    const growth = new Float64Array(n).fill(1);
    const draws = new Float64Array(n);

    const record = (k: number, index: number, read: (own: Account[]) => number): void => {
      const slot = slots.get(k);
      if (slot === undefined) return;
      for (let path = 0; path < recorded; path++) series[index][slot * recorded + path] = read(accounts[path]);
    };
    const recordWealth = (k: number): void => traders.forEach((_, s) => record(k, s, (own) => own[s].wealth));

    periods.forEach(({ logMean, factor, interest, paidIn }, k) => {
      recordWealth(k);
      for (const own of accounts) for (let s = 0; s < m; s++) traders[s](own[s], grid[k], k);
      record(k, m, (own) => own[0].invested);
      for (let path = 0; path < size; path++) {
        const own = accounts[path];
        let drawn = n;
        while (drawn > likely && own[0].held[order[drawn - 1]] === 0) drawn--;
        for (let i = 0; i < drawn; i++) draws[i] = normal();
        correlate(factor, draws, drawn);
        for (let i = 0; i < drawn; i++) growth[order[i]] = draws[i] = Math.exp(logMean[i] + draws[i]);
        for (let s = 0; s < m; s++) {
          own[s].advance(s === 0 ? growth : draws, interest, paidIn);
          if (own[s].wealth < 0) debts[s][path] = 1;
        }
      }
    });
    recordWealth(periods.length);
    record(periods.length, m, (own) => own[0].invested);
    accounts.forEach((own, path) =>
      own.forEach((account, s) => {
        outcomes[s][path] = account.wealth;
        traded[s][path] = account.traded;
        costs[s][path] = account.costs;
      }),
    );
  };
}
