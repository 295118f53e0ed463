import type { Estimate } from '@conelq/market';
import { count, grouped, listNames, percent } from '@conelq/model';
import type { Document, Sentence } from '../document/document.ts';
import { exactPercent, inYears } from '../document/words.ts';

/** Past this many assets there is no table of correlations. */
const MOST_CORRELATED = 8;
const MOST_ROWS = 50;

function methods({ estimators, shrinkage, driftShrinkage }: Estimate): string[] {
  if (!estimators) return [];
  const drifts: Partial<Record<string, string>> = {
    sample: 'the mean log return plus half its variance',
    'bayes-stein': `Bayes-Stein, shrunk by ${percent(driftShrinkage)}; the standard errors are the sample drifts'`,
    prior: "the sample's, weighed against what Sharpe ratios usually are, by constants that are judgement",
  };
  const covariances: Partial<Record<string, string>> = {
    sample: "the sample's own",
    'ledoit-wolf': `Ledoit-Wolf, shrunk by ${percent(shrinkage)} towards equal variances and no correlation`,
    correlation: `the sample's variances, with the correlations shrunk by ${percent(shrinkage)} towards none`,
  };
  const { drift, covariance } = estimators;
  return [`Drift: ${drifts[drift] ?? drift}.`, `Covariance: ${covariances[covariance] ?? covariance}.`];
}

function adjustments({ cash, expect, inflation }: Estimate): Sentence[] {
  const views = Object.entries(expect ?? {}).map(([asset, drift]) => `${asset} at ${exactPercent(drift)}`);
  return [
    cash !== undefined && `Each drift is the return in excess of ${cash}, plus the rate (--rate).`,
    views.length > 0 && `Your views fix ${listNames(views)}, and the other drifts move with them.`,
    inflation !== undefined && `Inflation of ${exactPercent(inflation)} is taken off every drift.`,
  ];
}

export function describeEstimate(market: Estimate): Document {
  const { assets, observations, periodsPerYear, drift, driftError, covariance, warnings } = market;
  const driftStandardErrors = driftError?.map((row, i) => Math.sqrt(row[i])) ?? market.driftStandardErrors;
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
    caveats: [
      ...methods(market),
      ...adjustments(market),
      many && '--csv and --json give every asset, and the whole covariance.',
    ],
    data: () => [
      ['asset', 'drift', 'driftStandardError', 'volatility', ...assets],
      ...assets.map((name, i) => [name, ...figures(i), ...covariance[i]]),
    ],
  };
}
