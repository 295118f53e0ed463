import type { Matched, Stake } from './account.ts';
import type { Trades } from './types.ts';

/** Amounts under this share of all the money involved are rounding. */
const ROUNDING = 1e-12;

/** The most that can be sold, as a negative amount: no more than is held, unless the plan sells short. */
function leastTrade({ value, price }: Stake, wanted: number, noise: number): number {
  if (wanted < -noise) return -Infinity;
  return price === undefined ? -value : Math.ceil((-value - noise) / price) * price;
}

/**
 * The money to spend on each asset, in whole shares where there is a price, and no more than `budget` in all. Each
 * trade is rounded down, and then up to the nearer share for as long as the budget lasts, the nearest first.
 */
function amountsWithin(stakes: readonly Stake[], wanted: readonly number[], budget: number, noise: number): number[] {
  const gaps = stakes.map(({ value }, i) => (Math.abs(wanted[i] - value) > noise ? wanted[i] - value : 0));
  const least = stakes.map((stake, i) => leastTrade(stake, wanted[i], noise));
  const amounts = stakes.map(({ price }, i) =>
    price === undefined ? gaps[i] : Math.max(least[i], Math.floor((gaps[i] + noise) / price) * price),
  );
  let spare = amounts.reduce((left, amount) => left - amount, budget);
  const change = (i: number, amount: number): void => {
    amounts[i] += amount;
    spare -= amount;
  };
  // A fraction of a share cannot be sold, so the largest purchases make up for the money that stays in it.
  for (const i of [...stakes.keys()].sort((a, b) => amounts[b] - amounts[a])) {
    const { price } = stakes[i];
    if (spare < -noise) change(i, Math.max(least[i] - amounts[i], price ? Math.floor(spare / price) * price : spare));
  }
  const shortBy = stakes.map(({ price }, i) => (price ? (gaps[i] - amounts[i]) / price : 0));
  for (const i of [...stakes.keys()].sort((a, b) => shortBy[b] - shortBy[a])) {
    const { price = 0 } = stakes[i];
    if (shortBy[i] > 1 / 2 && price <= spare + noise) change(i, price);
  }
  return amounts;
}

/** The trades from an account to the `wanted` money in each of `assets`. They borrow no more than that does. */
export function tradesTowards(assets: readonly string[], wanted: readonly number[], account: Matched): Trades {
  const { stakes, wealth, cashHeld, unknown, missing, warnings } = account;
  const noise = ROUNDING * stakes.reduce((sum, { value }, i) => sum + Math.abs(value) + Math.abs(wanted[i]), 0);
  const tidy = (amount: number): number => (Math.abs(amount) > noise ? amount : 0);
  const leastCash = Math.min(0, tidy(wanted.reduce((left, amount) => left - amount, wealth)));
  const amounts = amountsWithin(stakes, wanted, cashHeld - leastCash, noise / stakes.length / 2);
  const trades = stakes.flatMap(({ value: held, price }, i) => {
    if (held === 0 && wanted[i] === 0) return [];
    // Adding zero turns -0 into 0.
    const inShares = price !== undefined && { shares: Math.round(amounts[i] / price) + 0, price };
    const amount = inShares ? inShares.shares * inShares.price : amounts[i];
    return { asset: assets[i], held, amount, ...inShares, after: tidy(held + amount) };
  });
  const cashLeft = tidy(trades.reduce((left, { amount }) => left - amount, cashHeld));
  const stuck = `Whole shares cannot be sold for enough to bring the cash up to the plan's. Sell the fractions too.`;
  return {
    trades,
    cashHeld,
    cashLeft,
    unknown,
    missing,
    warnings: cashLeft < leastCash - noise ? [...warnings, stuck] : warnings,
  };
}
