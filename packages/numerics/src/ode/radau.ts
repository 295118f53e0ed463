/** Collocation at the Radau IIA nodes of [0, 1], and the polynomial that it gives, in Newton's form. */

export const STAGES = 7;

const ROOT_ITERATIONS = 60;

/** The Legendre polynomials of degrees `STAGES` and `STAGES - 1` at x. */
function legendre(x: number): [number, number] {
  let below = 1,
    value = x;
  for (let k = 2; k <= STAGES; k++) {
    const next = ((2 * k - 1) * x * value - (k - 1) * below) / k;
    below = value;
    value = next;
  }
  return [value, below];
}

/** A root in [-1, 1] of the difference of the two, by Newton's method from the Chebyshev estimate. */
function root(index: number): number {
  let x = Math.cos((2 * Math.PI * (STAGES - 1 - index)) / (2 * STAGES - 1));
  for (let k = 0, step = 1; k < ROOT_ITERATIONS && Math.abs(step) > Number.EPSILON; k++) {
    const [value, below] = legendre(x);
    x -= step = ((value - below) * (1 + x)) / (STAGES * (value + below));
  }
  return x;
}

/** The nodes, rising to 1. */
export const NODES = Float64Array.from({ length: STAGES }, (_, i) => (root(i) + 1) / 2);

const WEIGHTS = NODES.map((node) => node / (STAGES * legendre(2 * node - 1)[1]) ** 2);

function lagrange(j: number, at: number): number {
  return NODES.reduce((product, node, k) => (k === j ? product : (product * (at - node)) / (NODES[j] - node)), 1);
}

/** Entry `i·STAGES + j` is the integral from 0 to node i of the Lagrange polynomial of node j. */
export const INTEGRATION = Float64Array.from({ length: STAGES * STAGES }, (_, at) => {
  const upper = NODES[Math.floor(at / STAGES)];
  return upper * WEIGHTS.reduce((sum, weight, k) => sum + weight * lagrange(at % STAGES, upper * NODES[k]), 0);
});

/** A wrong slope at 0 does at most this much harm to the polynomial, since the first node puts it right. */
export const DEFECT_WEIGHT = NODES[0];

/**
 * A second place to test the slope. A kink can lie so that the defect at 0 vanishes, and then does 10⁴ times the harm
 * that it shows. With this one too, it does at most about 20 times. Smooth data gives the two about the same weight.
 */
export const PROBE = (NODES[3] + NODES[4]) / 2;
export const PROBE_WEIGHT = 0.15;

/** Appends to `curve` the polynomial that is zero at 0 and has at each node the rise that is listed from `at` on. */
export function fitRises(rises: Float64Array, at = 0, curve: number[] = []): number[] {
  const first = curve.length;
  for (let i = 0; i < STAGES; i++) curve.push(rises[at + i] / NODES[i]);
  for (let order = 1; order < STAGES; order++) {
    for (let i = STAGES - 1; i >= order; i--) {
      curve[first + i] = (curve[first + i] - curve[first + i - 1]) / (NODES[i] - NODES[i - order]);
    }
  }
  return curve;
}

/** The polynomial that starts at position `at`, at θ and divided by θ, which at 0 is its slope. */
export function meanSlope(curve: readonly number[], theta: number, at = 0): number {
  let value = curve[at + STAGES - 1];
  for (let i = STAGES - 2; i >= 0; i--) value = value * (theta - NODES[i]) + curve[at + i];
  return value;
}

/** That polynomial's slope at θ. */
export function slopeAt(curve: readonly number[], theta: number, at = 0): number {
  let value = curve[at + STAGES - 1],
    slope = 0;
  for (let i = STAGES - 2; i >= 0; i--) {
    slope = slope * (theta - NODES[i]) + value;
    value = value * (theta - NODES[i]) + curve[at + i];
  }
  return value + theta * slope;
}

/** The state over the times from `from` to `to`, as polynomials in `(t - from)/length`. */
export interface Step {
  readonly from: number;
  readonly to: number;
  readonly length: number;
  readonly start: readonly number[];
  /** The rise of each component in turn. */
  readonly curve: readonly number[];
}

/** Component k of the state at a time within a step. */
export function stateAt(step: Step, t: number, k: number): number {
  const theta = (t - step.from) / step.length;
  return step.start[k] + theta * meanSlope(step.curve, theta, k * STAGES);
}
