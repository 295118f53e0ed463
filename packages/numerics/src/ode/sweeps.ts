import { solveInPlace } from '../dense/linear-system.ts';
import { ROUNDING } from '../rounding.ts';
import type { Linearisation } from './equation.ts';
import { INTEGRATION, STAGES } from './radau.ts';

/** With fewer components than this, one dense solve is the faster. */
export const FEWEST_SWEPT = 8;
/** Sweeps for each component. These cost a small share of a dense solve, which follows if they are not enough. */
const MOST_SWEEPS = 2;

const WIDTH = STAGES + 1;

/**
 * Solves Newton's equations `(I - h·A⊗J)·correction = h·A·slopes - rises` by Gauss and Seidel's method, one component
 * at a time with all its nodes. A sweep takes `size²` work where a dense solve takes `size³`, and few are needed
 * unless the step is long beside the rates that couple the components.
 */
export class Sweeps {
  /** That of component k at node i is at `k·STAGES + i`. */
  readonly corrections: Float64Array;
  private readonly block = new Float64Array(STAGES * WIDTH);

  constructor(private readonly stages: readonly Linearisation[]) {
    this.corrections = new Float64Array(stages[0].slope.length * STAGES);
  }

  /** Tells whether the corrections have settled to within the rounding of each component. */
  solve(length: number, start: readonly number[], rises: Float64Array): boolean {
    const { corrections, block } = this;
    corrections.fill(0);
    for (let sweep = 0; sweep < MOST_SWEEPS * start.length; sweep++) {
      let hasSettled = true;
      for (let k = 0; k < start.length; k++) {
        this.solveFor(k, length, rises);
        let [change, size] = [0, Math.abs(start[k])];
        for (let i = 0, at = k * STAGES; i < STAGES; i++, at++) {
          const correction = block[i * WIDTH + STAGES];
          change = Math.max(change, Math.abs(correction - corrections[at]));
          size = Math.max(size, Math.abs(rises[at]), Math.abs(correction));
          corrections[at] = correction;
        }
        if (!Number.isFinite(change)) return false;
        hasSettled &&= change <= ROUNDING * size;
      }
      if (hasSettled) return true;
    }
    return false;
  }

  /** Leaves one component's corrections, given those of the others, in the last column of `block`. */
  private solveFor(k: number, length: number, rises: Float64Array): void {
    const { corrections, block, stages } = this;
    for (let i = 0; i < STAGES; i++) block[i * WIDTH + STAGES] = -rises[k * STAGES + i];
    for (let node = 0; node < STAGES; node++) {
      const { slope, jacobian } = stages[node];
      const size = slope.length;
      let coupling = 0;
      for (let j = 0; j < size; j++) if (j !== k) coupling += jacobian[k * size + j] * corrections[j * STAGES + node];
      for (let i = 0; i < STAGES; i++) {
        const weight = length * INTEGRATION[i * STAGES + node];
        block[i * WIDTH + node] = Number(i === node) - weight * jacobian[k * size + k];
        block[i * WIDTH + STAGES] += weight * (slope[k] + coupling);
      }
    }
    solveInPlace(block, STAGES);
  }
}
