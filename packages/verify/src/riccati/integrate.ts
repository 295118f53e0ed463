import { short } from '@conelq/model';
import { cached, once } from '../kernels/memo.ts';
import { lastAtMost, relative, rising } from '../kernels/vectors.ts';
import { Inconclusive } from '../run/check.ts';
import { CANCELLATION_FLOOR } from '../run/tolerances.ts';
import { type Equation, inside, pieces } from './equation.ts';
import type { Rates } from './hamiltonian.ts';
import { panel } from './panel.ts';

/** The relative error allowed in a step, before extrapolation takes most of it away. */
const STEP_TOLERANCE = 1e-10;
/** A step this short, relative to the horizon, is taken whatever its error: time itself has no finer digits. */
const SHORTEST_STEP = 2 * Number.EPSILON;
/** Steps that agree to this share of the tolerance need no third opinion. */
const BEYOND_CHANCE = 1e-3;
/** A panel that is not smooth enough is halved this often, and then left to the Runge-Kutta steps. */
const MOST_HALVINGS = 4;
const UNEVEN = 0.3;
/** A prime, so that a wave with a round number of periods is not read at one phase. */
const LEAST_STEPS = 13;
/** Between two knots, and through the whole horizon. */
const MOST_STEPS = { piece: 20_000, path: 400_000 };
/** The stages of a step share times with each other and with the next step. */
const TIMES_KEPT = 64;
/** Doubles lose digits below 2e-308, so values smaller than this count as zero. */
export const UNDERFLOW = 1e-290;

/** `-dy/dt = N·y + c`, where N and c may depend on t and y. */
export type Slope = ((t: number, y: number) => Rates) & { readonly isLinear?: true };

/** A value with `mass`, the accumulated size of the terms that were summed to reach it. */
export interface Integral {
  readonly y: number;
  readonly mass: number;
}

type Span = readonly [from: number, to: number];
type OnStep = (t: number, value: Integral) => void;
export type Clock = Pick<Equation, 'knots' | 'variation' | 'horizon'>;

/** The rates of `-dy/dt = N·y + c` where neither N nor c is a sum that cancels. */
export function plainRates(N: number, c: number): Rates {
  return { N, c, sizeOfN: Math.abs(N), sizeOfC: Math.abs(c) };
}

export function exactly(y: number): Integral {
  return { y, mass: Math.abs(y) };
}

/** The size against which an error in the integral is judged. */
export function sizeOf({ y, mass }: Integral): number {
  return Math.max(Math.abs(y), CANCELLATION_FLOOR * mass, UNDERFLOW);
}

/** `(value - integral) / size`, with its sign. */
export function gap(value: number, integral: Integral): number {
  return relative(value - integral.y, Math.max(Math.abs(value), sizeOf(integral)));
}

/** `(eᶻ - 1)/z`. */
function phi1(z: number): number {
  return z === 0 ? 1 : Math.expm1(z) / z;
}

/** φ₂ and φ₃ of exponential integrators, where `φₖ(z) = Σ zʲ/(j + k)!`; by the series where the formula cancels. */
function higherPhis(z: number): [number, number] {
  if (Math.abs(z) > 1) {
    const phi2 = (phi1(z) - 1) / z;
    return [phi2, (phi2 - 1 / 2) / z];
  }
  let nested = 1;
  for (let k = 20; k > 3; k--) nested = 1 + (nested * z) / k;
  return [1 / 2 + (z * nested) / 6, nested / 6];
}

/**
 * One step back in time of Cox and Matthews' fourth-order exponential Runge-Kutta method. It is exact for constant N
 * and c, so neither a long settled horizon nor hundreds of orders of growth shorten its steps.
 */
function exponentialStep(slope: Slope, t: number, y: number, first: Rates, h: number): number {
  const rest = (time: number, value: number): number => {
    if (!Number.isFinite(value)) return NaN;
    const { N, c } = slope(time, value);
    return (N - first.N) * value + c;
  };
  const z = first.N * h;
  const [halfGrowth, halfWeight] = [Math.exp(z / 2), (h / 2) * phi1(z / 2)];
  const a = halfGrowth * y + halfWeight * first.c;
  const restA = rest(t - h / 2, a);
  const restB = rest(t - h / 2, halfGrowth * y + halfWeight * restA);
  const restEnd = rest(t - h, halfGrowth * a + halfWeight * (2 * restB - first.c));
  const [phi2, phi3] = higherPhis(z);
  const bend = (phi2 - 2 * phi3) * 2 * (restA + restB - 2 * first.c) + (4 * phi3 - phi2) * (restEnd - first.c);
  return halfGrowth * (halfGrowth * y) + h * (phi1(z) * first.c + bend);
}

/** Two half steps, extrapolated, with their distance from one whole step relative to the tolerance. */
function doubledStep(slope: Slope, t: number, { y, mass }: Integral, first: Rates, h: number): [Integral, number] {
  const whole = exponentialStep(slope, t, y, first, h);
  const half = exponentialStep(slope, t, y, first, h / 2);
  if (!Number.isFinite(whole + half)) return [exactly(NaN), NaN];
  const middle = slope(t - h / 2, half);
  const end = exponentialStep(slope, t - h / 2, half, middle, h / 2);
  const z = middle.N * h;
  const added = (h * (Math.abs(end) * middle.sizeOfN + phi1(z) * middle.sizeOfC)) / Math.max(1, -z);
  const next = { y: end + (end - whole) / 15, mass: Math.min(mass * Math.exp(z) + added, Number.MAX_VALUE) };
  const allowed = STEP_TOLERANCE * sizeOf(next);
  const error = Math.abs(end - whole) / allowed;
  if (error > 1 || error < BEYOND_CHANCE) return [next, error];
  // Across a kink the two can agree by chance, and both be far off. An uneven pair of steps then differs from them.
  const part = exponentialStep(slope, t, y, first, UNEVEN * h);
  const uneven = exponentialStep(slope, t - UNEVEN * h, part, slope(t - UNEVEN * h, part), (1 - UNEVEN) * h);
  return [next, Math.max(error, Math.abs(end - uneven) / allowed)];
}

function acrossPiece(clock: Clock, slope: Slope, [from, to]: Span, start: Integral, onStep?: OnStep): Integral {
  const within: Slope = (t, y) => slope(Math.max(from, inside(t, to)), y);
  const longest = clock.variation === 'continuous' ? clock.horizon / LEAST_STEPS : Infinity;
  const shortest = SHORTEST_STEP * clock.horizon;
  let [t, value, proposed] = [to, start, longest];
  let first = within(t, value.y);
  for (let steps = 0; steps < MOST_STEPS.piece; steps++) {
    // The step is the distance between two doubles, so that rounding in t does not add up.
    const next = Math.max(from, t - Math.min(Math.max(proposed, shortest), longest));
    const h = t - next;
    const [reached, error] = doubledStep(within, t, value, first, h);
    if (error <= 1 || proposed <= shortest || h <= shortest) {
      if (!Number.isFinite(reached.y)) throw new Inconclusive(`The integral overflows near t = ${short(t)}.`);
      [t, value] = [next, reached];
      onStep?.(t, value);
      if (t <= from) return value;
      first = within(t, value.y);
    }
    proposed = h * Math.min(5, Math.max(0.1, 0.85 * error ** -0.2 || 0));
  }
  throw tooManySteps(t);
}

function byPanels(clock: Clock, slope: Slope, [from, to]: Span, start: Integral, onStep?: OnStep, depth = 0): Integral {
  const found = panel((t) => slope(Math.max(from, inside(t, to)), 0), from, to);
  if (found) {
    const { growth, gained, errors, middle } = found;
    const y = growth * start.y + gained;
    const added = (to - from) * (Math.abs(y) * middle.sizeOfN + middle.sizeOfC);
    const next = { y, mass: Math.min(start.mass * growth + added, Number.MAX_VALUE) };
    const error = errors[0] * (Math.abs(y) + Math.abs(gained)) + errors[1];
    if (Number.isFinite(y) && error <= STEP_TOLERANCE * sizeOf(next)) {
      onStep?.(from, next);
      return next;
    }
  }
  const half = (from + to) / 2;
  if (!found || depth === MOST_HALVINGS || !(from < half && half < to))
    return acrossPiece(clock, slope, [from, to], start, onStep);
  const later = byPanels(clock, slope, [half, to], start, onStep, depth + 1);
  return byPanels(clock, slope, [from, half], later, onStep, depth + 1);
}

function tooManySteps(t: number): Inconclusive {
  return new Inconclusive(`The data changes so fast near t = ${short(t)} that an integral needs too many steps.`);
}

/** y at `from`, given its value at the later time `to`. The integration restarts at every knot. */
export function integrateBack(
  clock: Clock,
  slope: Slope,
  [from, to]: Span,
  start: Integral,
  onStep?: OnStep,
): Integral {
  const across = slope.isLinear && clock.variation === 'continuous' ? byPanels : acrossPiece;
  return pieces(clock.knots, from, to).reduceRight((value, piece) => across(clock, slope, piece, value, onStep), start);
}

/** y at any time, given its value at the horizon. The steps through the horizon are kept, so a time costs one more. */
export function backwardPath(clock: Clock, slope: Slope, terminal: number): (t: number) => Integral {
  const nodes = once(() => {
    const [before, values] = [[-clock.horizon], [exactly(terminal)]];
    integrateBack(clock, slope, [0, clock.horizon], values[0], (t, value) => {
      if (before.push(-t) > MOST_STEPS.path) throw tooManySteps(t);
      values.push(value);
    });
    return { before, values };
  });
  return (t) => {
    const { before, values } = nodes();
    const index = lastAtMost(before, -t);
    return integrateBack(clock, slope, [t, -before[index]], values[index]);
  };
}

/** `∫₀ᵗ rate`, summed from 0 so that an early time keeps its digits. It is an exponent, so its `scale` is usually 1. */
export function runningIntegral(clock: Clock, rate: (t: number) => number, scale = 1): (t: number) => number {
  const slope = linear((t) => plainRates(0, rate(t)));
  const [edges, totals] = [rising([0, ...clock.knots]), [{ y: 0, mass: scale }]];
  let steps = 0;
  const across = (i: number, to: number): Integral =>
    integrateBack(clock, slope, [edges[i], to], totals[i], (t) => {
      if (++steps > MOST_STEPS.path) throw tooManySteps(t);
    });
  return (t) => {
    const index = lastAtMost(edges, t);
    while (totals.length <= index) totals.push(across(totals.length - 1, edges[totals.length]));
    return across(index, t).y;
  };
}

/** The slope of a linear equation, whose rates depend on time alone. Stages of a step share times, and so a result. */
export function linear(ratesAt: (t: number) => Rates): Slope {
  return Object.assign(cached(ratesAt, TIMES_KEPT), { isLinear: true } as const);
}
