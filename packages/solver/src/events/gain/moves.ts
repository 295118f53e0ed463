import type { StateEvent } from '@conelq/model';
import { addRows } from '@conelq/numerics';
import type { Sign } from '../../riccati/branch-problem.ts';
import { LANDS_AT_ZERO } from '../tolerances.ts';

/** Where a move takes the state, per |x|, given `s·a` and `f'K`. What is left by rounding alone is zero. */
export function landing(uncontrolled: number, steered: number): number {
  const y = uncontrolled + steered;
  return Math.abs(y) <= LANDS_AT_ZERO * Math.abs(uncontrolled) ? 0 : y;
}

/** The maps `x ↦ a·x + f'u` of some events. Neighbours that differ only in the next regime share one. */
export class Moves {
  /** The first event of each move. */
  readonly list: StateEvent[] = [];
  /** The move of each event. */
  readonly ofEvent: number[];
  /** For each control, its entry of every f. */
  readonly columns: Float64Array[];

  constructor(
    readonly events: readonly StateEvent[],
    size: number,
  ) {
    const { list } = this;
    this.ofEvent = events.map((event, j) => {
      if (j === 0 || event.f !== events[j - 1].f || event.a !== events[j - 1].a) list.push(event);
      return list.length - 1;
    });
    this.columns = Array.from({ length: size }, () => new Float64Array(list.length));
    list.forEach(({ f }, move) => f.forEach((entry, i) => (this.columns[i][move] = entry)));
  }

  /** Writes each move's `y = s·a + f'K`. */
  land(sign: Sign, K: Float64Array, y: Float64Array): void {
    addRows(this.columns, K, this.columns.length, y.fill(0));
    for (let move = 0; move < y.length; move++) y[move] = landing(sign * this.list[move].a, y[move]);
  }
}
