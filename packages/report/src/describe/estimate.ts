import type { Estimate } from '@conelq/market';
import { count, grouped, percent } from '@conelq/model';
import type { Document } from '../document/document.ts';
import { inYears } from '../document/words.ts';

/** Past this many assets there is no table of correlations. */
const MOST_CORRELATED = 8;
const MOST_ROWS = 50;

function methods({ estimators, shrinkage, driftShrinkage }: Estimate): string[] {
  if (!estimators) return [];
  const drifts: Partial<Record<string, string>> = {
    sample: 'the mean log return plus half its variance',
    'bayes-stein': `Bayes-Stein, shrunk by ${percent(driftShrinkage)}; the standard errors are the sample drifts'`,
  };
  const covariances: Partial<Record<string, string>> = {
    sample: "the sample's own",
    'ledoit-wolf': `Ledoit-Wolf, shrunk by ${percent(shrinkage)} towards equal variances and no correlation`,
  };
  const { drift, covariance } = estimators;
  return [`Drift: ${drifts[drift] ?? drift}.`, `Covariance: ${covariances[covariance] ?? covariance}.`];
}

export function describeEstimate(market: Estimate): Document {
  const { assets, observations, periodsPerYear, drift, driftStandardErrors, covariance, warnings } = market;
  const volatility = covariance.map((row, i) => Math.sqrt(row[i]));
  const figures = (i: number): number[] => [drift[i], driftStandardErrors[i], volatility[i]];
  const correlations = (name: string, i: number): string[] => [
    name,
    ...covariance[i].map((entry, j) => (entry === 0 ? '0.00' : grouped(entry / (volatility[i] * volatility[j]), 2))),
  ];
  const many = assets.length > MOST_CORRELATED;
  return {
    subject: 'Estimates',
    answer: `Yearly rates from ${count(observations, 'return')} (${inYears(observations / periodsPerYear)}).`,
    warnings,
    blocks: [
      {
        title: 'Each asset',
        header: ['Asset', 'Drift', 'Standard error', 'Volatility'],
        rows: assets.map((name, i) => [name, ...figures(i).map((figure) => percent(figure, 2))]),
        mostRows: MOST_ROWS,
      },
      {
        title: 'Correlations',
        header: ['', ...assets],
        rows: many || assets.length < 2 ? [] : assets.map(correlations),
      },
    ],
    caveats: [...methods(market), many && '--csv and --json give every asset, and the whole covariance.'],
    data: () => [
      ['asset', 'drift', 'driftStandardError', 'volatility', ...assets],
      ...assets.map((name, i) => [name, ...figures(i), ...covariance[i]]),
    ],
  };
}
