import { cellOf, type Grid } from './grid.ts';
import type { Step } from './step.ts';

/** A loss that falls as the gap rises, known at the nodes and read between them from a monotone cubic. */
export class Values {
  readonly atNodes: Float64Array;
  private readonly slopes: Float64Array;
  /** The cell that was read last. */
  private cell = 0;

  /** `nearGoal` is what the loss is proportional to just below the goal. */
  constructor(
    private readonly grid: Grid,
    private readonly nearGoal: (gap: number) => number,
  ) {
    this.atNodes = new Float64Array(grid.nodes.length);
    this.slopes = new Float64Array(grid.nodes.length);
  }

  /** Fits the cubic to `atNodes`: slopes of fourth order, held to three times the neighbouring secants. */
  fit(): void {
    const { nodes, widths, rooms } = this.grid;
    const { atNodes: v, slopes } = this;
    const last = nodes.length - 1;
    for (let j = 0; j <= last; j++) {
      const before = j > 0 && rooms[j - 1] === rooms[j] ? j - 1 : j;
      const after = j < last && rooms[j + 1] === rooms[j] ? j + 1 : j;
      if (before === j || after === j) {
        slopes[j] = before === after ? 0 : (v[after] - v[before]) / (nodes[after] - nodes[before]);
        continue;
      }
      const roomy = j > 1 && j < last - 1 && rooms[j - 2] === rooms[j + 2];
      const rise = roomy ? (8 * (v[after] - v[before]) - v[j + 2] + v[j - 2]) / 12 : (v[after] - v[before]) / 2;
      const left = (v[j] - v[before]) / (nodes[j] - nodes[before]);
      const right = (v[after] - v[j]) / (nodes[after] - nodes[j]);
      slopes[j] = Math.min(Math.max(rise / widths[j], 3 * left, 3 * right), 0);
    }
  }

  /** The loss at a gap around the node `near`. Between a wall and the node beside it, it follows from that node's. */
  at(gap: number, near: number): number {
    const { nodes, rooms, walls } = this.grid;
    const { atNodes: v, slopes } = this;
    const j = (this.cell = cellOf(nodes, gap, near));
    if (j + 1 === this.grid.aboveGoal && gap < 0) return (v[j] * this.nearGoal(gap)) / this.nearGoal(nodes[j]);
    if (rooms[j] !== rooms[j + 1]) return v[gap < walls[rooms[j]] ? j : j + 1];
    const width = nodes[j + 1] - nodes[j];
    const s = Math.min(Math.max((gap - nodes[j]) / width, 0), 1);
    const rise = v[j + 1] - v[j];
    const bend = (1 - s) * (slopes[j] * width - rise) + s * (rise - slopes[j + 1] * width);
    return v[j] + s * (rise + (1 - s) * bend);
  }

  /** The expected loss after a step from around the node `near`. There is no loss past the last node. */
  after(step: Step, near: number): number {
    const { weights, points, from, count } = step;
    const { atNodes } = this;
    let total = 0;
    if (from >= 0) {
      for (let k = 0; k < count; k++) total += weights[k] * atNodes[from + k];
      return from + count < atNodes.length ? total / step.total : total;
    }
    this.cell = near;
    for (let k = 0; k < count; k++) total += weights[k] * this.at(points[k], this.cell);
    return total;
  }
}
