import { CROSSING, INHERITED_MARGIN, MARGIN } from '../tolerances.ts';

const MOST_ADVANCES = 200;

/**
 * The first z from `from` on at which a margin turns negative; `to` if there is none, and undefined if it is negative
 * already. The margin is a polynomial with `count` terms, `|z| ≤ window`, and `magnitudeOf` gives the size of the
 * parts of its first term.
 *
 * It advances by steps that a bound on the curvature shows to be safe, so no dip is missed.
 */
export function firstCrossing(
  polynomial: Float64Array,
  count: number,
  window: number,
  from: number,
  to: number,
  magnitudeOf: () => number,
): number | undefined {
  const direction = Math.sign(to - from);
  let curvature = 0,
    reach = 0;
  for (let k = count - 1; k >= 2; k--) curvature = curvature * window + k * (k - 1) * Math.abs(polynomial[k]);
  for (let k = count - 1; k >= 1; k--) reach = (reach + Math.abs(polynomial[k])) * window;
  let lift: number | undefined;
  for (let z = from, advances = 0; advances < MOST_ADVANCES; advances++) {
    let value = 0,
      slope = 0;
    for (let k = count - 1; k >= 0; k--) {
      slope = slope * z + value;
      value = value * z + polynomial[k];
    }
    slope *= direction;
    const left = Math.abs(to - z);
    if (lift === undefined) {
      if (value >= 0 && value + left * (slope - (curvature * left) / 2) >= 0) return to;
      const magnitude = reach + magnitudeOf();
      if (value < -INHERITED_MARGIN * magnitude) return undefined;
      lift = Math.max(0, -value) + MARGIN * magnitude;
    }
    const step = safeStep(Math.max(0, value + lift), slope, curvature);
    if (!(step < left)) return to;
    z += direction * step;
    if (step <= CROSSING) return z;
  }
  return undefined;
}

/** The positive root of `value + slope·step - curvature·step²/2`. */
function safeStep(value: number, slope: number, curvature: number): number {
  const root = Math.hypot(slope, Math.sqrt(2 * curvature) * Math.sqrt(value));
  return slope < 0 ? (2 * value) / (root - slope) : (slope + root) / curvature;
}
