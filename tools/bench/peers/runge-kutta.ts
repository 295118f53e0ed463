/** The Dormand-Prince pair of orders 5 and 4, which is SciPy's RK45, with the same control of the step. */

const NODES = [0, 1 / 5, 3 / 10, 4 / 5, 8 / 9, 1, 1];
const STAGES = [
  [],
  [1 / 5],
  [3 / 40, 9 / 40],
  [44 / 45, -56 / 15, 32 / 9],
  [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729],
  [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656],
  [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84],
];
const ERROR = [71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40];

/** The absolute tolerance, as a share of the relative one. It matters only while G rises from zero. */
export const ABSOLUTE_SHARE = 1e-6;

export type Slope = (tau: number, G: number) => number;

const combine = (weights: readonly number[], slopes: readonly number[]): number =>
  weights.reduce((sum, weight, j) => sum + weight * slopes[j], 0);

function firstStep(slope: Slope, length: number, G: number, first: number, scale: number): number {
  const [size, speed] = [Math.abs(G) / scale, Math.abs(first) / scale];
  const trial = Math.min(length, size < 1e-5 || speed < 1e-5 ? 1e-6 : (0.01 * size) / speed);
  const bend = Math.abs(slope(trial, G + trial * first) - first) / scale / trial;
  return Math.min(100 * trial, (0.01 / Math.max(speed, bend)) ** (1 / 5));
}

/** G after `length`, where `dG/dτ = slope(τ, G)`. */
export function rungeKutta(slope: Slope, length: number, start: number, tolerance: number): number {
  const scaleOf = (size: number): number => tolerance * (ABSOLUTE_SHARE + size);
  const slopes = [slope(0, start)];
  let G = start;
  let step = firstStep(slope, length, G, slopes[0], scaleOf(G));
  for (let tau = 0, wasRejected = false; tau < length;) {
    const to = Math.min(length, tau + step);
    step = to - tau;
    let next = G;
    for (let i = 1; i < STAGES.length; i++) {
      next = G + step * combine(STAGES[i], slopes);
      slopes[i] = slope(tau + NODES[i] * step, next);
    }
    const error = Math.abs(step * combine(ERROR, slopes)) / scaleOf(Math.max(G, next));
    if (Number.isNaN(error)) throw new Error('The slope is not a number.');
    step *= Math.max(0.2, Math.min(0.9 * error ** (-1 / 5), wasRejected ? 1 : 10));
    wasRejected = error >= 1;
    if (!wasRejected) [tau, G, slopes[0]] = [to, next, slopes[STAGES.length - 1]];
  }
  return G;
}
