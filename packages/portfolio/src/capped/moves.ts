import type { Grid } from './grid.ts';
import type { CappedMarket } from './market.ts';

/** The chances that the chain moves one node up and one node down in a short time. It stays at 0 and at λ. */
export interface Moves {
  readonly up: Float64Array;
  readonly down: Float64Array;
}

/**
 * One explicit step of the HJB equation, as a Markov chain on the grid. A move has the exact mean `a·dt` and the
 * second moment `s²·dt` of y's, which makes it exact in space wherever V is quadratic. Only where that would need a
 * negative chance, when `s² < a·h`, does the chain just move up. So no chance is negative and the step is monotone.
 */
export class Mover {
  private readonly market: CappedMarket;
  private readonly grid: Grid;
  /** 1/(h₊(h₊ + h₋)) and 1/(h₋(h₊ + h₋)) at each node. */
  private readonly upWeight: Float64Array;
  private readonly downWeight: Float64Array;
  /** Each node's last rate of moving only up, and the own wealth that it was found for. Without contributions it never changes. */
  private readonly freeRate: Float64Array;
  private readonly freeOwn: Float64Array;

  constructor(market: CappedMarket, grid: Grid) {
    const { widths } = grid;
    this.market = market;
    this.grid = grid;
    this.freeRate = new Float64Array(widths.length);
    this.freeOwn = new Float64Array(widths.length);
    this.upWeight = widths.map((width, i) => (i === 0 ? 0 : 1 / (width * (width + widths[i - 1]))));
    this.downWeight = widths.map((width, i) => (i === 0 ? 0 : 1 / (widths[i - 1] * (width + widths[i - 1]))));
  }

  emptyMoves(): Moves {
    const size = this.grid.y.length;
    return { up: new Float64Array(size), down: new Float64Array(size) };
  }

  /** `-V_y/V_yy` at an inner node, within its bounds of 0 and λ - y. */
  riskBudget(value: Float64Array, i: number): number {
    const { widths, gap } = this.grid;
    const above = (value[i + 1] - value[i]) * this.upWeight[i];
    const below = (value[i - 1] - value[i]) * this.downWeight[i];
    const fall = widths[i] * below - widths[i - 1] * above;
    const bend = 2 * (above + below);
    return fall >= bend * gap[i] ? gap[i] : fall > 0 ? fall / bend : 0;
  }

  /**
   * Writes the moves over `dt` that minimise the expectation of `value` at time `t`, and replaces `value` by it. This
   * is where a capped plan spends its time, so it is one pass, with `riskBudget` written out.
   */
  stepBack(value: Float64Array, t: number, dt: number, { up, down }: Moves): void {
    const { y, gap, widths, toleranceLimit } = this.grid;
    const { starts, driftBase, driftSlope, varianceBase, varianceSlope } = this.market.curve;
    const { upWeight, downWeight, freeOwn, freeRate } = this;
    const pending = this.market.pending(t);
    const limit = Math.min(toleranceLimit, starts[starts.length - 2]);
    let piece = 0;
    let from = starts[0];
    let to = starts[1];
    let here = value[0];
    let next = value[1];
    let width = widths[0];
    for (let i = 1, last = widths.length; i < last; i++) {
      const lower = width;
      const fromBelow = here - next;
      here = next;
      next = value[i + 1];
      width = widths[i];
      const own = y[i] - pending;
      let rise = 0;
      let drop = 0;
      if (own > 0) {
        const upward = upWeight[i];
        const downward = downWeight[i];
        const above = (next - here) * upward;
        const below = fromBelow * downward;
        const fall = width * below - lower * above;
        const bend = 2 * (above + below);
        let tolerance = fall >= bend * gap[i] ? gap[i] / own : fall > 0 ? fall / (bend * own) : 0;
        if (tolerance > limit) tolerance = limit;
        if (tolerance >= to || tolerance < from) {
          while (tolerance >= starts[piece + 1]) piece++;
          while (tolerance < starts[piece]) piece--;
          from = starts[piece];
          to = starts[piece + 1];
        }
        const drift = own * (driftBase[piece] + driftSlope[piece] * tolerance);
        const spread = own * own * (varianceBase[piece] + varianceSlope[piece] * tolerance * tolerance);
        if (spread > drift * width) {
          rise = dt * upward * (spread + drift * lower);
          drop = dt * downward * (spread - drift * width);
        } else {
          if (own !== freeOwn[i]) this.findFreeRate(i, own, limit);
          rise = dt * freeRate[i];
        }
      }
      up[i] = rise;
      down[i] = drop;
      value[i] = here + rise * (next - here) + drop * fromBelow;
    }
  }

  /** While the chain only moves up, risk costs nothing: the best choice takes all the drift that this allows. */
  private findFreeRate(i: number, own: number, limit: number): void {
    const { widths, gap } = this.grid;
    const { curve } = this.market;
    this.freeOwn[i] = own;
    const tolerance = Math.min(curve.toleranceForVariance(widths[i] / own, 0), gap[i] / own, limit);
    this.freeRate[i] = (own * curve.driftAt(tolerance)) / widths[i];
  }
}

/** Replaces `values` by their expectation after one move. */
export function expectAfter({ up, down }: Moves, values: Float64Array): void {
  let below = values[0];
  let here = values[1];
  for (let i = 1, last = values.length - 1; i < last; i++) {
    const above = values[i + 1];
    values[i] = here + up[i] * (above - here) + down[i] * (below - here);
    below = here;
    here = above;
  }
}

/** Replaces the chance of being at each node by that after one move. */
export function carry({ up, down }: Moves, mass: Float64Array): void {
  let inflow = 0;
  for (let i = 0; i < mass.length - 1; i++) {
    const outflow = up[i] * mass[i] - down[i + 1] * mass[i + 1];
    mass[i] += inflow - outflow;
    inflow = outflow;
  }
  mass[mass.length - 1] += inflow;
}
