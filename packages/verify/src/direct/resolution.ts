// The grid and the simulations read the data once in a step, and estimate their error by halving it. A pulse or a
// steep rise that both lengths of step miss would leave an error that neither shows.
import { justBefore, type Vector } from '@conelq/model';
import { memoised } from '../kernels/memo.ts';
import { largest, lastAtMost, rising, zeros } from '../kernels/vectors.ts';
import { alongRows } from '../qp/rows.ts';
import { type Equation, inside, type Terms } from '../riccati/equation.ts';

/** Evenly spaced readings, beside those at the knots that a scan of the data found. */
const READINGS = 251;
const BISECTIONS = 8;
/** A step of this share of the horizon is short enough, even across a jump. */
const SHORTEST = 1e-5;

/** The data at one time, as lists whose entries share a unit. */
type Reading = readonly Vector[];

function readingOf({ A, B, base, lean, DD, R, S, q, rows }: Terms): Reading {
  const diagonals = [DD, R].map((M) => M.map((row, i) => row[i]));
  const constraints = [
    rows.map(({ limit }) => limit),
    alongRows(
      rows,
      B.map(() => 1),
    ),
  ];
  return [[A, base], [q], B, lean, S, ...diagonals, ...constraints];
}

/** Evenly spaced readings through the horizon, and the largest size of each list among them. */
const readingsOf = memoised((equation: Equation) => {
  const even = zeros(READINGS).map((_, i) => ((i + 1 / 2) * equation.horizon) / READINGS);
  const times = rising([...even, ...equation.knots]);
  const readings = times.map((t) => ({ t, reading: readingOf(equation.at(t)) }));
  const sizes = readings[0].reading.map((_, k) => largest(readings.map(({ reading }) => largest(reading[k]))));
  return { times, readings, sizes };
});

/** Whether the data keeps to a straight line through a step without breaks, to within `share` of its size. */
export function resolves(equation: Equation, from: number, to: number, share: number): boolean {
  if (!equation.sampled || to - from <= SHORTEST * equation.horizon) return true;
  const { times, readings, sizes } = readingsOf(equation);
  const middle = (from + to) / 2;
  const [first, central, last] = [from, middle, inside(to, to)].map((t) => readingOf(equation.at(t)));
  const within = [
    { t: middle, reading: central },
    ...readings.slice(lastAtMost(times, from) + 1, lastAtMost(times, justBefore(to)) + 1),
  ];
  return within.every(({ t, reading }) => {
    const onLine = (k: number, i: number): number =>
      first[k][i] + ((t - from) / (to - from)) * (last[k][i] - first[k][i]);
    return reading.every((list, k) => list.every((entry, i) => Math.abs(entry - onLine(k, i)) <= share * sizes[k]));
  });
}

/** The end of a step from `from` that resolves the data: `to`, or else an earlier time. */
export function resolvedEnd(equation: Equation, from: number, to: number, share: number): number {
  if (resolves(equation, from, to, share)) return to;
  let [good, bad] = [from, to];
  for (let k = 0; k < BISECTIONS || good === from; k++) {
    const middle = (good + bad) / 2;
    [good, bad] = resolves(equation, from, middle, share) ? [middle, bad] : [good, middle];
  }
  return good;
}
