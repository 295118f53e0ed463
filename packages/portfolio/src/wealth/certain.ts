import type { WealthLaw } from '../mean-variance/strategy.ts';

/** Wealth that is known for certain. */
export function certainWealth(wealth: number): WealthLaw {
  return {
    mean: wealth,
    std: 0,
    probabilityBelowMean: 0,
    quantile: () => wealth,
    probabilityBelow: (level) => (wealth < level ? 1 : 0),
    expectedShortfall: () => wealth,
  };
}
