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

  constructor(market: CappedMarket, grid: Grid) {
    const { widths } = grid;
    this.market = market;
    this.grid = grid;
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

  /** Writes the moves over `dt` that minimise the expectation of `value` at time `t`. */
  choose(value: Float64Array, t: number, dt: number, { up, down }: Moves): void {
    const { y, gap, widths, toleranceLimit } = this.grid;
    const { curve } = this.market;
    const { starts, driftBase, driftSlope, varianceBase, varianceSlope } = curve;
    const { upWeight, downWeight } = this;
    const pending = this.market.pending(t);
    const limit = Math.min(toleranceLimit, starts[starts.length - 2]);
    let piece = 0;
    for (let i = 1; i < widths.length; i++) {
      const own = y[i] - pending;
      if (own <= 0) {
        up[i] = down[i] = 0;
        continue;
      }
      let tolerance = this.riskBudget(value, i) / own;
      if (tolerance > limit) tolerance = limit;
      while (tolerance >= starts[piece + 1]) piece++;
      while (tolerance < starts[piece]) piece--;
      const drift = own * (driftBase[piece] + driftSlope[piece] * tolerance);
      const spread = own * own * (varianceBase[piece] + varianceSlope[piece] * tolerance * tolerance);
      if (spread > drift * widths[i]) {
        up[i] = dt * upWeight[i] * (spread + drift * widths[i - 1]);
        down[i] = dt * downWeight[i] * (spread - drift * widths[i]);
      } else {
        // While the chain only moves up, risk costs nothing: the best choice takes all the drift that this allows.
        const free = Math.min(curve.toleranceForVariance(widths[i] / own, 0), gap[i] / own, limit);
        up[i] = (dt * own * curve.driftAt(free)) / widths[i];
        down[i] = 0;
      }
    }
  }
}

/** Replaces `values` by their expectation after one move. */
export function expectAfter({ up, down }: Moves, values: Float64Array): void {
  let below = values[0];
  for (let i = 1; i < values.length - 1; i++) {
    const here = values[i];
    values[i] = here + up[i] * (values[i + 1] - here) + down[i] * (below - here);
    below = here;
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
