import { readHistory, type EstimateOptions, type PriceFile, type ReadOptions } from '@conelq/market';
import type { Estimate } from '@conelq/market';
import { planningEstimate } from './backtest.ts';

/** The market that price files give, with how they were understood and every doubt about them or the estimates. */
export async function marketFromHistory(
  files: readonly PriceFile[],
  { covariance, drift, ...reading }: ReadOptions & Omit<EstimateOptions, 'rate'>,
  rate?: number,
): Promise<Estimate & { readonly summary: string }> {
  const history = await readHistory(files, reading);
  const market = planningEstimate(history, { covariance, drift, rate });
  return { ...market, summary: history.summary, warnings: [...history.warnings, ...market.warnings] };
}
