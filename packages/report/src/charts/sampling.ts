import { justBefore } from '@conelq/model';
import { extent, range } from 'd3-array';

/** Several curves on common abscissae: `values[k][i]` is curve i at `at[k]`. */
export interface Curves {
  readonly at: readonly number[];
  readonly values: readonly (readonly number[])[];
}

const FIRST_INTERVALS = 32;
const WEALTH_INTERVALS = 48;
const MOST_HALVINGS = 10;
/** Halving stops once there are this many points. */
const ENOUGH_POINTS = 500;
/** A chord may miss its curve by this share of the chart's height, which is under a pixel. */
const SAG = 0.002;
/** Below this share of the values' size, a bend is rounding. */
const ROUNDING = 1e-9;
/** More breaks than this are closer together than pixels. */
export const MOST_BREAKS = 300;

/** The ends of equal intervals. The last is exactly `to`. */
export function evenly(from: number, to: number, intervals: number): number[] {
  return range(intervals + 1).map((i) => (i === intervals ? to : from + (to - from) * (i / intervals)));
}

/** `times` and both sides of each break, in order. */
function withBreaks(times: readonly number[], breaks: readonly number[]): number[] {
  const sides = breaks.length > MOST_BREAKS ? [] : breaks.flatMap((t) => [justBefore(t), t]);
  return [...times, ...sides].sort((a, b) => a - b);
}

/** Times at which to draw the law of wealth. Quantiles spread like √t at first, so they are closer together there. */
export function wealthTimes({ horizon, breaks }: { horizon: number; breaks: readonly number[] }): number[] {
  return withBreaks(
    evenly(0, 1, WEALTH_INTERVALS).map((share) => share ** 2 * horizon),
    breaks,
  );
}

/** Samples curves on `[0, end]`: on both sides of each break, and more densely where one of them bends. */
export function sampleCurves(f: (t: number) => readonly number[], end: number, breaks: readonly number[] = []): Curves {
  const first = withBreaks(evenly(0, end, FIRST_INTERVALS), breaks);
  const known = new Map(first.map((t) => [t, f(t)]));
  const [least = 0, most = 0] = extent([...known.values()].flat().filter(Number.isFinite));
  const allowed = Math.max(SAG * (most - least), ROUNDING * Math.abs(most));

  let open = first.slice(1).flatMap((to, i) => (justBefore(to) > first[i] ? [[first[i], to]] : []));
  for (let round = 0; round < MOST_HALVINGS && (round === 0 || known.size < ENOUGH_POINTS); round++) {
    open = open.flatMap(([from, to]) => {
      const middle = (from + to) / 2;
      const [left = [], right = [], values = f(middle)] = [known.get(from), known.get(to)];
      if (!values.some((value, i) => Math.abs(value - (left[i] + right[i]) / 2) > allowed)) return [];
      known.set(middle, values);
      return [
        [from, middle],
        [middle, to],
      ];
    });
  }
  const points = [...known].sort(([a], [b]) => a - b);
  return { at: points.map(([t]) => t), values: points.map(([, values]) => values) };
}
