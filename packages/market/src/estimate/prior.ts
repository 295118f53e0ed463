import { requireKnownOptions, requireNumber, unexpected, isMap } from '@conelq/model';
import { dot, type Matrix, type Vector } from '@conelq/numerics';

/** What the estimator `prior` believes of yearly Sharpe ratios before it sees any data. The defaults are judgement. */
export interface PriorOptions {
  /** The Sharpe ratio of the anchor portfolio, which holds each asset in inverse proportion to its volatility: 0.35. */
  readonly sharpe?: number;
  /** The standard deviation of that belief: 0.15. */
  readonly sharpeDoubt?: number;
  /** The same for each direction that is independent of the anchor, around 0: `√min(0.01, 0.5/n)` for n assets. */
  readonly ownDoubt?: number;
}

/** Money-market funds and bills are less volatile than this, and funds of short bonds more. */
export const CASH_VOLATILITY = 0.01;

const ANCHOR = { sharpe: 0.35, doubt: 0.15 };
/** The variance of one other direction's Sharpe ratio is at most `each`, and that of them all at most `together`. */
const OWN_VARIANCE = { each: 0.01, together: 0.5 };
/** No belief about a yearly Sharpe ratio is larger than this, unless it is a percentage. */
const MOST_SHARPE = 10;
/** An anchor whose variance is below this, for each asset in it, is hedged but for rounding. */
const HEDGED = 1e-12;

/** The drifts that a history supports, and how wrong they may be. */
export interface Posterior {
  readonly driftError: number[][];
  /** Each asset's drift over cash, given that of the sample. */
  premium(sample: Vector): number[];
}

export function checkPrior(prior: PriorOptions = {}): PriorOptions {
  if (!isMap(prior)) throw unexpected('prior', 'a map with sharpe, sharpeDoubt or ownDoubt', prior);
  requireKnownOptions(prior, ['sharpe', 'sharpeDoubt', 'ownDoubt']);
  for (const [key, value] of Object.entries(prior)) {
    const least = key === 'sharpe' ? -MOST_SHARPE : 0;
    const expected = `a Sharpe ratio from ${least} to ${MOST_SHARPE}`;
    if (value !== undefined) requireNumber(`prior.${key}`, value, expected, (x) => x >= least && x <= MOST_SHARPE);
  }
  return prior;
}

/**
 * With the anchor a ∝ 1/σ, a'Σa = 1, β = Σa, ŝ = a'm and the data's weights κ = vY/(1 + vY):
 *
 *     premium = (s + κc(ŝ - s))·β + κo(m - ŝβ)          driftError = (κc·ββ' + κo(Σ - ββ'))/Y
 *
 * An asset whose sample `variance` is that of cash takes no part. It keeps its sample drift, and that drift's error.
 */
export function posteriorOf(covariance: Matrix, variance: Vector, years: number, prior: PriorOptions): Posterior {
  const risky = variance.map((entry) => entry >= CASH_VOLATILITY ** 2);
  const n = risky.filter(Boolean).length;
  const { sharpe = ANCHOR.sharpe, sharpeDoubt = ANCHOR.doubt, ownDoubt } = prior;
  const ownVariance = ownDoubt === undefined ? Math.min(OWN_VARIANCE.each, OWN_VARIANCE.together / n) : ownDoubt ** 2;
  const [common, own] = [sharpeDoubt ** 2, ownVariance].map((v) => (v * years) / (1 + v * years));

  const direction = covariance.map((row, i) => (risky[i] ? 1 / Math.sqrt(row[i]) : 0));
  const exposure = covariance.map((row, i) => (risky[i] ? dot(row, direction) : 0));
  const risk = dot(exposure, direction);
  const [anchor, beta] = [direction, exposure].map((list) =>
    list.map((x) => (risk > HEDGED * n ? x / Math.sqrt(risk) : 0)),
  );
  return {
    driftError: covariance.map((row, i) =>
      row.map((entry, j) => {
        if (risky[i] && risky[j]) return ((common - own) * (beta[i] * beta[j]) + own * entry) / years;
        return i === j ? variance[i] / years : 0;
      }),
    ),
    premium(sample) {
      const seen = dot(anchor, sample);
      const believed = sharpe + common * (seen - sharpe);
      return sample.map((m, i) => (risky[i] ? believed * beta[i] + own * (m - seen * beta[i]) : m));
    },
  };
}
