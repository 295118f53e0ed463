import { ROUNDING, STAGES } from '@conelq/numerics';
import { type Field, type Step, Stepper, valueAt } from '../time/stepper.ts';
import { longestStep, type Stretch, within } from '../time/stretches.ts';
import { SERIES_STEP_ERROR, SETTLED, STEP_ERROR, SUSPECT_STEP } from '../tolerances.ts';
import { atTime, type BranchData, type BranchProblem } from './branch-problem.ts';
import { type MeasuredRates, tangentOf } from './coefficients.ts';
import { GainPath } from './gain-path.ts';
import type { GainPiece } from './gain-piece.ts';
import type { GainSolver } from './gain-solver.ts';
import { refusePole } from './poles.ts';

/** One step of G, with the gain's series over it if there is one. */
export interface Span {
  readonly step: Step;
  readonly piece?: GainPiece;
}

/** The rates at a time and a G, from that time's data. */
export type RatesOf = (data: BranchData, G: number, t: number) => MeasuredRates;

const FLAT: readonly number[] = new Array<number>(STAGES).fill(0);
const MOST_SECANT_STEPS = 40;
/** A step is aimed this far past the estimated end of a piece, since the series is good only a little beyond it. */
const OVERSHOOT = 1.1;

/** Integrates back over one stretch from G at its end, with any data. Yields the spans, latest first. */
export function* sweep(problem: BranchProblem, stretch: Stretch, G: number, ratesOf: RatesOf): Generator<Span> {
  const { start, end } = stretch;
  const longest = longestStep(problem, problem.at(start).B.length);
  const stepper = new Stepper(G, end, ROUNDING * end, STEP_ERROR);
  // Newton's method comes back to the same times, and data can be dear to evaluate and validate.
  const known = new Map<number, BranchData>();
  const field: Field = (tau, value) => {
    const t = within(stretch, end - tau);
    const data = known.get(t) ?? problem.at(t);
    known.set(t, data);
    return tangentOf(
      atTime(problem, t, () => ratesOf(data, value, t)),
      value,
    );
  };
  while (stepper.tau < end - start) {
    const step = stepper.propose(field, Math.min(end - start, stepper.tau + longest));
    if (step.length < SUSPECT_STEP * end) refusePole(problem, stretch, within(stretch, end - step.to));
    stepper.accept(step);
    yield { step };
    known.clear();
  }
}

/** The same for a stretch with constant data, where φ comes from the gain's series and so costs almost nothing. */
export function* sweepConstant(
  data: BranchData,
  { start, end }: Stretch,
  G: number,
  solver: GainSolver,
): Generator<Span> {
  const length = end - start;
  const stepper = new Stepper(G, end, 0, SERIES_STEP_ERROR);
  const path = new GainPath(solver, data);
  const everywhere = path.everywhere();
  let piece = everywhere;
  const field: Field = (_, value) => tangentOf(piece ? piece.ratesAt(value) : solver.solve(data, value), value);
  const first = tangentOf(everywhere ? everywhere.ratesAt(G) : path.begin(G), G);
  const direction = Math.sign(first.growth * G + first.cost) || 1;
  while (stepper.tau < length) {
    const { tau, G } = stepper;
    if (!piece || direction * (G - piece.until) >= 0) piece = path.pieceFrom(G, direction);
    const { growth, cost, noise } = field(tau, G);
    const speed = direction * (growth * G + cost);
    if (!Number.isFinite(speed + noise)) throw stepper.outOfRange('above');
    if (speed <= SETTLED * G * Math.max(0, -growth) + noise) {
      yield { step: flatStep(tau, length, G), piece };
      return;
    }
    const gap = everywhere ? Infinity : piece ? Math.abs(piece.until - G) : G === 0 ? path.firstG() : Infinity;
    const aim = tau + (OVERSHOOT * gap) / speed;
    // A piece can be over before the time has moved.
    const whole = aim > tau || !piece ? stepper.propose(field, aim > tau ? Math.min(length, aim) : length) : undefined;
    const step = whole && piece && !everywhere ? cutAt(whole, piece.until, direction) : whole;
    if (step) {
      stepper.accept(step);
      yield { step, piece };
    }
    if (piece && (!step || step !== whole)) stepper.G = piece.until;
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
  return { from, to, length: to - from, start: G, curve: FLAT };
}

/** The step up to where G passes `until`, by the secant method; the whole step if it does not. */
function cutAt(step: Step, until: number, direction: number): Step {
  let [older, olderGap] = [step.from, step.start - until];
  let [to, gap] = [step.to, valueAt(step, step.to) - until];
  if (direction * gap <= 0) return step;
  for (let i = 0; i < MOST_SECANT_STEPS && Math.abs(gap) > Number.EPSILON * until && gap !== olderGap; i++) {
    const next = to - (gap * (to - older)) / (gap - olderGap);
    older = to;
    olderGap = gap;
    to = Math.max(step.from, Math.min(step.to, next));
    gap = valueAt(step, to) - until;
  }
  return { ...step, to };
}
