import { ConelqError, count, fieldError, isMap, requireNumber, unexpected, requireKnownOptions } from '@conelq/model';
import type { Matrix } from '@conelq/numerics';
import type { History } from '../history.ts';
import { option } from '../reading/option-name.ts';
import {
  describeDuplicates,
  warnOfCash,
  warnOfNoise,
  warnOfShortHistory,
  warnOfShrinkage,
  warnOfViews,
} from './diagnosis.ts';
import { chooseEstimator, type EstimateOptions, type Sample } from './estimators.ts';
import { sampleMoments, type Moments } from './moments.ts';
import { planMarket, type PlanMarket } from './plan-market.ts';
import { checkPrior, posteriorOf, type Posterior, type PriorOptions } from './prior.ts';
import { shrunkCorrelation } from './shrinkage.ts';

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
  /** The covariance of the drift's error, if the estimator gives one, as `prior` does. */
  readonly driftError?: number[][];
  /** Σ = σσ', the covariance of log returns a year. */
  readonly covariance: number[][];
  /** The Ledoit-Wolf weight on the multiple of the identity, or on uncorrelated returns; 0 for the sample covariance. */
  readonly shrinkage: number;
  /** The Bayes-Stein weight on the common drift; 0 for the other estimators. */
  readonly driftShrinkage: number;
  /** The views that `drift` includes, if there are any. */
  readonly expect?: Readonly<Record<string, number>>;
  /** The inflation that was taken off `drift`, if any. */
  readonly inflation?: number;
  /** The column that the returns were in excess of, if any. `drift` then includes the rate in its place. */
  readonly cash?: string;
  /** The names of the estimators used. It is not enumerable, so JSON and copies leave it out. */
  readonly estimators?: Readonly<Record<'drift' | 'covariance', string>>;
  /** What a plan takes from the history at its own rate. It is not enumerable, so a plan on a copy may lack an outlook. */
  forPlan?(rate: number): PlanMarket;
  /** Present when the covariance is singular, and so unfit for a plan: the cause and the remedy. */
  readonly singularity?: string;
  /** Reasons to doubt the estimates. Those about the files are in the history's own `warnings`. */
  readonly warnings: string[];
}

export const ESTIMATE_KEYS = ['covariance', 'drift', 'estimator', 'prior', 'expect'] as const;

function sampleOf(history: History, rate: number, prior: PriorOptions): Sample & { readonly variance: number[] } {
  const moments = checkedMoments(history);
  const { assets, returns, periodsPerYear } = history;
  const years = moments.observations / periodsPerYear;
  const variance = moments.scatter.map((row, i) => (periodsPerYear * row[i]) / (moments.observations - 1));
  const addedBack = history.cash === undefined ? 0 : rate;
  const posteriors = new Map<Matrix, Posterior>();
  let correlation: ReturnType<Sample['correlation']> | undefined;
  return {
    ...{ assets, returns, periodsPerYear, rate, moments, years, variance, addedBack },
    drift: moments.mean.map((mean, i) => periodsPerYear * mean + variance[i] / 2 + addedBack),
    correlation: () => (correlation ??= shrunkCorrelation(returns, moments, periodsPerYear)),
    posterior(covariance) {
      const posterior = posteriors.get(covariance) ?? posteriorOf(covariance, variance, years, prior);
      posteriors.set(covariance, posterior);
      return posterior;
    },
  };
}

/** Estimates drift and covariance from every return of `history`; `sliceHistory` selects a window of it. */
export function estimate(history: History, options: EstimateOptions = {}): Estimate {
  requireKnownOptions(options, [...ESTIMATE_KEYS, 'rate', 'inflation']);
  const estimator = chooseEstimator(options);
  const rate = requireNumber('rate', options.rate ?? 0);
  const inflation = requireNumber(
    'inflation',
    options.inflation ?? 0,
    'between -100% and 100% (2.5% is 0.025)',
    (i) => Math.abs(i) < 1,
  );
  for (const [asset, view] of Object.entries(checkedViews(options.expect))) {
    requireNumber(
      `expect.${asset}`,
      view,
      'between -100% and 100% a year (7% is 0.07)',
      (drift) => Math.abs(drift) < 1,
    );
  }
  const sample = sampleOf(history, rate, checkPrior(options.prior));
  const { assets, periodsPerYear, moments, years, variance } = sample;
  const N = moments.observations;

  const found = estimator.estimate(sample);
  const { covariance, driftError, shrinkage, driftShrinkage, L, singularity, posterior } = found;
  const forPlan = planMarket(sample, found, { inExcess: history.cash !== undefined, views: options.expect });
  const drift = options.expect === undefined ? found.drift : forPlan(rate).drift;
  const excess = sample.drift.map((drift) => drift - rate);
  const warnings = singularity
    ? [singularity]
    : [
        warnOfDuplicates(assets, moments),
        warnOfCash(assets, moments, variance),
        shrinkage > 0 ? warnOfShrinkage(assets, variance, covariance) : undefined,
        posterior ? warnOfShortHistory(years) : warnOfNoise(excess, L, N, years, estimator.names.drift !== 'sample'),
      ];

  const market = {
    assets: [...assets],
    observations: N,
    periodsPerYear,
    from: history.hasPrices ? history.startDates[0] : history.dates[0],
    to: history.dates[N - 1],
    drift: drift.map((nominal) => nominal - inflation),
    driftStandardErrors: variance.map((entry) => Math.sqrt(entry / years)),
    ...(driftError && { driftError: driftError.map((row) => [...row]) }),
    covariance: covariance.map((row) => [...row]),
    shrinkage,
    driftShrinkage,
    ...(options.expect && { expect: { ...options.expect } }),
    ...(inflation !== 0 && { inflation }),
    ...(history.cash !== undefined && { cash: history.cash }),
    ...(singularity && { singularity }),
    warnings: [warnOfViews(options.expect), ...warnings].filter((warning) => warning !== undefined),
  };
  const asEdited = (planRate: number): PlanMarket => {
    const planned = forPlan(planRate);
    if (market.drift.every((mu, i) => mu === drift[i] - inflation)) return planned;
    // The caller has written drifts of their own into the result. The plan is built on them, and its outlook is not.
    const { outlook = { drift: planned.drift, covariance } } = planned;
    return { ...planned, outlook, drift: market.drift.map((mu) => mu + inflation) };
  };
  return Object.defineProperties(market, { estimators: { value: estimator.names }, forPlan: { value: asEdited } });
}

function checkedViews(views: unknown = {}): object {
  if (isMap(views)) return views;
  throw unexpected('expect', "a map from an asset's name to its yearly drift", views);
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
