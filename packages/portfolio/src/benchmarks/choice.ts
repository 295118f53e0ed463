import type { Vector } from '@conelq/model';
import type { EfficientCurve } from '../efficient/curve.ts';
import { tangency, traceEfficientCurve, type StaticMarket } from '../efficient/trace.ts';

/** Weights, as shares of wealth, and their variance w'Σw. */
export interface Mix {
  readonly weights: Vector;
  readonly variance: number;
}

/** The least-variance weights of a single-period market, for each expected excess return. */
export interface Choice {
  readonly highestDrift: number;
  /** Up to this drift the weights are multiples of one portfolio. */
  readonly proportionalUpTo: number;
  /** The weights for a drift in (0, `highestDrift`]. */
  at(drift: number): Mix;
}

export function cappedChoice(curve: EfficientCurve): Choice {
  return {
    highestDrift: curve.highestDrift,
    proportionalUpTo: curve.corners[1].drift,
    at(drift) {
      const tolerance = curve.toleranceForDrift(drift);
      return { weights: curve.holdingsAt(tolerance, 1), variance: curve.varianceAt(tolerance) };
    },
  };
}

/** The choice in a market, under a cap on the sum of the weights if there is one; nothing if none of it beats cash. */
export function choiceIn(market: StaticMarket, cap?: number): Choice | undefined {
  if (cap !== undefined) {
    const curve = traceEfficientCurve(market, cap);
    return curve && cappedChoice(curve);
  }
  const best = tangency(market);
  if (!best) return undefined;
  return {
    highestDrift: Infinity,
    proportionalUpTo: Infinity,
    at(drift) {
      const scale = drift / best.drift;
      return { weights: best.weights.map((weight) => scale * weight), variance: scale * scale * best.variance };
    },
  };
}
