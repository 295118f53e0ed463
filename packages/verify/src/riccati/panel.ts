// One step of a linear equation by Chebyshev's nine points. Smooth data that changes fast needs far fewer
// readings than a Runge-Kutta method takes, and every integral over the same stretch reads it at the same times.
import { dot, largest, zeros } from '../kernels/vectors.ts';
import type { Rates } from './hamiltonian.ts';

const DEGREE = 8;
const ORDERS = [...zeros(DEGREE + 1).keys()];
const ANGLES = ORDERS.map((j) => (Math.PI * j) / DEGREE);
/** How far each point is from the later end, as a share of the step. */
const SHARES = ANGLES.map((angle) => (1 - Math.cos(angle)) / 2);

const halvedAtEnds = (j: number): number => (j % DEGREE === 0 ? 1 / 2 : 1);
/** Row k takes the values at the points to the coefficient of Tₖ. */
const COEFFICIENTS = ORDERS.map((k) =>
  ANGLES.map((angle, j) => (2 / DEGREE) * halvedAtEnds(k) * halvedAtEnds(j) * Math.cos(k * angle)),
);

/** `∫ cos(kθ)·sin θ dθ / 2` from 0 to `angle`: the integral of Tₖ over that share of a step of length 1. */
function areaOf(k: number, angle: number): number {
  const part = (m: number): number => (m === 0 ? 0 : (1 - Math.cos(m * angle)) / m);
  return (part(k + 1) - part(k - 1)) / 4;
}

/** Row i takes the values at the points to their integral up to point i. */
const AREAS = ANGLES.map((angle) =>
  ORDERS.map((j) => ORDERS.reduce((total, k) => total + areaOf(k, angle) * COEFFICIENTS[k][j], 0)),
);

/** The size of the first two coefficients that are left out, if they go on falling as the last four did. */
function tailOf(values: readonly number[]): number {
  const pair = (k: number): number =>
    Math.abs(dot(COEFFICIENTS[k], values)) + Math.abs(dot(COEFFICIENTS[k - 1], values));
  const [last, before] = [pair(DEGREE), pair(DEGREE - 2)];
  return last < before ? last * (last / before) : last;
}

/** `y(from) = growth·y(to) + gained`, where `-dy/dt = N·y + c`. Each error is that of the interpolating polynomial. */
export interface Panel {
  readonly growth: number;
  readonly gained: number;
  /** In the logarithm of `growth`, and in `gained`. */
  readonly errors: readonly [exponent: number, gained: number];
  /** The rates in the middle. */
  readonly middle: Rates;
}

/** Nothing if y can grow or shrink more than e times within the step. */
export function panel(ratesAt: (t: number) => Rates, from: number, to: number): Panel | undefined {
  const h = to - from;
  const rates = SHARES.map((share, j) => ratesAt(j === DEGREE ? from : to - share * h));
  const N = rates.map((each) => each.N);
  if (!(largest(N) * h <= 1)) return undefined;
  const exponents = AREAS.map((row) => h * dot(row, N));
  const sources = rates.map(({ c }, j) => c * Math.exp(exponents[DEGREE] - exponents[j]));
  return {
    growth: Math.exp(exponents[DEGREE]),
    gained: h * dot(AREAS[DEGREE], sources),
    errors: [h * tailOf(N), h * tailOf(sources)],
    middle: rates[DEGREE / 2],
  };
}
