import type { Vector } from '@conelq/model';
import type { Plan } from '../plan/types.ts';
import type { Account } from './account.ts';

/** What a strategy does with its account at time `t`, which is `date` periods from the start. */
export type Trader = (account: Account, t: number, date: number) => void;

/** An uncapped policy on one date: hold `|wealth - safeWealth|` times the gain for that side of the safe wealth. */
export interface Gains {
  readonly safeWealth: number;
  readonly below: Vector;
  readonly above: Vector;
}

/** Holds what the policy says for the wealth that there really is. */
export function following(control: Plan['control']): Trader {
  return (account, t) => account.trade(control(t, account.wealth));
}

/** The same for an uncapped policy whose gains were listed by date. */
export function followingGains(gains: readonly Gains[]): Trader {
  return (account, _, date) => {
    const { safeWealth, below, above } = gains[date];
    const z = account.wealth - safeWealth;
    account.trade(z > 0 ? above : below, Math.abs(z));
  };
}

/** Restores fixed shares of wealth, and holds nothing while there is no wealth to share. */
export function keepingMix(weights: Vector): Trader {
  return (account) => account.trade(weights, Math.max(account.wealth, 0));
}

/** Buys on the first date, and never trades again. */
export function holding(weights: Vector): Trader {
  return (account, t) => {
    if (t === 0) account.trade(weights, account.wealth);
  };
}
