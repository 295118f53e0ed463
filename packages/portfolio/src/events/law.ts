import { withHidden } from '@conelq/solver';
import type { WealthLaw } from '../mean-variance/strategy.ts';
import type { SimulatedTails } from '../plan/types.ts';
import { lowestMean, mapBands, SEED, type GapSample } from './gap.ts';

/** Wealth at one time is `safe + scale·gap`. */
export interface Scaling {
  readonly safe: number;
  readonly scale: number;
}

/** The gap at one time: its exact moments, and a sample that is drawn when it is first needed. */
export interface Gap {
  readonly mean: number;
  readonly std: number;
  sample(): GapSample;
}

function tailsOf(scalingAt: (t: number) => Scaling, t: number, gap: Gap, paidIn: number): SimulatedTails {
  const { safe, scale } = scalingAt(t);
  const visible = {
    method: 'simulated' as const,
    get paths() {
      return gap.sample().paths;
    },
    seed: SEED,
    get standardErrors() {
      const { ends } = gap.sample();
      const [median, p05, p95] = [0.5, 0.05, 0.95].map((probability) => scale * ends.quantile(probability)[1]);
      const errorBelow = (level: number): number => ends.probabilityBelow((level - safe) / scale)[1];
      return {
        ...{ median, p05, p95 },
        expectedShortfall05: scale * lowestMean(ends, gap, 0.05)[1],
        probabilityBelowTarget: ends.probabilityBelow(gap.mean)[1],
        probabilityOfLoss: errorBelow(paidIn),
        probabilityBelowZero: errorBelow(0),
      };
    },
  };
  const bands: SimulatedTails['bands'] = () =>
    mapBands(gap.sample().bands, (time, value) => scalingAt(time).safe + scalingAt(time).scale * value);
  return withHidden(visible, { bands });
}

/** The law of wealth at time t. The mean and the deviation are exact, and all the rest is simulated when first read. */
export function simulatedLaw(scalingAt: (t: number) => Scaling, t: number, gap: Gap, mean?: number): WealthLaw {
  const { safe, scale } = scalingAt(t);
  return {
    mean: mean ?? safe + scale * gap.mean,
    std: scale * gap.std,
    quantile: (probability) => safe + scale * gap.sample().ends.quantile(probability)[0],
    expectedShortfall: (probability) => safe + scale * lowestMean(gap.sample().ends, gap, probability)[0],
    probabilityBelow: (level) => gap.sample().ends.probabilityBelow((level - safe) / scale)[0],
    get probabilityBelowMean() {
      return gap.sample().ends.probabilityBelow(gap.mean)[0];
    },
    tails: (paidIn) => tailsOf(scalingAt, t, gap, paidIn),
  };
}
