import { fieldError, grouped, LIMITS, type StateEvent } from '@conelq/model';

/** A normal draw is wrapped round the unit interval this many times for each standard deviation. */
const WINDINGS = 16;

/**
 * A uniform draw on [0, 1) from a standard normal one, far more cheaply than through its distribution function. The
 * density of the wrapped normal differs from 1 by about `exp(-2π²·WINDINGS²)`, which no double can hold.
 */
function uniform(draw: number): number {
  const wound = WINDINGS * draw;
  return Math.min(wound - Math.floor(wound), 1 - Number.EPSILON);
}

/** Draws one of some events, each as often as its weight says. */
export class Lottery {
  readonly total: number;
  /** The weight of each event and of those before it. */
  private readonly ends: Float64Array;
  /** For each of as many equal parts of the total as there are events, the first event that reaches into it. */
  private readonly guide: Int32Array;

  constructor(readonly events: readonly StateEvent[]) {
    let total = 0;
    const ends = (this.ends = Float64Array.from(events, ({ weight }) => (total += weight)));
    let first = 0;
    this.guide = Int32Array.from(events, (_, part) => {
      while (first < ends.length - 1 && ends[first] <= total * (part / ends.length)) first++;
      return first;
    });
    this.total = total;
  }

  /** One event, given a standard normal draw. */
  pick(draw: number): StateEvent {
    const { ends, guide } = this;
    const share = uniform(draw);
    let j = guide[Math.floor(share * guide.length)];
    while (j < ends.length - 1 && ends[j] <= share * this.total) j++;
    return this.events[j];
  }
}

/** How much of the total rate, integrated over time, passes before the next event, given a standard normal draw. */
export function waiting(draw: number): number {
  return -Math.log1p(-uniform(draw));
}

/** Returns the most events that a path can expect, unless a simulation of them would take too long. */
export function requireFewEvents(expected: number): number {
  if (expected <= LIMITS.steps) return expected;
  const found = `may have ${grouped(Math.round(expected))} jumps and switches, and the limit is ${grouped(LIMITS.steps)}`;
  throw fieldError('LIMIT_EXCEEDED', 'A simulated path', `${found}. Lower their rates, or shorten the horizon.`);
}
