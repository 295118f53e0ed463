import { estimate, readHistory } from '@conelq/market';
import type { Estimate, EstimateOptions, PriceFile, ReadOptions } from '@conelq/market';
import { ConelqError } from '@conelq/model';

/** The market that price files give, with how they were understood and every doubt about them or the estimates. */
export async function marketFromHistory(
  files: readonly PriceFile[],
  { covariance, drift, estimator, ...reading }: ReadOptions & Omit<EstimateOptions, 'rate'>,
  rate?: number,
): Promise<Estimate & { readonly summary: string }> {
  const history = await readHistory(files, reading);
  const market = estimate(history, { covariance, drift, estimator, rate });
  if (market.singularity) throw new ConelqError('NOT_DEFINITE', market.singularity);
  return { ...market, summary: history.summary, warnings: [...history.warnings, ...market.warnings] };
}
