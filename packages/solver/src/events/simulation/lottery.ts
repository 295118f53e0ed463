import { fieldError, grouped, LIMITS, type StateEvent } from '@conelq/model';
import { lastAtMost, normalCdf } from '@conelq/numerics';

/** Draws one of some events, each as often as its weight says. */
export class Lottery {
  readonly total: number;
  private readonly starts: Float64Array;

  constructor(readonly events: readonly StateEvent[]) {
    let total = 0;
    this.starts = new Float64Array(events.length);
    events.forEach(({ weight }, j) => (total = (this.starts[j] = total) + weight));
    this.total = total;
  }

  /** The index of an event, given a standard normal draw. */
  pick(draw: number): number {
    return lastAtMost(this.starts, this.total * normalCdf(draw));
  }
}

/** How much of the total rate, integrated over time, passes before the next event, given a standard normal draw. */
export function waiting(draw: number): number {
  return -Math.log(normalCdf(draw));
}

/** Returns the most events that a path can expect, unless a simulation of them would take too long. */
export function requireFewEvents(expected: number): number {
  if (expected <= LIMITS.steps) return expected;
  const found = `may have ${grouped(Math.round(expected))} jumps and switches, and the limit is ${grouped(LIMITS.steps)}`;
  throw fieldError('LIMIT_EXCEEDED', 'A simulated path', `${found}. Lower their rates, or shorten the horizon.`);
}
