import { MOST_SHORT_PIECES, NARROW_WINDOW, SHORT_PIECE, SMALLEST_G, WIDE_WINDOW } from '../tolerances.ts';
import type { BranchData } from '../riccati/branch-problem.ts';
import type { MeasuredRates } from './coefficients.ts';
import { fromZ, GainPiece, toZ } from './gain-piece.ts';
import { GainSeries } from './gain-series.ts';
import type { GainSolver } from './gain-solver.ts';
import { type Exit, ExitSearch } from './exit-search.ts';

/**
 * Follows the best gain as G moves one way under constant data, piece by piece. Where one piece ends, one row is held
 * or released, so the next costs O(n²); the Hessian is factored again only when a piece ends far from its anchor.
 */
export class GainPath {
  private readonly series: GainSeries;
  private readonly search: ExitSearch;
  private anchor = 0;
  private shortPieces = 0;
  /** How the last piece ended, if the solver's working set is still that piece's. */
  private exit?: Exit;

  constructor(
    readonly solver: GainSolver,
    public data: BranchData,
  ) {
    solver.coefficients.load(data);
    this.series = new GainSeries(solver);
    this.search = new ExitSearch(this.series, solver.qp.set);
  }

  /** Starts afresh on another stretch's data, with the same storage. */
  moveTo(data: BranchData): this {
    this.solver.coefficients.load((this.data = data));
    [this.shortPieces, this.exit] = [0, undefined];
    return this;
  }

  /** With R = 0, and so S = 0, G cancels from the QP: one piece then serves every G. */
  everywhere(): GainPiece | undefined {
    if (!this.solver.coefficients.R.isZero) return undefined;
    const { A, controlDrift, variance, cost } = this.solver.solve(this.data, 1);
    const terms = Float64Array.from([...this.solver.K.entries()].flat());
    const series = { A, controlDrift: [controlDrift], variance: [variance], cost: [cost] };
    return new GainPiece(1, NaN, terms, series, this.solver.multipliers());
  }

  /** No series reaches G = 0. Up to this G the gain hardly bends, so that one step with few QPs gets there. */
  firstG(): number {
    const { DD, R } = this.solver.coefficients;
    const weight = R.diagonal.reduce((sum, cost, j) => sum + (cost > 0 ? DD.diagonal[j] / cost : 0), 0);
    return NARROW_WINDOW / weight;
  }

  /** Solves the QP at the G where the path begins. The first piece starts from its working set. */
  begin(G: number): MeasuredRates {
    this.exit = { z: 0 };
    return this.solver.solve(this.data, G);
  }

  /** The piece that starts at G, where the last one ended. Undefined where no series serves. */
  pieceFrom(G: number, direction: number): GainPiece | undefined {
    const { exit } = this;
    this.exit = undefined;
    if (G < SMALLEST_G || this.solver.nullSpaceAt(this.data, G)) return undefined;
    const continued =
      exit && this.shortPieces < MOST_SHORT_PIECES && this.pass(exit, G, direction) && this.expand(G, direction);
    if (continued) return continued;
    const isStuck = this.shortPieces > MOST_SHORT_PIECES;
    if (isStuck) this.shortPieces = 0;
    return isStuck ? undefined : this.restart(G, direction);
  }

  /** Makes the change that ended the last piece. Returns false if it takes more than one row to do so. */
  private pass({ row, z }: Exit, G: number, direction: number): boolean {
    const { set } = this.solver.qp;
    if (row !== undefined) {
      if (set.held[row] >= 0) set.release(row);
      else if (!set.hold(row)) return false;
      if (Math.abs(z) < NARROW_WINDOW) return true;
    }
    const isSettled = row === undefined && z !== 0;
    this.anchor = fromZ(direction * (isSettled ? WIDE_WINDOW : NARROW_WINDOW), G);
    this.solver.pose(this.anchor);
    return true;
  }

  /** Solves the QP just past G, where any ties at G are broken the way that G is going. */
  private restart(G: number, direction: number): GainPiece | undefined {
    this.anchor = fromZ(direction * SHORT_PIECE, G);
    if (this.solver.nullSpaceAt(this.data, this.anchor)) return undefined;
    this.solver.solve(this.data, this.anchor);
    return this.expand(this.anchor, direction);
  }

  private expand(G: number, direction: number): GainPiece | undefined {
    const { series, anchor } = this;
    const from = toZ(G, anchor);
    series.start(anchor);
    const exit = this.search.find(from, direction * WIDE_WINDOW);
    if (!exit) return undefined;
    this.exit = exit;
    this.shortPieces = Math.abs(exit.z - from) < SHORT_PIECE ? this.shortPieces + 1 : 0;
    return series.toPiece(fromZ(exit.z, anchor));
  }
}
