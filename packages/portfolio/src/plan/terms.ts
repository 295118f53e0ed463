import { buildProblem, ConelqError, count, fieldError, PROBLEM_VERSION, short, unexpected } from '@conelq/model';
import { requireKnownOptions, requireNumber } from '@conelq/model';
import type { Matrix, PortfolioFile, PortfolioProblem, Vector } from '@conelq/model';
import { findRoot } from '@conelq/numerics';
import { annuity } from './cash.ts';

/** What an investor wants and allows. The time unit is the year. */
export interface PlanTerms {
  /** Wealth at the start. */
  readonly wealth: number;
  /** The expected wealth to reach. */
  readonly target: number;
  /** The horizon. */
  readonly years: number;
  /** The risk-free rate, continuously compounded. The default is 0. */
  readonly rate?: number;
  /** Money paid in each year, as a steady flow. The default is 0. */
  readonly contribution?: number;
  /** The most that risky holdings may sum to, in times wealth. The default is 1, or `none` with `allowShort`. */
  readonly maxLeverage?: number | 'none';
  /** Whether holdings may be negative. The default is false. */
  readonly allowShort?: boolean;
  /** The largest share of the risky holdings that one asset may have. */
  readonly maxShare?: number;
  /** Inflation a year. It is taken off the rate and every drift, so that all money is today's. The default is 0. */
  readonly inflation?: number;
}

export const TERM_KEYS = [
  'wealth',
  'target',
  'years',
  'rate',
  'contribution',
  'maxLeverage',
  'allowShort',
  'maxShare',
  'inflation',
] as const;

/** A longer horizon than this is a slip, such as a calendar year. */
const MOST_YEARS = 200;

/** Terms that were checked, with their defaults filled in. */
export type SettledTerms = Required<Omit<PlanTerms, 'maxShare' | 'inflation'>> &
  Pick<PlanTerms, 'maxShare' | 'inflation'>;

/** A constant market, as an estimate gives it. */
export interface EstimatedMarket {
  /** The assets' names. */
  readonly assets: readonly string[];
  /** Each asset's drift a year. */
  readonly drift: Vector;
  /** The covariance of log returns a year. */
  readonly covariance: Matrix;
  /** Why the covariance is unfit for a plan, if it is. */
  readonly singularity?: string;
  /** The covariance of the drift's error. */
  readonly driftError?: Matrix;
  /** The views that the drifts include. */
  readonly expect?: Readonly<Record<string, number>>;
  /** The inflation that was taken off the drifts. */
  readonly inflation?: number;
  /** The drifts at a plan's own rate and before inflation, with what its outlook draws from. */
  forPlan?(
    rate: number,
  ): Pick<EstimatedMarket, 'drift' | 'driftError'> & { readonly outlook?: PortfolioProblem['outlookMarket'] };
}

export function requirePositive(field: string, value: unknown): number {
  return requireNumber(field, value, 'a number above zero', (x) => x > 0);
}

function requireRate(field: string, value: unknown): number {
  return requireNumber(field, value, 'between -100% and 100% (3% is 0.03)', (rate) => Math.abs(rate) < 1);
}

function leverageOf({ maxLeverage, allowShort = false }: PlanTerms): Pick<SettledTerms, 'maxLeverage' | 'allowShort'> {
  if (typeof allowShort !== 'boolean') throw unexpected('allowShort', 'true or false', allowShort);
  const cap = maxLeverage ?? (allowShort ? 'none' : 1);
  if (cap === 'none') return { maxLeverage: cap, allowShort };
  requireNumber('maxLeverage', cap, 'a number above zero, or none', (L) => L > 0);
  if (!allowShort) return { maxLeverage: cap, allowShort };
  throw fieldError(
    'UNSUPPORTED',
    'maxLeverage',
    'cannot be combined with short sales (--allow-short): a cap needs long-only holdings. Leave one of the two out.',
  );
}

/** Checks the terms, and fills in the defaults of an ordinary investor: no short sales, no borrowing, no interest. */
export function settleTerms(terms: PlanTerms): SettledTerms {
  const leverage = leverageOf(terms);
  const contribution = requireNumber('contribution', terms.contribution ?? 0);
  if (contribution < 0 && leverage.maxLeverage !== 'none') {
    const remedy = 'To plan for spending, give --goal in place of --target: --goal 0 means not running out.';
    throw fieldError(
      'UNSUPPORTED',
      'contribution',
      `is negative, and a plan for a target cannot have withdrawals without borrowing. ${remedy}`,
    );
  }
  const funded = (x: number): boolean => x > 0 || (x === 0 && contribution > 0);
  const { maxShare, inflation } = terms;
  if (maxShare !== undefined) {
    requireNumber('maxShare', maxShare, 'above 0% and at most 100% (30% is 0.3)', (s) => s > 0 && s <= 1);
  }
  return {
    wealth: requireNumber('wealth', terms.wealth, 'above zero, or zero with a contribution', funded),
    target: requirePositive('target', terms.target),
    years: requireNumber(
      'years',
      terms.years,
      `a length of time, above 0 and at most ${MOST_YEARS}`,
      (T) => T > 0 && T <= MOST_YEARS,
    ),
    rate: requireRate('rate', terms.rate ?? 0),
    contribution,
    ...leverage,
    ...(maxShare !== undefined && { maxShare }),
    ...(inflation !== undefined && { inflation: requireRate('inflation', inflation) }),
  };
}

/** What cash earns in today's money. */
export function realRate({ rate, inflation = 0 }: SettledTerms): number {
  return rate - inflation;
}

/** What wealth and contributions come to when their mean grows at `rate`. */
export function grownAt(rate: number, { wealth, contribution, years }: SettledTerms): number {
  return wealth * Math.exp(rate * years) + contribution * annuity(rate, years);
}

/** The rate at which the mean must grow to come to the target, and no less than the risk-free one. */
export function growthRateFor(terms: SettledTerms): number {
  const { wealth, target, contribution, years } = terms;
  const rate = realRate(terms);
  if (contribution === 0) return Math.max(Math.log(target / wealth) / years, rate);
  // Like a logarithm, but defined where withdrawals leave nothing.
  const miss = (growth: number): number => Math.asinh(grownAt(growth, terms) / target - 1);
  return findRoot(miss, { at: rate, slope: years }, { low: rate })?.at ?? rate;
}

/** The market as a problem file states it, which is before inflation. */
function statedMarket(market: EstimatedMarket, { rate, inflation }: SettledTerms): PortfolioFile['market'] {
  const { assets, covariance, driftError, expect, inflation: removed = 0 } = market;
  if (removed !== 0 && removed !== inflation) {
    throw fieldError('INVALID_VALUE', 'inflation', `must be ${short(removed)} in the terms, as it is in the estimate.`);
  }
  const drift = removed === 0 ? market.drift : market.drift.map((mu) => mu + removed);
  const found = market.forPlan?.(rate) ?? { drift, driftError };
  return { rate, assets, covariance, ...found, ...(expect && { expect }), ...(inflation && { inflation }) };
}

function requireRoomForShares(maxShare: number, assets: number): void {
  if (maxShare >= 1 / assets) return;
  const limit = `is ${short(100 * maxShare)}%`;
  const complaint =
    assets === 1
      ? `${limit}, but it limits an asset's share of the risky holdings, and a lone asset is all of them. Leave it ` +
        `out, or add assets. To put at most that share of wealth in it, use --max-leverage ${short(maxShare)}.`
      : `${limit}, and ${count(assets, 'share')} of at most that cannot add up to 100%. Allow 1/${assets} or more, or add assets.`;
  throw fieldError('INVALID_VALUE', 'maxShare', complaint);
}

export function requireEstimate(market: EstimatedMarket): void {
  if (!Array.isArray(market?.assets) || market.drift === undefined)
    throw unexpected('market', 'a result of estimate', market);
}

/** An investor's target in a market from `estimate`. */
export function planProblem(market: EstimatedMarket, terms: PlanTerms): PortfolioProblem {
  requireEstimate(market);
  requireKnownOptions(terms, TERM_KEYS);
  return buildProblem(planFile(market, settleTerms(terms)));
}

/** The problem file that says the same as some terms. */
export function planFile(market: EstimatedMarket, settled: SettledTerms): PortfolioFile {
  const { assets, singularity } = market;
  const { wealth, target, years, contribution, maxLeverage, allowShort, maxShare } = settled;
  if (singularity) throw new ConelqError('NOT_DEFINITE', singularity);
  if (maxShare !== undefined) requireRoomForShares(maxShare, assets.length);
  return {
    version: PROBLEM_VERSION,
    kind: 'portfolio',
    horizon: years,
    timeUnit: 'year',
    wealth,
    target,
    contribution,
    constraints: {
      longOnly: !allowShort,
      ...(maxShare !== undefined && { maxShare }),
      ...(maxLeverage !== 'none' && { maxLeverage }),
    },
    market: statedMarket(market, settled),
  };
}
