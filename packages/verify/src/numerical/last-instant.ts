// The gain at the horizon itself acts on nothing. A solver may take it from the data there, or from the instant before.
// The two differ wholly where a function steps at the horizon, or falls to zero there and leaves only rounding.
import { justBefore } from '@conelq/model';
import { once } from '../kernels/memo.ts';
import { type Claimed, conditionsAt, worstCondition } from '../qp/conditions.ts';
import { TOLERANCES } from '../run/tolerances.ts';

/**
 * Gives the time whose data holds at t. That is t itself, but for a horizon at which the subject's gains are the best
 * only for the data just before. `claims` gives those gains against the data of a time.
 */
export function dataTimes(horizon: number, claims: (time: number) => readonly Claimed[]): (t: number) => number {
  const fits = (time: number): boolean =>
    claims(time).every((claimed) => worstCondition(conditionsAt(claimed)) <= TOLERANCES.algebraic);
  const last = once(() => {
    try {
      return !fits(horizon) && fits(justBefore(horizon)) ? justBefore(horizon) : horizon;
    } catch {
      // A subject that cannot be read fails the checks of G and K.
      return horizon;
    }
  });
  return (t) => (t === horizon ? last() : t);
}
