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
] as const;

/** A longer horizon than this is a slip, such as a calendar year. */
const MOST_YEARS = 200;

/** Terms that were checked, with their defaults filled in. */
export type SettledTerms = Required<Omit<PlanTerms, 'maxShare'>> & Pick<PlanTerms, 'maxShare'>;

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
}

export function requirePositive(field: string, value: unknown): number {
  return requireNumber(field, value, 'a number above zero', (x) => x > 0);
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
    const remedy = 'Lift the cap with --max-leverage none, or leave the withdrawals out.';
    throw fieldError(
      'UNSUPPORTED',
      'contribution',
      `is negative, and a capped plan cannot have withdrawals. ${remedy}`,
    );
  }
  const funded = (x: number): boolean => x > 0 || (x === 0 && contribution > 0);
  const { maxShare } = terms;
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
    rate: requireNumber('rate', terms.rate ?? 0, 'between -100% and 100% (3% is 0.03)', (r) => Math.abs(r) < 1),
    contribution,
    ...leverage,
    ...(maxShare !== undefined && { maxShare }),
  };
}

/** What wealth and contributions come to when their mean grows at `rate`. */
export function grownAt(rate: number, { wealth, contribution, years }: SettledTerms): number {
  return wealth * Math.exp(rate * years) + contribution * annuity(rate, years);
}

/** The rate at which the mean must grow to come to the target, and no less than the risk-free one. */
export function growthRateFor(terms: SettledTerms): number {
  const { wealth, target, contribution, rate, years } = terms;
  if (contribution === 0) return Math.max(Math.log(target / wealth) / years, rate);
  // Like a logarithm, but defined where withdrawals leave nothing.
  const miss = (growth: number): number => Math.asinh(grownAt(growth, terms) / target - 1);
  return findRoot(miss, { at: rate, slope: years }, { low: rate })?.at ?? rate;
}

/**
 * The problem that `conelq plan` solves: an investor's terms in a market from `estimate`. By default it is long-only,
 * never borrows and earns no interest on cash. Pass it to `solve` or `frontier`.
 */
export function planProblem(market: EstimatedMarket, terms: PlanTerms): PortfolioProblem {
  if (!Array.isArray(market?.assets) || market.drift === undefined)
    throw unexpected('market', 'a result of estimate', market);
  requireKnownOptions(terms, TERM_KEYS);
  const { assets, drift, covariance, singularity } = market;
  const { wealth, target, years, rate, contribution, maxLeverage, allowShort, maxShare } = settleTerms(terms);
  if (singularity) throw new ConelqError('NOT_DEFINITE', singularity);
  if (maxShare !== undefined && maxShare < 1 / assets.length) {
    const cause = `is ${short(maxShare)}, and ${count(assets.length, 'share')} of at most that cannot add up to 1`;
    throw fieldError('INVALID_VALUE', 'maxShare', `${cause}. Allow 1/${assets.length} or more, or add assets.`);
  }
  const file: PortfolioFile = {
    version: PROBLEM_VERSION,
    kind: 'portfolio',
    horizon: years,
    wealth,
    target,
    contribution,
    constraints: {
      longOnly: !allowShort,
      ...(maxShare !== undefined && { maxShare }),
      ...(maxLeverage !== 'none' && { maxLeverage }),
    },
    market: { rate, assets, drift, covariance },
  };
  return buildProblem(file);
}
