import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { built } from './built.ts';
import { factorMarket, type Market } from './problems.ts';

const REAL = {
  50: { label: 'industries', name: '48_Industry_Portfolios.CSV' },
  500: { label: 'stocks', name: 'sp500_503_prices.csv' },
};

/** The factor market of a size, and the real one of about that size if the folder `CONELQ_DATA` has it. */
export async function marketsOfAbout(size: keyof typeof REAL): Promise<Map<string, Market>> {
  const markets = new Map([[`${size} assets`, factorMarket(size)]]);
  const { label, name } = REAL[size];
  const path = process.env.CONELQ_DATA && join(process.env.CONELQ_DATA, 'market', name);
  if (!path || !existsSync(path)) return markets;
  const { estimate, readHistory } = await built('market');
  const market = estimate(await readHistory([{ name, bytes: readFileSync(path) }]));
  return markets.set(`${market.assets.length} ${label}`, market);
}
