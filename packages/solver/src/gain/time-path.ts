import { fitRises, NODES, STAGES, vectorsOf, type Step } from '@conelq/numerics';
import type { BranchData } from '../riccati/branch-problem.ts';
import { MOST_SHORT_PIECES, MOST_TIME_TERMS, SHORT_PIECE, SMALLEST_G, STIFFEST, TIE } from '../tolerances.ts';
import { firstCrossing } from './crossing.ts';
import type { Exit } from './exit-search.ts';
import { GainPiece, TermStore } from './gain-piece.ts';
import type { GainSolver } from './gain-solver.ts';
import { TimeSeries, type Trend } from './time-series.ts';

/** The series is taken this far past where straight margins would end it, and at least this far. */
const REACH = { beyondStraight: 1.25, least: 1e-3 };

/**
 * Follows G and the best gain back over a stretch on which A, B, S and q move along straight lines and the rest of the
 * data is constant. Each piece has one active set, on which both are smooth, and takes one factorisation.
 */
export class TimePath {
  private readonly series: TimeSeries;
  private readonly store: TermStore;
  /** The terms of each row's margin, which is its multiplier if it is held and else its slack. */
  private readonly margins: Float64Array[];
  private known = 0;
  private readonly polynomial = new Float64Array(MOST_TIME_TERMS);
  private readonly rises = new Float64Array(STAGES);
  /** How the last piece ended, if the solver's working set is still that piece's. */
  private exit?: Exit;
  private shortPieces = 0;

  constructor(
    private readonly solver: GainSolver,
    trend: Trend,
    private readonly length: number,
    rows: number,
  ) {
    this.series = new TimeSeries(solver, trend);
    this.store = new TermStore(solver.qp.set);
    this.margins = Array.from({ length: MOST_TIME_TERMS }, vectorsOf(rows, MOST_TIME_TERMS));
  }

  /** The piece that starts at a time to go, where the data and G are these. Undefined where no series serves. */
  pieceFrom(tau: number, G: number, data: BranchData): { step: Step; piece: GainPiece; isTie: boolean } | undefined {
    const { solver, series, exit: last } = this;
    const isStuck = this.shortPieces > MOST_SHORT_PIECES;
    this.exit = undefined;
    if (isStuck) this.shortPieces = 0;
    if (isStuck || G < SMALLEST_G || solver.nullSpaceAt(data, G)) return undefined;
    let exit = last && this.pass(last, G) ? this.expand(tau, G) : undefined;
    if (!exit) {
      solver.solve(data, G);
      exit = this.expand(tau, G);
    }
    if (!exit) return undefined;
    const to =
      exit.z < (this.length - tau) / series.unit ? Math.min(tau + exit.z * series.unit, this.length) : this.length;
    this.shortPieces = exit.z < SHORT_PIECE ? this.shortPieces + 1 : 0;
    this.exit = exit;
    return to > tau
      ? { step: this.stepOf(tau, to, G), piece: this.toPiece(tau), isTie: exit.z < TIE }
      : this.pieceFrom(tau, G, data);
  }

  /** Makes the change that ended the last piece. Returns false if it takes more than one row to do so. */
  private pass({ row }: Exit, G: number): boolean {
    const { set } = this.solver.qp;
    if (row !== undefined && set.held[row] >= 0) set.release(row);
    else if (row !== undefined && !set.hold(row)) return false;
    this.solver.pose(G);
    return true;
  }

  private expand(tau: number, G: number): Exit | undefined {
    const { series, margins } = this;
    series.start(G, this.length);
    // A series cannot take the long steps that a G which has settled allows.
    if (!(this.length < STIFFEST * series.unit)) return undefined;
    this.known = 0;
    this.findMargins();
    const { equality } = this.solver.qp.set.rows;
    const [levels, slopes] = margins;
    let straight = Infinity;
    for (let row = 0; row < levels.length; row++) {
      if (slopes[row] < 0 && !equality[row]) straight = Math.min(straight, -levels[row] / slopes[row]);
    }
    const wanted = Math.min(
      Math.max(REACH.beyondStraight * straight, REACH.least),
      (this.length - tau) / series.unit,
      1,
    );
    const window = series.cover(wanted);
    this.findMargins();
    return window > 0 ? this.firstExit(window) : undefined;
  }

  private findMargins(): void {
    const { set } = this.solver.qp;
    const { rows, held } = set;
    const { gains, gradients, count } = this.series;
    for (; this.known < count; this.known++) {
      const k = this.known;
      const terms = this.margins[k];
      rows.multiply(gains[k], terms);
      for (let row = 0; row < terms.length; row++) {
        terms[row] =
          held[row] >= 0 ? -set.slopeAlong(row, gradients[k]) : (k === 0 ? rows.limits[row] : 0) - terms[row];
      }
    }
  }

  private firstExit(window: number): Exit | undefined {
    const { margins, polynomial } = this;
    const { set, linear } = this.solver.qp;
    const { rows, held } = set;
    const { count, gains } = this.series;
    let exit: Exit = { z: window };
    for (let row = 0; row < rows.count; row++) {
      if (rows.equality[row] && held[row] >= 0) continue;
      let fall = 0;
      for (let k = count - 1; k > 0; k--) fall = (fall + Math.max(0, -(polynomial[k] = margins[k][row]))) * exit.z;
      polynomial[0] = margins[0][row];
      if (polynomial[0] >= fall && !rows.equality[row]) continue;
      const magnitudeOf = (): number =>
        held[row] < 0 ? rows.magnitude(row, gains[0]) : set.multiplierMagnitude(row, linear, gains[0]);
      // An equality that the held rows implied until one was released can be left on either side.
      for (let side = rows.equality[row]; side >= 0; side--) {
        const z = firstCrossing(polynomial, count, window, 0, exit.z, magnitudeOf);
        if (z === undefined) return undefined;
        if (z !== exit.z) exit = { z, row };
        for (let k = 0; k < count; k++) polynomial[k] = -polynomial[k];
      }
    }
    return exit;
  }

  private stepOf(from: number, to: number, G: number): Step {
    const { growth, count, unit } = this.series;
    for (let i = 0; i < STAGES; i++) {
      const z = (NODES[i] * (to - from)) / unit;
      let rise = 0;
      for (let k = count; k > 0; k--) rise = (rise + growth[k]) * z;
      this.rises[i] = G * rise;
    }
    return { from, to, length: to - from, start: [G], curve: fitRises(this.rises) };
  }

  private toPiece(from: number): GainPiece {
    const { count, unit, trend, gains, controlDrift, variance, cost } = this.series;
    const listed = (terms: Float64Array): number[] => {
      const list = [terms[0]];
      for (let k = 1; k < count; k++) list.push(terms[k]);
      return list;
    };
    const { A } = this.solver.coefficients;
    const rates = {
      A,
      slopeOfA: unit * trend.A,
      controlDrift: listed(controlDrift),
      variance: listed(variance),
      cost: listed(cost),
    };
    return new GainPiece({ from, unit }, NaN, this.store.pack(gains, count), rates);
  }
}
