import { diagonalOf, lastAtMost, plain, type RowSet, STAGES } from '@conelq/numerics';
import { requireTime } from '../solution/results.ts';
import type { Binding, OptimalGain } from '../solution/types.ts';
import { integralOver, type OfTime } from '../time/integral.ts';
import { type Stretch, stretchesOf, within } from '../time/stretches.ts';
import { LEFT_LIMIT, SMALL_EXPONENT, TIE } from '../tolerances.ts';
import { bindingIntervals, tightRows } from './binding.ts';
import { atTime, type BranchData, type BranchProblem, type Rates, type Sign } from './branch-problem.ts';
import { atOnset } from './conflict.ts';
import { GainPath } from '../gain/gain-path.ts';
import { GainSolver } from '../gain/gain-solver.ts';
import { OutOfRange, valueAt } from './integrator.ts';
import { type Span, sweepConstant, sweepVarying, sweepWithoutG } from './sweep.ts';

/**
 * One branch's solution over a finite horizon. At a break each figure is its limit from the right, and at T from the
 * left.
 */
export interface FiniteBranch {
  /** The cost to go per x². With R = 0 the rest is known even where G is out of range, and only this throws there. */
  G(t: number): number;
  /** The control per |x|, as a new array. */
  K(t: number): number[];
  /** G and K, with the constraints' multipliers. */
  at(t: number): OptimalGain;
  /** The rates under the optimal gain. */
  rates(t: number): Rates;
  /** `t ↦ ∫₀ᵗ rate`, for a function that is smooth between breaks. Where G is out of range, it gets 1 for G. */
  integral(rate: (rates: Rates, G: number) => number): OfTime;
  /** The constraints that bind at some time. */
  binding(): Binding[];
}

/** Solves `-dG/dt = φ(t, G)`, `G(T) = qT` for one sign of the state. */
export function solveBranch(problem: BranchProblem, sign: Sign): FiniteBranch {
  return new SolvedBranch(problem, sign);
}

/** A stretch with its spans, which start at the rising times to go in `offsets`. */
interface SolvedStretch extends Stretch {
  readonly spans: readonly Span[];
  readonly offsets: readonly number[];
  readonly rows: RowSet;
  /** Set if G is out of range here, and the gain known without it. */
  readonly loss?: OutOfRange;
}

class SolvedBranch implements FiniteBranch {
  private readonly solver: GainSolver;
  /** Redundant rows have many sets of multipliers. With a solver of their own, reading a gain cannot change the choice. */
  private dualSolver?: GainSolver;
  private readonly stretches: SolvedStretch[] = [];
  private readonly starts: readonly number[];
  private last?: { t: number; K: number[] };
  private path?: GainPath;
  private knots?: readonly number[];
  /** Several integrals sample the same times, and without a series each sample is a QP. */
  private readonly sampledRates = new Map<number, Rates>();

  constructor(
    private readonly problem: BranchProblem,
    sign: Sign,
  ) {
    this.solver = new GainSolver(problem.at(0).B.length, sign, problem.constraints);
    let G = problem.qT;
    for (const stretch of stretchesOf(problem).reverse()) {
      G = this.during(stretch.start, () => this.solveStretch(stretch, G));
    }
    this.starts = this.stretches.reverse().map(({ start }) => start);
  }

  G(t: number): number {
    const stretch = this.stretchAt(t);
    if (stretch.loss) throw stretch.loss;
    return valueAt(spanAt(stretch, stretch.end - t).step, stretch.end - t);
  }

  K(t: number): number[] {
    // A loop over states asks for one time again and again.
    if (!this.last || this.last.t !== t) {
      this.findGain(t);
      this.last = { t, K: plain(this.solver.K) };
    }
    return this.last.K.slice();
  }

  at(t: number): OptimalGain {
    const G = this.G(t);
    const find = (): number[] => this.multipliersAt(t, G);
    let multipliers: number[] | undefined;
    return {
      G,
      K: this.K(t),
      get multipliers() {
        return (multipliers ??= find());
      },
    };
  }

  rates(t: number): Rates {
    return this.sample(t, 0, (rates) => rates);
  }

  integral(rate: (rates: Rates, G: number) => number): OfTime {
    this.knots ??= [...this.stretches.flatMap((stretch) => samplesOf(stretch, 1)), this.problem.horizon];
    // After a huge terminal cost G falls faster than t can be resolved. Data that varies is only known at t, though.
    const varies = this.problem.variation === 'continuous';
    return integralOver(
      (t, rest) => this.sample(t, varies ? 0 : rest, rate, this.sampledRates),
      this.knots,
      varies,
      SMALL_EXPONENT,
    );
  }

  binding(): Binding[] {
    const { constraints, horizon, variation } = this.problem;
    const tightAt = (t: number): Uint8Array => tightRows(this.findGain(t), this.solver.K);
    // The same rows are tight throughout a piece, but at its ends others are within rounding of it.
    const known = new Map<Span, Uint8Array>();
    const tightAround = (t: number): Uint8Array => {
      const stretch = this.stretchAt(t);
      let index = lastAtMost(stretch.offsets, stretch.end - t);
      while (stretch.spans[index].isTie && stretch.spans[index + 1]?.piece) index++;
      const span = stretch.spans[index];
      if (!span.piece) return tightAt(t);
      const tight = known.get(span) ?? tightAt(middleOf(stretch, span));
      known.set(span, tight);
      return tight;
    };
    const times = this.stretches.flatMap((stretch) =>
      variation === 'continuous'
        ? [...samplesOf(stretch, STAGES), within(stretch, stretch.end)]
        : [stretch.start, ...middlesOf(stretch), within(stretch, stretch.end)],
    );
    return bindingIntervals(constraints, times, horizon, tightAround);
  }

  /** A function of the rates and G at `t + rest`. Rates that take a QP are kept in `known`. */
  private sample<Value>(
    t: number,
    rest: number,
    of: (rates: Rates, G: number) => Value,
    known?: Map<number, Rates>,
  ): Value {
    const stretch = this.stretchAt(t);
    const tau = Math.max(0, stretch.end - t - rest);
    const { step, piece } = spanAt(stretch, tau);
    const G = valueAt(step, tau);
    if (piece) return of(piece.ratesAt(G, tau), G);
    const rates = known?.get(t) ?? this.solveAt(stretch, t, G);
    known?.set(t, rates);
    return of(rates, G);
  }

  /** Goes back over a stretch from G at its end, and returns G at its start. */
  private solveStretch({ start, end }: Stretch, G: number): number {
    const { problem, solver } = this;
    let loss = this.stretches.at(-1)?.loss;
    const spans: Span[] = [];
    if (!loss) {
      try {
        const found =
          problem.variation === 'continuous'
            ? sweepVarying(problem, { start, end }, G, solver)
            : sweepConstant(this.pathOn(problem.at(start)), { start, end }, G);
        for (const span of found) spans.push(span);
      } catch (error) {
        if (!(error instanceof OutOfRange)) throw error;
        loss = error;
      }
    }
    const last = spans.at(-1)?.step;
    const reached = loss ? end - (last?.to ?? 0) : start;
    if (last) this.keep({ start: reached, end }, spans);
    if (loss) this.keep({ start, end: reached }, sweepWithoutG(problem, { start, end: reached }, solver, loss), loss);
    return last ? valueAt(last, last.to) : NaN;
  }

  private pathOn(data: BranchData): GainPath {
    return (this.path = this.path?.moveTo(data) ?? new GainPath(this.solver, data));
  }

  private keep({ start, end }: Stretch, spans: readonly Span[], loss?: OutOfRange): void {
    const offsets = spans.map(({ step }) => step.from);
    this.stretches.push({ start, end, spans, offsets, rows: this.solver.coefficients.rows, loss });
  }

  /** Puts the gain at t in `solver.K`, and returns the rows that apply then. */
  private findGain(t: number): RowSet {
    const stretch = this.stretchAt(t);
    const { step, piece } = spanAt(stretch, stretch.end - t);
    const G = valueAt(step, stretch.end - t);
    if (!piece) {
      this.solveAt(stretch, t, G);
      return this.solver.coefficients.rows;
    }
    piece.gainAt(G, stretch.end - t, this.solver.K);
    stretch.rows.clampToBounds(this.solver.K);
    return stretch.rows;
  }

  private solveAt(stretch: Stretch, t: number, G: number, solver = this.solver): Rates {
    const { problem } = this;
    const data = problem.at(within(stretch, t));
    if (G === 0 && t === problem.horizon) {
      // If R vanishes with G, the limit of the gain depends on their ratio on the way.
      const near = within(stretch, t * (1 - LEFT_LIMIT));
      const final = diagonalOf(data.R);
      if (diagonalOf(problem.at(near).R).some((cost, j) => cost > 2 * final[j]))
        return this.solveAt(stretch, near, this.G(near), solver);
    }
    return this.during(t, () => solver.solve(data, G));
  }

  /** Runs `action`, and gives its failure a time. */
  private during<Result>(t: number, action: () => Result): Result {
    try {
      return atTime(this.problem, t, action);
    } catch (error) {
      throw atOnset(error, this.problem, this.solver.K.length);
    }
  }

  private multipliersAt(t: number, G: number): number[] {
    const stretch = this.stretchAt(t);
    const { piece } = spanAt(stretch, stretch.end - t);
    // One piece serves every G where R = 0, and the multipliers are then proportional to G.
    if (piece?.multipliersPerG) return piece.multipliersPerG.map((multiplier) => G * multiplier);
    const solver = (this.dualSolver ??= new GainSolver(
      this.solver.K.length,
      this.solver.coefficients.sign,
      this.problem.constraints,
    ));
    this.solveAt(stretch, t, G, solver);
    return solver.multipliers();
  }

  private stretchAt(t: number): SolvedStretch {
    return this.stretches[lastAtMost(this.starts, requireTime(t, this.problem.horizon))];
  }
}

/** The span at a time to go within the stretch. */
function spanAt({ spans, offsets }: SolvedStretch, tau: number): Span {
  return spans[lastAtMost(offsets, tau)];
}

/** Rising times from a stretch's start that divide each of its spans into equal parts. */
function samplesOf(stretch: SolvedStretch, parts: number): number[] {
  const times = [stretch.start];
  for (let i = stretch.spans.length - 1; i >= 0; i--) {
    const { from, to } = stretch.spans[i].step;
    for (let part = parts - 1; part >= 0; part--) {
      const t = stretch.end - (from + ((to - from) * part) / parts);
      if (t > times[times.length - 1] && t < stretch.end) times.push(t);
    }
  }
  return times;
}

function middleOf(stretch: Stretch, { step }: Span): number {
  return within(stretch, stretch.end - (step.from + step.to) / 2);
}

/** The rising middles of a stretch's spans, but for those that only break a tie on the way to another piece. */
function middlesOf(stretch: SolvedStretch): number[] {
  const shows = ({ step, piece }: Span): boolean =>
    step.to === stretch.end - stretch.start || !piece || !(Math.abs(piece.until - step.start[0]) < TIE * step.start[0]);
  return stretch.spans
    .filter(shows)
    .map((span) => middleOf(stretch, span))
    .reverse();
}
