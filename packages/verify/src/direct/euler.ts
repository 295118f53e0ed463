// Euler-Maruyama paths of a scalar state. Its noise from all Brownian motions together is one normal draw a step.
import { short } from '@conelq/model';
import { normalPair } from '../kernels/random.ts';
import { relative } from '../kernels/vectors.ts';
import type { Equation } from '../riccati/equation.ts';
import type { Finding } from '../run/check.ts';
import { resolvedEnd } from './resolution.ts';

const SLIVER = 1e-6;
/** How far the data may bend within a step, as a share of its size. */
const BEND = 0.01;

/** A path's state, and the running cost that it has paid. */
export interface Path {
  x: number;
  paid: number;
}

/** Moves a path through one step, given the increment of its Brownian motion. */
export type Move = (path: Path, increment: number) => void;

/** One step of length h, taken whole or as two halves. */
export interface Stride {
  readonly h: number;
  readonly whole: Move;
  readonly halves: readonly [Move, Move];
}

/** The mean of an outcome, with the size of its error. */
export interface Estimate {
  readonly mean: number;
  /** The standard error, with the bias of the steps added in quadrature. */
  readonly error: number;
}

/** `move(from, to)` builds the move through each step between `times`, and through its halves. */
export function stridesOver(times: readonly number[], move: (from: number, to: number) => Move): Stride[] {
  return times.slice(1).map((to, i) => {
    const [from, middle] = [times[i], (times[i] + to) / 2];
    return { h: to - from, whole: move(from, to), halves: [move(from, middle), move(middle, to)] };
  });
}

/** The end of a step from t that is at most `longest`, resolves the data, and does not cross a break or the horizon. */
export function stepEnd(equation: Equation, t: number, longest: number): number {
  const edge = equation.breaks.find((time) => time > t) ?? equation.horizon;
  // A step that would leave a sliver takes it in.
  return resolvedEnd(equation, t, edge - t <= longest * (1 + SLIVER) ? edge : t + longest, BEND);
}

/**
 * Follows each path twice on the same noise, in whole steps and in halves, and gives an estimator for any outcome.
 * Twice the fine outcome less the coarse one has no bias of first order, and their difference bounds what is left.
 */
export function simulate(
  strides: readonly Stride[],
  start: number,
  paths: number,
  random: () => number,
): (outcome: (path: Path) => number) => Estimate {
  const [coarse, fine] = [0, 1].map(() => Array.from({ length: paths }, (): Path => ({ x: start, paid: 0 })));
  for (const { h, whole, halves } of strides) {
    const root = Math.sqrt(h / 2);
    for (let i = 0; i < paths; i++) {
      const [first, second] = normalPair(random);
      whole(coarse[i], root * (first + second));
      halves[0](fine[i], root * first);
      halves[1](fine[i], root * second);
    }
  }
  return (outcome) => {
    let [mean, squares, bias] = [0, 0, 0];
    for (let i = 0; i < paths; i++) {
      const better = outcome(fine[i]);
      const change = better - outcome(coarse[i]);
      const surprise = better + change - mean;
      mean += surprise / (i + 1);
      squares += surprise * (better + change - mean);
      bias += change / paths;
    }
    return { mean, error: Math.hypot(Math.sqrt(squares) / paths, bias) };
  };
}

/** The same estimate with a further, independent error. */
export function widened({ mean, error }: Estimate, further: number): Estimate {
  return { mean, error: Math.hypot(error, further) };
}

/** How many standard errors a claim is from an estimate. */
export function standardErrors(what: string, { mean, error }: Estimate, claimed: number): Finding {
  const detail = `${what} is ${short(mean)} ± ${short(error, 2)}, against ${short(claimed)}`;
  return { residual: relative(Math.abs(mean - claimed), error), detail };
}
