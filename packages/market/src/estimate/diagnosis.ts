import { count, listNames, percent, short } from '@conelq/model';
import { type Cholesky, dot, type Matrix } from '@conelq/numerics';
import { option } from '../reading/option-name.ts';
import { isConstant, type Moments } from './moments.ts';
import { CASH_VOLATILITY } from './prior.ts';

/** Shrinkage earns a warning when it multiplies a volatility by more than this. */
const RAISED_VOLATILITY = 1.5;
/** A view of a larger yearly drift than this earns a warning. */
const BOLD_VIEW = 0.25;
/** Rounded copies of one series are more correlated than this, and two funds on one index are less. */
const DUPLICATE_CORRELATION = 0.99999;
/** An asset takes part in a dependence when it supplies this share of the dependent asset's deviation. */
const LEAST_CONTRIBUTION = 1e-4;
/** The share of the best squared Sharpe ratio that noise must explain to earn a warning. */
const NOISE_SHARE = 0.5;

/** The assets whose returns never vary. */
export function constantAssets(assets: readonly string[], moments: Moments): string[] {
  return assets.filter((_, i) => isConstant(moments, i));
}

/** A warning that names the assets whose yearly `variance` is that of a deposit. Constant ones have their own. */
export function warnOfCash(
  assets: readonly string[],
  moments: Moments,
  variance: readonly number[],
): string | undefined {
  const constant = constantAssets(assets, moments);
  const names = assets.filter((name, i) => variance[i] < CASH_VOLATILITY ** 2 && !constant.includes(name));
  if (names.length === 0) return undefined;
  return (
    `${listNames(names)}: volatility is under ${100 * CASH_VOLATILITY}% a year, as for cash. Shrinkage overstates such ` +
    `a risk, and without it the asset looks like a free gain. Leave it out with ${option('assets')}, and give its ` +
    'yield as the risk-free rate.'
  );
}

/** A warning that names the assets whose yearly `variance` shrinkage has raised far. Those like cash have their own. */
export function warnOfShrinkage(
  assets: readonly string[],
  variance: readonly number[],
  shrunk: Matrix,
): string | undefined {
  const raised = [...assets.keys()].filter(
    (i) => variance[i] >= CASH_VOLATILITY ** 2 && shrunk[i][i] > RAISED_VOLATILITY ** 2 * variance[i],
  );
  if (raised.length === 0) return undefined;
  const changes = raised.map(
    (i) => `${assets[i]} from ${percent(Math.sqrt(variance[i]))} to ${percent(Math.sqrt(shrunk[i][i]))}`,
  );
  return (
    `Ledoit-Wolf shrinkage raises the volatility of ${listNames(changes)}, because other assets are far wilder. To let ` +
    `each asset keep its own, choose correlation in ${option('covariance')}.`
  );
}

/** A warning that names the views that no asset can be expected to earn for long. */
export function warnOfViews(views: Readonly<Record<string, number>> = {}): string | undefined {
  const bold = Object.entries(views).filter(([, drift]) => Math.abs(drift) > BOLD_VIEW);
  if (bold.length === 0) return undefined;
  const named = listNames(bold.map(([asset, drift]) => `${asset} at ${short(100 * drift)}%`));
  return `You expect ${named} a year, and the outlook believes you. Check the percent sign in ${option('expect')}.`;
}

/** A sentence naming each asset that repeats an earlier one, if any does. */
export function describeDuplicates(assets: readonly string[], { scatter }: Moments): string | undefined {
  const pairs = scatter.flatMap((row, i) => {
    const twin = row.findIndex(
      (entry, j) => j < i && entry > DUPLICATE_CORRELATION * Math.sqrt(row[i] * scatter[j][j]),
    );
    return twin < 0 ? [] : [`${assets[i]} duplicates ${assets[twin]}`];
  });
  return pairs.length > 0 ? listNames(pairs) : undefined;
}

/** Why `covariance` is singular, given its factor `L`, and what to do about it. */
export function explainSingularity(
  assets: readonly string[],
  moments: Moments,
  covariance: Matrix,
  L: Cholesky,
): string {
  const shrink = `set ${option('covariance')} to ledoit-wolf`;
  const opening = 'The covariance is singular:';
  if (moments.observations <= assets.length) {
    const remedy = moments.observations > 2 ? `, or ${shrink}` : '';
    return (
      `${opening} there are ${count(assets.length, 'asset')} but only ${count(moments.observations, 'return')}, and it ` +
      `takes more dates than assets. Use a longer history or fewer assets${remedy}.`
    );
  }
  const constant = constantAssets(assets, moments);
  if (constant.length > 0) {
    return `${opening} the returns of ${listNames(constant)} never vary. Choose other assets with ${option('assets')}.`;
  }
  const cause = describeDuplicates(assets, moments) ?? describeCombination(assets, covariance, L);
  return `${opening} ${cause}. Leave one out with ${option('assets')}, or ${shrink}.`;
}

/** Names the first asset that the earlier ones span, and those that do. */
export function describeCombination(assets: readonly string[], covariance: Matrix, L: Cholesky): string {
  const first = L.leadingRank();
  const weights = L.regression(first);
  const share = (i: number): number => Math.abs(weights[i]) * Math.sqrt(covariance[i][i] / covariance[first][first]);
  const parts = assets.filter((_, i) => i < first && share(i) > LEAST_CONTRIBUTION);
  if (parts.length === 0) return `${assets[first]} has no variance`;
  return `the returns of ${assets[first]} are a combination of those of ${listNames(parts)}`;
}

/**
 * A warning if the sample's best Sharpe ratio θ is mostly noise. With N returns of n assets,
 * θ²(N - n - 2)/N - n/years is unbiased for the true θ² (Kan and Zhou, 2007); the rest of θ² is noise.
 */
export function warnOfNoise(
  excess: readonly number[],
  L: Cholesky,
  N: number,
  years: number,
  shrunk: boolean,
): string | undefined {
  const n = excess.length;
  const whitened = L.whiten(excess);
  const squared = dot(whitened, whitened);
  const real = Math.max(0, (squared * (N - n - 2)) / N - n / years);
  if (real > (1 - NOISE_SHARE) * squared) return undefined;
  const corrected = real > 0 ? `about ${short(Math.sqrt(real), 2)}` : 'no different from zero';
  const shrink = shrunk ? '' : `, or shrink the drifts with prior or bayes-stein in ${option('drift')}`;
  return (
    `The best Sharpe ratio in this sample, ${short(Math.sqrt(squared), 3)}, is mostly estimation noise: allowing for ` +
    `${count(n, 'asset')} and only ${count(Number(short(years, 3)), 'year')} of data, it is ${corrected}. A plan built on ` +
    `these estimates will promise less risk than it has. Use a longer history, fewer assets or tighter ` +
    `constraints${shrink}.`
  );
}

/** A history shorter than this many years has usually seen just one kind of market. */
const SHORT_HISTORY = 2;

/** The prior allows for error in the drifts, but takes the volatilities as known. */
export function warnOfShortHistory(years: number): string | undefined {
  if (years >= SHORT_HISTORY) return undefined;
  return (
    `With only ${count(Number(short(years, 2)), 'year')} of data the drifts are mostly the prior's, and the ` +
    'volatilities are those of one short spell, which the odds take as known. Use a longer history.'
  );
}
