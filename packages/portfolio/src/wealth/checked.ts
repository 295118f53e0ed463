import { fieldError, requireNumber, short } from '@conelq/model';
import { sum } from '@conelq/numerics';
import { withHidden } from '@conelq/solver';
import type { WealthDistribution } from '../plan/types.ts';

/** A law as the user gets it, with its arguments checked. */
export function checked(law: WealthDistribution): WealthDistribution {
  const chance = (probability: number): number =>
    requireNumber('probability', probability, 'a number above 0 and below 1', (p) => p > 0 && p < 1);
  return withHidden(
    { mean: law.mean, std: law.std },
    {
      quantile: (probability: number) => law.quantile(chance(probability)),
      probabilityBelow: (level: number) => law.probabilityBelow(requireNumber('level', level)),
      expectedShortfall: (probability: number) => law.expectedShortfall(chance(probability)),
    },
  );
}

/** Returns `holdings` if they, and the cash that they leave of `wealth`, are numbers. */
export function holdable(holdings: number[], wealth: number): number[] {
  if (Number.isFinite(wealth - sum(holdings))) return holdings;
  const complaint = `is ${short(wealth)}, which takes the holdings outside the range of double precision.`;
  throw fieldError('OVERFLOW', 'wealth', `${complaint} State money in larger units.`);
}
