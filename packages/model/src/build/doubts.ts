import type { Coefficient } from '../coefficient/coefficient.ts';
import type { Reader } from '../coefficient/reader.ts';
import { quote, short } from '../messages/messages.ts';
import type { Matrix, Vector } from '../problem/base.ts';
import { directionBelow } from './definiteness.ts';
import { combination } from './labels.ts';

/** From these sizes on, a figure for one unit of time is likelier to be a percentage than a fraction. */
export const IMPLAUSIBLE = { rate: 0.5, drift: 2, view: 1, volatility: 3, share: 2, mix: 10, mostVolatility: 1 };

/**
 * A combination of assets is all but riskless if its variance is this share of theirs, as at a correlation of 0.9995.
 * Without short sales nothing can be bet on it, and only a near copy is worth a word.
 */
const NEARLY_FLAT = { withShortSales: 5e-4, longOnly: 1e-5 };

/** An asset with a smaller part in such a combination, beside the largest, is not named. */
const BYSTANDER = 0.02;

/** Warns that `value` may be meant in percent, if it is at least `limit` in size. */
export function doubtPercent(value: number, limit: number, subject: string, { warnings }: Reader): void {
  if (Math.abs(value) < limit) return;
  const meant = `If you mean ${short(value)}%, write ${short(value / 100)}`;
  warnings.add(`${subject} is ${short(value)}, which is ${short(100 * value)}%. ${meant}.`);
}

/** The entry of greatest size at the start of any stretch. */
export function extreme<Value>(
  given: Coefficient<Value>,
  entries: (value: Value) => Vector,
): { value: number; index: number } {
  let found = { value: 0, index: 0 };
  for (const t of [0, ...given.breaks]) {
    entries(given.at(t)).forEach((value, index) => {
      if (Math.abs(value) > Math.abs(found.value)) found = { value, index };
    });
  }
  return found;
}

/** A combination of assets with next to no risk, if there is one. Without one, the covariance is positive definite. */
export function nearlyFlat(covariance: Matrix, isLongOnly: boolean): Vector | undefined {
  return directionBelow(covariance, isLongOnly ? NEARLY_FLAT.longOnly : NEARLY_FLAT.withShortSales);
}

export function describeTwins(
  direction: Vector,
  covariance: Matrix,
  names: readonly string[],
  isLongOnly: boolean,
): string {
  const parts = direction.map((weight, i) => Math.abs(weight) * Math.sqrt(covariance[i][i]));
  const least = BYSTANDER * Math.max(...parts);
  const weights = direction.map((weight, i) => (parts[i] < least ? 0 : weight));
  const members = names.filter((_, i) => weights[i] !== 0).map(quote);
  const found =
    members.length === 2
      ? `${members.join(' and ')} move almost as one`
      : `The combination ${combination(weights, names, 3)} has almost no risk`;
  const effect = isLongOnly
    ? 'the split between them rests on the last digits of the data'
    : 'the plan can take huge opposite positions on a difference that is likely noise';
  return `${found}: the covariance is nearly singular, and ${effect}. Drop one of these assets.`;
}
