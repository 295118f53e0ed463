import { findRoot, ROUNDING, STAGES, type Step } from '@conelq/numerics';
import { longestStep, type Stretch, within } from '../time/stretches.ts';
import { SERIES_STEP_ERROR, SETTLED, STEP_ERROR, SUSPECT_STEP } from '../tolerances.ts';
import { atTime, type BranchData, type BranchProblem, growthRate } from './branch-problem.ts';
import { type MeasuredRates, noiseOf } from '../gain/coefficients.ts';
import { GainPath } from '../gain/gain-path.ts';
import type { GainPiece } from '../gain/gain-piece.ts';
import type { GainSolver } from '../gain/gain-solver.ts';
import { TimePath } from '../gain/time-path.ts';
import { trendBetween } from '../gain/time-series.ts';
import { type Field, Integrator, outOfRange, RiccatiEquation, valueAt } from './integrator.ts';
import { refusePole } from './poles.ts';

/** One step of G, with the gain's series over it if there is one. */
export interface Span {
  readonly step: Step;
  readonly piece?: GainPiece;
  /** Whether it only breaks a tie on the way to another piece, and so does not show which constraints bind. */
  readonly isTie?: boolean;
}

/** The rates at a time and a G, from that time's data. */
export type RatesOf = (data: BranchData, G: number, t: number) => MeasuredRates;

const FLAT: readonly number[] = new Array<number>(STAGES).fill(0);
/** A step is aimed this far past the estimated end of a piece, since the series is good only a little beyond it. */
const OVERSHOOT = 1.1;

/** Integrates back over one stretch from G at its end, with any data. Yields the spans, latest first. */
export function* sweep(
  problem: BranchProblem,
  stretch: Stretch,
  G: number,
  ratesOf: RatesOf,
  path?: TimePath,
): Generator<Span> {
  const { start, end } = stretch;
  const longest = longestStep(problem, problem.at(start).B.length);
  // Newton's method comes back to the same times, and data can be dear to evaluate and validate.
  const known = new Map<number, BranchData>();
  const field: Field = (tau, value) => {
    const t = within(stretch, end - tau);
    const data = known.get(t) ?? problem.at(t);
    known.set(t, data);
    return atTime(problem, t, () => ratesOf(data, value, t));
  };
  const integrator = new Integrator(new RiccatiEquation(field, ROUNDING * end), G, end, STEP_ERROR);
  while (integrator.t < end - start) {
    const tau = integrator.t;
    const t = within(stretch, end - tau);
    const span: Span = (path && atTime(problem, t, () => path.pieceFrom(tau, integrator.y[0], problem.at(t)))) ?? {
      step: integrator.propose(Math.min(end - start, tau + longest)),
    };
    if (!span.piece && span.step.length < SUSPECT_STEP * end) refusePole(problem, within(stretch, end - span.step.to));
    integrator.accept(span.step);
    yield span;
    known.clear();
  }
}

/** The same for the best gain under data that moves continuously: by series in time, where it moves in straight lines. */
export function sweepVarying(problem: BranchProblem, stretch: Stretch, G: number, solver: GainSolver): Generator<Span> {
  const { start, end } = stretch;
  const early = problem.at(start);
  const trend =
    problem.sampled === false &&
    trendBetween(problem.at(within(stretch, end)), early, end - start, solver.coefficients.sign);
  const path = trend ? new TimePath(solver, trend, end - start, early.rows.length) : undefined;
  return sweep(problem, stretch, G, (data, value) => solver.solve(data, value), path);
}

/** The same for a stretch with constant data, where φ comes from the gain's series and so costs almost nothing. */
export function* sweepConstant(path: GainPath, { start, end }: Stretch, G: number): Generator<Span> {
  const length = end - start;
  const { solver, data } = path;
  const everywhere = path.everywhere();
  let piece = everywhere;
  const field: Field = (tau, value) => (piece ? piece.ratesAt(value, tau) : solver.solve(data, value));
  const integrator = new Integrator(new RiccatiEquation(field, 0), G, end, SERIES_STEP_ERROR);
  const first = everywhere ? everywhere.ratesAt(G, 0) : path.begin(G);
  const direction = Math.sign(growthRate(first) * G + first.cost) || 1;
  while (integrator.t < length) {
    const tau = integrator.t,
      G = integrator.y[0];
    if (!piece || direction * (G - piece.until) >= 0) piece = path.pieceFrom(G, direction);
    const rates = field(tau, G);
    const growth = growthRate(rates),
      noise = noiseOf(rates, G);
    const speed = direction * (growth * G + rates.cost);
    if (!Number.isFinite(speed + noise)) throw outOfRange('above', end - tau);
    if (speed <= SETTLED * G * Math.max(0, -growth) + noise) {
      yield { step: flatStep(tau, length, G), piece };
      return;
    }
    const gap = everywhere ? Infinity : piece ? Math.abs(piece.until - G) : G === 0 ? path.firstG() : Infinity;
    const aim = tau + (OVERSHOOT * gap) / speed;
    // A piece can be over before the time has moved.
    const whole = aim > tau || !piece ? integrator.propose(aim > tau ? Math.min(length, aim) : length) : undefined;
    const step = whole && piece && !everywhere ? cutAt(whole, piece.until, direction) : whole;
    if (step) {
      integrator.accept(step);
      yield { step, piece };
    }
    if (piece && (!step || step !== whole)) integrator.y = [piece.until];
  }
}

/**
 * Spans for a stretch on which G is out of range. With R = 0 the gain does not depend on G, so 1 stands in for it.
 * Throws `loss` where the gain does depend on it.
 */
export function sweepWithoutG(problem: BranchProblem, stretch: Stretch, solver: GainSolver, loss: Error): Span[] {
  const { start, end } = stretch;
  const length = end - start;
  if (problem.variation !== 'continuous') {
    const piece = new GainPath(solver, problem.at(start)).everywhere();
    if (!piece) throw loss;
    return [{ step: flatStep(0, length, 1), piece }];
  }
  const still = { A: 0, controlDrift: 0, variance: 0, cost: 0, growthNoise: 0, costNoise: 0 };
  const requireNoCost: RatesOf = (data) => {
    solver.coefficients.load(data);
    if (!solver.coefficients.R.isZero) throw loss;
    return still;
  };
  return [...sweep(problem, stretch, 1, requireNoCost)];
}

function flatStep(from: number, to: number, G: number): Step {
  return { from, to, length: to - from, start: [G], curve: FLAT };
}

/** The step up to where G passes `until`; the whole step if it does not. */
function cutAt(step: Step, until: number, direction: number): Step {
  const gapAt = (tau: number): number => direction * (valueAt(step, tau) - until);
  const { from: low, to: high } = step;
  const over = gapAt(high);
  if (over <= 0) return step;
  const slope = (over - gapAt(low)) / (high - low);
  const search = { low, high, tolerance: Number.EPSILON * until, stalledTolerance: ROUNDING * until };
  const guess = { at: Math.max(low, high - over / slope), slope };
  return { ...step, to: (findRoot(gapAt, guess, search) ?? guess).at };
}
