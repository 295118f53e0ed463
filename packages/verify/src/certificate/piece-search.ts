// One piece of a certificate on a finite horizon, in doubles, with a little to spare in each of its six inequalities.
import type { AllowedGain, Estimates, Reading } from './estimates.ts';

/** The share of a control point that covers its own rounding. */
const SPARE = 8 * Number.EPSILON;
/** G has settled when both bounds are within this share of the root of φ. */
const SETTLED = 1e-7;
/** The longest piece, as a share of the time in which E[x²] changes by a factor of e. */
const STEEPEST = 1;
/** Newton's steps for the last control point go this much too far, so that they end on the safe side. */
const OVERSHOOT = 1.01;
const NEWTON_STEPS = 8;

/** Where a piece starts. */
export interface Ends {
  readonly lower: Reading;
  readonly upper: number;
}

export interface Draft {
  readonly lower: readonly Reading[];
  readonly upper: readonly number[];
  readonly gain: AllowedGain;
  /** How far apart the curves would end if they began together. */
  readonly spread: number;
}

function upperCurve(P0: number, h: number, { N, c }: AllowedGain): number[] {
  const above = (start: number, rise: number): number => start + rise + SPARE * (start + Math.abs(rise));
  const P1 = above(P0, (h / 2) * (P0 * N + c));
  return [P0, P1, Math.max(above(P0, h * (P1 * N + c)), above(above(P1, (h / 2) * c) / (1 - (h / 2) * N), 0))];
}

const below = (start: number, rise: number): number => start + rise - SPARE * (Math.abs(start) + Math.abs(rise));

/** The piece of length h, unless that is too long for the curves to follow G. */
export function curvedPiece(estimates: Estimates, { lower: first, upper }: Ends, h: number): Draft | undefined {
  const follows = ({ N }: Pick<Reading, 'N'>): boolean => h * Math.abs(N) <= STEEPEST;
  const P1 = below(first.g, (h / 2) * first.psi);
  if (!(P1 >= 0) || (first.g > 0 && !follows(first))) return undefined;
  const middle = estimates.at(P1);
  let P2 = below(first.g, h * middle.psi);
  for (let step = 0; step < NEWTON_STEPS && P2 >= 0 && follows(middle); step++) {
    const last = estimates.at(P2);
    const excess = P2 - below(P1, (h / 2) * last.psi);
    if (!follows(last)) return undefined;
    if (excess <= 0) {
      const gain = estimates.allowed(middle.best);
      const spread = upperCurve(first.g, h, gain)[2] - P2;
      return follows(gain)
        ? { lower: [first, middle, last], upper: upperCurve(upper, h, gain), gain, spread }
        : undefined;
    }
    P2 = below(P2, (-OVERSHOOT * excess) / (1 - (h / 2) * last.N));
  }
  return undefined;
}

/** Two level lines on either side of the root of φ, which hold for any length, once G has settled between them. */
export function flatPiece(estimates: Estimates, { lower: first, upper }: Ends): Draft | undefined {
  const root = first.N < 0 ? first.c / -first.N : first.g;
  const [least, most] = [Math.min(first.g, root * (1 - SETTLED / 4)), Math.max(upper, root * (1 + SETTLED / 4))];
  if (!(least >= 0 && most - least <= 2 * SETTLED * root)) return undefined;
  const [level, gain] = [estimates.at(least), estimates.allowed(first.best)];
  if (!(level.psi >= 0 && most * gain.N + gain.c <= 0)) return undefined;
  return { lower: [level, level, level], upper: [most, most, most], gain, spread: 0 };
}
