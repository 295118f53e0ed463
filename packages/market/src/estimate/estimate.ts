import { ConelqError, count, fieldError, requireNumber, unexpected, requireKnownOptions } from '@conelq/model';
import type { History } from '../history.ts';
import { option } from '../reading/option-name.ts';
import { describeDuplicates, warnOfCash, warnOfNoise } from './diagnosis.ts';
import { chooseEstimator, type EstimateOptions } from './estimators.ts';
import { sampleMoments, type Moments } from './moments.ts';

/** A market estimated from history, with the year as its time unit. */
export interface Estimate {
  /** The assets' names. */
  readonly assets: string[];
  /** The number of returns used. */
  readonly observations: number;
  /** Returns in a year. */
  readonly periodsPerYear: number;
  /** The first date used, as YYYY-MM-DD. */
  readonly from: string;
  /** The last date used. */
  readonly to: string;
  /** μ in dS = μS dt + S σ dW: the mean log return a year plus half its sample variance, shrunk if asked. */
  readonly drift: number[];
  /** The standard error of each sample drift: its volatility over the square root of the years of data. */
  readonly driftStandardErrors: number[];
  /** The covariance of the drift's error, if the estimator gives one. A plan takes its drifts as known regardless. */
  readonly driftError?: number[][];
  /** Σ = σσ', the covariance of log returns a year. */
  readonly covariance: number[][];
  /** The Ledoit-Wolf weight on the multiple of the identity; 0 for the sample covariance. */
  readonly shrinkage: number;
  /** The Bayes-Stein weight on the common drift; 0 for the sample drift. */
  readonly driftShrinkage: number;
  /** The names of the estimators used. It is not enumerable, so JSON and copies leave it out. */
  readonly estimators?: Readonly<Record<'drift' | 'covariance', string>>;
  /** Present when the covariance is singular, and so unfit for a plan: the cause and the remedy. */
  readonly singularity?: string;
  /** Reasons to doubt the estimates. Those about the files are in the history's own `warnings`. */
  readonly warnings: string[];
}

/** Estimates drift and covariance from every return of `history`; `sliceHistory` selects a window of it. */
export function estimate(history: History, options: EstimateOptions = {}): Estimate {
  requireKnownOptions(options, ['covariance', 'drift', 'estimator', 'rate']);
  const estimator = chooseEstimator(options);
  const rate = requireNumber('rate', options.rate ?? 0);
  const moments = checkedMoments(history);

  const { assets, periodsPerYear: f } = history;
  const N = moments.observations;
  const years = N / f;
  const variance = moments.scatter.map((row, i) => (f * row[i]) / (N - 1));
  const sampleDrift = moments.mean.map((mean, i) => f * mean + variance[i] / 2);
  const sample = { assets, returns: history.returns, periodsPerYear: f, rate, moments, years, drift: sampleDrift };
  const { drift, covariance, driftError, shrinkage, driftShrinkage, L, singularity } = estimator.estimate(sample);
  const excess = sampleDrift.map((drift) => drift - rate);
  const warnings = singularity
    ? [singularity]
    : [
        warnOfDuplicates(assets, moments),
        warnOfCash(assets, moments, variance),
        warnOfNoise(excess, L, N, years, estimator.names.drift !== 'sample'),
      ];

  const market = {
    assets: [...assets],
    observations: N,
    periodsPerYear: f,
    from: history.hasPrices ? history.startDates[0] : history.dates[0],
    to: history.dates[N - 1],
    drift: [...drift],
    driftStandardErrors: variance.map((entry) => Math.sqrt(entry / years)),
    ...(driftError && { driftError: driftError.map((row) => [...row]) }),
    covariance: covariance.map((row) => [...row]),
    shrinkage,
    driftShrinkage,
    ...(singularity && { singularity }),
    warnings: warnings.filter((warning) => warning !== undefined),
  };
  return Object.defineProperty(market, 'estimators', { value: estimator.names });
}

function warnOfDuplicates(assets: readonly string[], moments: Moments): string | undefined {
  // Any two series are perfectly correlated over two returns.
  const duplicates = moments.observations > 2 && describeDuplicates(assets, moments);
  return duplicates ? `${duplicates}. Leave the copy out with ${option('assets')}.` : undefined;
}

/** The moments of a history that may have been put together by the caller. */
function checkedMoments(history: History): Moments {
  const lists = [history?.assets, history?.returns, history?.dates, history?.startDates];
  if (!lists.every(Array.isArray) || history.assets.length === 0) {
    throw unexpected('history', 'a History, such as the awaited result of readHistory', history);
  }
  const { assets, returns, dates, startDates } = history;
  requireNumber('history.periodsPerYear', history.periodsPerYear, 'a positive number', (periods) => periods > 0);
  if (returns.length < 2) {
    const found = count(returns.length, 'return');
    throw new ConelqError('INSUFFICIENT_DATA', `A variance takes at least 2 returns, and the history has ${found}.`);
  }
  const dated = dates.length === returns.length && startDates.length === returns.length;
  if (!dated || returns.some((row) => row?.length !== assets.length)) {
    throw fieldError('WRONG_SHAPE', 'history.returns', 'must have a row for each date and a column for each asset.');
  }
  const moments = sampleMoments(returns);
  if (!Number.isFinite(moments.fourth)) throw fieldError('INVALID_VALUE', 'history.returns', 'must be finite numbers.');
  return moments;
}
