import type { EfficientCurve } from '../efficient/curve.ts';

/**
 * What the grid needs to know of a capped problem. Its state is `y = (x + P(t))/ρ(t)`, the terminal wealth that a
 * switch to cash would give, in units of its value today, so that y starts at 1. Of that, `o = y - pending(t)` is the
 * investor's own already, and `dy = o·(b'w dt + w'σ dW)`.
 */
export interface CappedMarket {
  readonly horizon: number;
  readonly curve: EfficientCurve;
  /** P(t)/ρ(t): what the contributions still to come are worth at the horizon. */
  pending(t: number): number;
}
