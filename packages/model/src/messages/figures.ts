import { short } from './messages.ts';

// Intl takes longer to load than the command takes to solve a problem, so these do without it.

/** Past these sizes, and below them, an amount is shown with an exponent. */
const PLAIN_AMOUNTS = { least: 1e-3, most: 1e15 };
const LEAST_PERCENT = 0.01;
const THOUSANDS = /\B(?=(\d{3})+$)/g;

const decimalsFor = (size: number): number => (size >= 10_000 ? 0 : Math.max(2, 4 - Math.floor(Math.log10(size))));

/** `1,234,567.50`. */
export function grouped(value: number, decimals = 0): string {
  const [whole, fraction] = Math.abs(value).toFixed(decimals).split('.');
  const digits = whole.replace(THOUSANDS, ',') + (fraction ? `.${fraction}` : '');
  return value < 0 && /[1-9]/.test(digits) ? `-${digits}` : digits;
}

/** An amount of money, with the decimals that suit amounts the size of `scale`, so that a column lines up. */
export function money(amount: number, scale = amount): string {
  const size = Math.abs(scale) || 1;
  if (size < PLAIN_AMOUNTS.least || Math.abs(amount) >= PLAIN_AMOUNTS.most) return short(amount, 5);
  return grouped(amount, decimalsFor(size));
}

/** A bound on money, rounded down so that a user who types it back stays within the bound. */
export function moneyBelow(bound: number): string {
  const unit = 10 ** -decimalsFor(Math.abs(bound) || 1);
  return money(Math.floor(bound / unit) * unit, bound);
}

/** An amount that the user gave, with all its digits. */
export function exactMoney(amount: number): string {
  return short(amount, 15).replace(/^-?\d+/, (whole) => whole.replace(THOUSANDS, ','));
}

/** A share as a percentage. */
export function percent(share: number, decimals = 1): string {
  return `${grouped(100 * share, decimals)}%`;
}

/** A probability as a percentage, which rounding never turns into an impossibility or a certainty. */
export function chance(probability: number): string {
  if (probability === 0 || probability === 1) return percent(probability, 0);
  if (100 * probability < LEAST_PERCENT) return `<${LEAST_PERCENT}%`;
  if (100 * probability > 100 - LEAST_PERCENT) return `>${100 - LEAST_PERCENT}%`;
  return percent(probability, probability < 0.01 || probability > 0.99 ? 2 : 1);
}
