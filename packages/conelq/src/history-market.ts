import { estimate, readHistory } from '@conelq/market';
import type { Estimate, EstimateOptions, History, PriceFile, ReadOptions } from '@conelq/market';
import { ConelqError, type LoadedMarket } from '@conelq/model';

/** The market that price files give, with how they were understood and every doubt about them or the estimates. */
export async function marketFromHistory(
  files: readonly PriceFile[],
  { covariance, drift, estimator, prior, ...reading }: ReadOptions & EstimateOptions,
  rate?: number,
): Promise<LoadedMarket & Omit<Estimate, keyof LoadedMarket> & Pick<History, 'summary'>> {
  const history = await readHistory(files, reading);
  const market = estimate(history, { covariance, drift, estimator, prior, rate });
  if (market.singularity) throw new ConelqError('NOT_DEFINITE', market.singularity);
  const warnings = [...history.warnings, ...market.warnings];
  return { ...market, ...market.forPlan?.(rate ?? 0), summary: history.summary, warnings };
}
