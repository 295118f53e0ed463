import { ConelqError, count, isMap, listNames, money, requireNumber, unexpected } from '@conelq/model';
import type { Position, Trades } from './types.ts';

/** The money in one asset, and the price of a share if it is traded in shares. */
export interface Stake {
  readonly value: number;
  readonly price?: number;
}

/** Some positions, sorted into a plan's assets and its cash. */
export interface Matched extends Pick<Trades, 'cashHeld' | 'unknown' | 'missing' | 'warnings'> {
  readonly stakes: readonly Stake[];
  readonly wealth: number;
}

/** Two rows of one asset may differ in price by this share, as quotes at different moments do. */
const SAME_PRICE = 0.01;
const CASH = /^cash( \(risk-free\))?$/;

const folded = (name: string): string =>
  name
    .normalize('NFKC')
    .replace(/[\s\p{Cc}\p{Cf}]+/gu, ' ')
    .trim()
    .toLowerCase();
const total = (stakes: readonly Stake[]): number => stakes.reduce((sum, { value }) => sum + value, 0);

function stakeOf(position: Position, field: string): Stake {
  if (!isMap(position) || typeof position.asset !== 'string') throw unexpected(field, 'a map with an asset', position);
  const { value, shares, price } = position as Position;
  if (shares === undefined) return { value: requireNumber(`${field}.value`, value) };
  const each = requireNumber(`${field}.price`, price, 'a price above zero', (given) => given > 0);
  return { value: requireNumber(`${field}.shares`, shares) * each, price: each };
}

/** Several rows of one asset, such as lots or accounts, as one. */
function merged(asset: string, rows: readonly Stake[]): Stake {
  const prices = rows.flatMap(({ price }) => price ?? []);
  const price = prices.length > 0 ? prices.reduce((most, each) => Math.max(most, each)) : undefined;
  if (price === undefined || prices.every((each) => each >= (1 - SAME_PRICE) * price))
    return { value: total(rows), price };
  const message = `The holdings give ${asset} several prices (${listNames(prices.map(String))}). Give today's price in each row.`;
  throw new ConelqError('AMBIGUOUS_DATA', message, { field: 'holdings' });
}

/** Finds each position among `assets`, by its exact name or else in any case. */
export function matchPositions(assets: readonly string[], positions: readonly Position[]): Matched {
  if (!Array.isArray(positions)) throw unexpected('holdings', 'a list of what is held', positions);
  const places = new Map([
    ...assets.map((name, i) => [folded(name), i] as const),
    ...assets.map((name, i) => [name, i] as const),
  ]);
  const rows = assets.map((): Stake[] => []);
  const [cash, others, unknown]: [Stake[], Stake[], string[]] = [[], [], []];
  for (const [k, position] of (positions as readonly Position[]).entries()) {
    const stake = stakeOf(position, `holdings[${k}]`);
    const { asset, aliases = [], isCash = CASH.test(folded(asset)) } = position;
    const place = [asset, ...aliases]
      .map((name) => places.get(name) ?? places.get(folded(name)))
      .find((i) => i !== undefined);
    if (place !== undefined) rows[place].push(stake);
    else if (isCash) cash.push(stake);
    else {
      others.push(stake);
      unknown.push(asset);
    }
  }
  const having = (accepts: (rows: number) => boolean): string[] => assets.filter((_, i) => accepts(rows[i].length));
  const [missing, repeated] = [having((n) => n === 0), having((n) => n > 1)];
  if (missing.length === assets.length && total(cash) === 0 && unknown.length > 0) {
    const message = `Nothing that is held (${listNames(unknown)}) is in the plan. Use the plan's names: ${listNames(assets)}, and Cash.`;
    throw new ConelqError('UNKNOWN_NAME', message, { field: 'holdings' });
  }
  const stakes = rows.map((own, i) => merged(assets[i], own));
  const cashName = places.has('cash') ? 'Cash (risk-free)' : 'Cash';
  const warnings = [
    unknown.length > 0 &&
      `Not in the plan: ${listNames(unknown)}. That ${money(total(others))} is left alone, and does not count as wealth. ` +
        `To count it, give it the name of one of the plan's assets, or sell it and add it to the cash.`,
    missing.length > 0 && `Missing from the holdings, and taken as not held: ${listNames(missing)}.`,
    repeated.length > 0 && `Listed more than once, and added up: ${listNames(repeated)}.`,
    cash.length > 1 && `${count(cash.length, 'row')} of cash were added up, to ${money(total(cash))}.`,
    cash.length === 0 &&
      `The holdings list no cash, so there is taken to be none. If you have some, add a row named ${cashName}.`,
  ].filter((warning) => warning !== false);
  const wealth = requireNumber('holdings', total(stakes) + total(cash), 'worth a finite amount');
  return { stakes, wealth, cashHeld: total(cash), unknown, missing, warnings };
}
