import { normalCdf, normalQuantile } from '@conelq/numerics';
import type { WealthLaw } from '../mean-variance/strategy.ts';
import { certainWealth } from './certain.ts';

/** Over a shorter interval, the normal density at the midpoint is more accurate than a difference of probabilities. */
const SHORT_INTERVAL = 1e-5;

/** `log √(e^v - 1)`: the standard deviation of a lognormal variable of mean 1, in logarithms, for any v > 0. */
export function logSpread(v: number): number {
  return (v + Math.log(-Math.expm1(-v))) / 2;
}

/** The chance that a standard normal variable lies between `from` and `from + width`. */
function normalMass(from: number, width: number): number {
  if (width > SHORT_INTERVAL) return normalCdf(from + width) - normalCdf(from);
  return (width * Math.exp(-((from + width / 2) ** 2) / 2)) / Math.sqrt(2 * Math.PI);
}

/**
 * The law of `ceiling - gap·exp(√v·Z - v/2)` for a standard normal Z, with `mean = ceiling - gap`. It is written around
 * the mean because the ceiling is huge when the Sharpe ratio is small, and takes `log(gap)` because the gap
 * underflows when that is large.
 */
export function reflectedLognormal(mean: number, logGap: number, v: number): WealthLaw {
  if (v <= 0) return certainWealth(mean);
  const gap = Math.exp(logGap);
  const deviation = Math.sqrt(v);
  return {
    mean,
    std: Math.exp(logGap + logSpread(v)),
    probabilityBelowMean: normalCdf(-deviation / 2),
    quantile: (probability) => mean - gap * Math.expm1(-v / 2 - deviation * normalQuantile(probability)),
    probabilityBelow(level) {
      const gaps = level === mean ? 0 : (mean - level) / gap;
      return gaps <= -1 ? 1 : normalCdf(-(Math.log1p(gaps) + v / 2) / deviation);
    },
    expectedShortfall: (probability) => mean - (gap * normalMass(normalQuantile(probability), deviation)) / probability,
  };
}
