import { ConelqError, type Vector } from '@conelq/model';
import { Cholesky, denseDot } from '@conelq/numerics';
import { SMALLEST_G, VANISHING_G } from '../../tolerances.ts';
import { type EventSystem, type RegimeData, sideOf } from '../system.ts';
import { SINGULAR } from '../tolerances.ts';
import { Curvature } from './curvature.ts';
import { Moves } from './moves.ts';
import { Walls } from './walls.ts';

/**
 * One branch's objective as a function of K. While no event changes its side of zero it is `K'ΩK + 2ω'K` and a
 * constant, with `Ω = R + G·DD' + Σ price·ff'`. An event's price is its weight times the G where it lands.
 */
export class Objective {
  moves: Moves;
  readonly walls = new Walls();
  /** Ω and ω are given times this, which keeps them in range whatever G is. */
  scale = 1;
  private data!: RegimeData;
  /** The G that multiplies the diffusion, which is zero in discrete time. */
  private own = 0;
  private curvature: Curvature;
  private weighted = new Float64Array(0);
  /** `Σ weight·f`, by which the drift makes up for the jumps. */
  private readonly compensation: Float64Array;

  constructor(
    private readonly system: EventSystem,
    private readonly branch: number,
  ) {
    this.moves = new Moves([], system.size);
    this.curvature = new Curvature(this.moves);
    this.compensation = new Float64Array(system.size);
  }

  /** Takes up one time's data, and the G of every branch. A G of zero stands for its limit from above. */
  load(data: RegimeData, G: Vector): void {
    const { system, walls, branch } = this;
    this.data = data;
    if (data.events !== this.moves.events) this.loadMoves(data);
    const isDiscrete = system.time === 'discrete';
    const kept = isDiscrete ? Math.exp(-system.discount) : 1;
    const lifted = G.map((value) => (value >= SMALLEST_G || (system.indefinite && value < 0) ? value : VANISHING_G));
    let largest = Math.abs(lifted[branch]);
    walls.clear(this.moves.list.length);
    data.events.forEach(({ weight, next }, j) => {
      if (weight === 0) return;
      const [above, below] = [lifted[2 * next], lifted[2 * next + 1]];
      walls.above[this.moves.ofEvent[j]] += kept * weight * above;
      walls.below[this.moves.ofEvent[j]] += kept * weight * below;
      largest = Math.max(largest, above < Infinity ? above : 0, below < Infinity ? below : 0);
    });
    walls.split(lifted[branch]);
    this.own = isDiscrete ? 0 : lifted[branch];
    this.scale = 1 / Math.sqrt(largest);
  }

  /** Writes Ω and ω at the given price of each move. The rows of `hessian` are `stride` apart. */
  write(prices: Float64Array, hessian: Float64Array, linear: Float64Array, stride: number): void {
    const { R, S, B, DD, DC } = this.data;
    const { list, columns } = this.moves;
    const { scale, weighted } = this;
    const own = scale * this.own;
    const sign = sideOf(this.branch);
    for (let move = 0; move < list.length; move++) weighted[move] = scale * prices[move];
    this.curvature.write(weighted, hessian, stride);
    for (let move = 0; move < list.length; move++) weighted[move] *= list[move].a;
    for (let i = 0; i < columns.length; i++) {
      const [cost, noise, pull] = [R[i], DD[i], denseDot(weighted, columns[i])];
      for (let j = 0; j <= i; j++) {
        const entry = scale * cost[j] + own * noise[j] + hessian[i * stride + j];
        hessian[i * stride + j] = hessian[j * stride + i] = entry;
      }
      linear[i] = sign * (scale * (S?.[i] ?? 0) + own * (B[i] + (DC?.[i] ?? 0) - this.compensation[i]) + pull);
      if (!Number.isFinite(hessian[i * stride + i] + linear[i])) {
        const message = 'The cost of a control is outside the range of double precision.';
        throw new ConelqError('OVERFLOW', `${message} Rescale the controls or the costs.`);
      }
    }
  }

  /** Whether Ω is positive definite wherever the events land, which makes the objective convex. */
  isConvex(): boolean {
    const { size } = this.system;
    const { above, below } = this.walls;
    const hessian = new Float64Array(size * size);
    const lowest = above.map((price, move) => Math.min(price, below[move]));
    this.write(lowest, hessian, new Float64Array(size), size);
    for (let i = 0; i < size; i++) if (!(hessian[i * size + i] > 0)) return false;
    return new Cholesky(size, SINGULAR).load(size, (i, j) => hessian[i * size + j]).leadingRank() === size;
  }

  private loadMoves({ events }: RegimeData): void {
    this.moves = new Moves(events, this.system.size);
    this.curvature = new Curvature(this.moves);
    this.weighted = new Float64Array(this.moves.list.length);
    this.compensation.fill(0);
    for (const { weight, f } of events) f.forEach((entry, i) => (this.compensation[i] += weight * entry));
  }
}
