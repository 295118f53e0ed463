import { existsSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { built } from './built.ts';
import type { Market } from './problems.ts';

export const PRICE_FILES = {
  industries: 'market/48_Industry_Portfolios.CSV',
  stocks: 'market/sp500_503_prices.csv',
};

/** The path of a file in the folder `CONELQ_DATA`, if it is there. */
export function dataFile(name: string): string | undefined {
  const path = process.env.CONELQ_DATA && join(process.env.CONELQ_DATA, name);
  return path && existsSync(path) ? path : undefined;
}

export async function realMarket(name: keyof typeof PRICE_FILES): Promise<Market | undefined> {
  const path = dataFile(PRICE_FILES[name]);
  if (!path) return undefined;
  const { estimate, readHistory } = await built('market');
  return estimate(await readHistory([{ name: basename(path), bytes: readFileSync(path) }]));
}
