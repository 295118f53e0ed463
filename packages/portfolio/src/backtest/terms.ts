import { count, fieldError, PROBLEM_VERSION, requireNumber, short, unexpected } from '@conelq/model';
import type { Matrix, PortfolioFile, Vector } from '@conelq/model';
import { annuity } from '../cash.ts';
import type { PlanTerms } from './types.ts';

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

/** Terms that were checked, with their defaults filled in. */
export type SettledTerms = Required<Omit<PlanTerms, 'maxShare'>> & Pick<PlanTerms, 'maxShare'>;

/** A constant market, as an estimate gives it. */
export interface EstimatedMarket {
  readonly assets: readonly string[];
  readonly drift: Vector;
  readonly covariance: Matrix;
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
    requireNumber('maxShare', maxShare, 'a share above 0 and at most 1, such as 0.3 for 30%', (s) => s > 0 && s <= 1);
  }
  return {
    wealth: requireNumber('wealth', terms.wealth, 'above zero, or zero with a contribution', funded),
    target: requirePositive('target', terms.target),
    years: requirePositive('years', terms.years),
    rate: requireNumber(
      'rate',
      terms.rate ?? 0,
      'a fraction between -1 and 1, such as 0.03 for 3%',
      (r) => Math.abs(r) < 1,
    ),
    contribution,
    ...leverage,
    ...(maxShare !== undefined && { maxShare }),
  };
}

/** What wealth and contributions come to when their mean grows at `rate`. */
export function grownAt(rate: number, { wealth, contribution, years }: SettledTerms): number {
  return wealth * Math.exp(rate * years) + contribution * annuity(rate, years);
}

/** The problem file that states the terms in a market. */
export function planFile({ assets, drift, covariance }: EstimatedMarket, terms: SettledTerms): PortfolioFile {
  const { wealth, target, years, rate, contribution, maxLeverage, allowShort, maxShare } = terms;
  if (maxShare !== undefined && maxShare < 1 / assets.length) {
    const cause = `is ${short(maxShare)}, and ${count(assets.length, 'share')} of at most that cannot add up to 1`;
    throw fieldError('INVALID_VALUE', 'maxShare', `${cause}. Allow 1/${assets.length} or more, or add assets.`);
  }
  return {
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
}
