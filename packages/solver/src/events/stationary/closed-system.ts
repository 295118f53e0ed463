import type { Matrix, Vector } from '@conelq/model';
import type { Loop } from '../gain/loop.ts';
import { eachBranch, type EventSystem } from '../system.ts';
import { resolve } from './perron.ts';

/** Some branches under constant gains that keep the state among them. */
export class ClosedSystem {
  /** The flows among them. */
  readonly M: Matrix;
  /** The Perron root at which E[x²] neither grows nor falls. */
  readonly neutral: number;

  /** `loops` has an entry for each of the `branches`. */
  constructor(
    private readonly system: EventSystem,
    readonly branches: readonly number[],
    readonly loops: readonly Loop[],
  ) {
    this.M = loops.map(({ flow }) => branches.map((to) => flow[to]));
    this.neutral = system.time === 'discrete' ? 1 : 0;
  }

  /** Whether E[x²] falls by more than rounding. */
  isStable(): boolean {
    const raised = this.M.map((row, i) => row.map((entry, j) => (i === j ? entry + this.loops[i].flowNoise : entry)));
    return resolve(raised, this.neutral, this.branches) !== undefined;
  }

  /** What the gains cost from each branch when `shift` takes the place of the neutral root; infinity from the others. */
  values(shift: number, costs: Vector = this.loops.map(({ cost }) => cost)): Vector | undefined {
    const own = resolve(this.M, shift, costs);
    return own && eachBranch(this.system, (branch) => own[this.branches.indexOf(branch)] ?? Infinity);
  }

  /** The largest share by which a branch's G has fallen. */
  fall(before: Vector, after: Vector): number {
    return Math.max(...this.branches.map((branch) => (before[branch] > 0 ? 1 - after[branch] / before[branch] : 0)));
  }

  /** A Perron root as a rate of growth. A state that is certain to reach zero gets the least rate that a double holds. */
  growthRate(root: number): number {
    return this.neutral ? Math.log(Math.max(root, Number.MIN_VALUE)) : root;
  }
}
