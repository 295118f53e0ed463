import type { Estimate, EstimateOptions } from '@conelq/market';
import { count, grouped, percent, short } from '@conelq/model';
import type { Cell } from '../files/csv.ts';
import { table } from '../terminal/table.ts';

/** Past these numbers of assets, the terminal gets no correlations, and no further rows. */
const MOST_CORRELATED = 8;
const MOST_LISTED = 50;

const volatilities = ({ covariance }: Estimate): number[] => covariance.map((row, i) => Math.sqrt(row[i]));

function methods(market: Estimate, { covariance, drift }: EstimateOptions): string[] {
  const pooled = `Bayes-Stein, shrunk by ${percent(market.driftShrinkage)}; the standard errors are the sample drifts'`;
  const shrunk = `Ledoit-Wolf, shrunk by ${percent(market.shrinkage)} towards equal variances and no correlation`;
  return [
    `Drift: ${drift === 'bayes-stein' ? pooled : 'the mean log return plus half its variance'}.`,
    `Covariance: ${covariance === 'sample' ? "the sample's own" : shrunk}.`,
  ];
}

export function estimateSummary(market: Estimate, options: EstimateOptions): string[] {
  const { assets, observations, periodsPerYear, drift, driftStandardErrors, covariance } = market;
  const volatility = volatilities(market);
  const compared = assets.length > 1 && assets.length <= MOST_CORRELATED;
  const correlations = (i: number): string[] =>
    covariance[i].map((entry, j) => (entry === 0 ? '0.00' : grouped(entry / (volatility[i] * volatility[j]), 2)));
  const rows = assets
    .slice(0, MOST_LISTED)
    .map((name, i) => [name, ...[drift, driftStandardErrors, volatility].map((figures) => percent(figures[i], 2))]);
  const hidden = assets.length - rows.length;
  return [
    `Yearly rates from ${count(observations, 'return')} (${count(Number(short(observations / periodsPerYear, 3)), 'year')}).`,
    '',
    ...table([['asset', 'drift', 'standard error', 'volatility'], ...rows]),
    ...(hidden > 0 ? [`  and ${hidden} more`] : []),
    '',
    ...(compared
      ? [...table([['correlation', ...assets], ...assets.map((name, i) => [name, ...correlations(i)])]), '']
      : []),
    ...methods(market, options),
    ...(assets.length > MOST_CORRELATED ? ['--csv and --json give every asset, and the whole covariance.'] : []),
  ];
}

/** A row for each asset, which ends in its row of the covariance. */
export function estimateRows(market: Estimate): Cell[][] {
  const { assets, drift, driftStandardErrors, covariance } = market;
  const volatility = volatilities(market);
  return [
    ['asset', 'drift', 'driftStandardError', 'volatility', ...assets],
    ...assets.map((name, i) => [name, drift[i], driftStandardErrors[i], volatility[i], ...covariance[i]]),
  ];
}
