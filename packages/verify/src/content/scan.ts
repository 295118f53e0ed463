// A function of t can hide a pulse between any two readings of an integrator. So each is first read densely, whatever
// the problem's own breaks say, and the integrator restarts often enough to see all that this scan saw.
import type { Vector } from '@conelq/model';
import { irregular } from '../kernels/random.ts';
import { largest, sum, zeros } from '../kernels/vectors.ts';
import type { Survey } from './stated.ts';

/** Equal cells of the horizon, a power of two. There are fewer only where the functions give very many numbers. */
const CELLS = { most: 2 ** 15, least: 2 ** 9 };
const MOST_NUMBERS = 2 ** 26;
/** Five readings stand for a stretch if the quartic through them is this close to the rest, relative to their size. */
const SMOOTH = 1e-5;
/** The shortest stretch that is tested. If it is this far from its quartic, each of its readings becomes a knot. */
const [SHORTEST, ROUGH] = [8, 1e-2];
/** Readings that fix each number's scale. */
const FIRST_LOOK = 17;
/** A feature this small beside a function's usual size is none. */
const NEGLIGIBLE = 1e-6;

function numbersIn(value: unknown): number[] {
  if (typeof value === 'number') return [Number.isFinite(value) ? value : 0];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(numbersIn) : [];
}

/** A function in a schedule need not be defined outside its own stretch. */
function reading(ofTime: Survey['functions'][number], t: number): number[] {
  try {
    return numbersIn(ofTime(t));
  } catch {
    return [];
  }
}

function quartic(nodes: Vector, at: number): number {
  return nodes.reduce((total, value, i) => {
    for (let j = 0; j < nodes.length; j++) if (j !== i) value *= (at - j) / (i - j);
    return total + value;
  }, 0);
}

/** The cells at which a stretch of readings must be cut, for the five even readings of each part to show its shape. */
function cuts(values: Float64Array, from: number, to: number, floor: number): number[] {
  const quarter = (to - from) / 4;
  const nodes = [0, 1, 2, 3, 4].map((k) => values[from + k * quarter]);
  let [size, error] = [floor, 0];
  for (let i = from; i <= to; i++) {
    size = Math.max(size, Math.abs(values[i]));
    error = Math.max(error, Math.abs(values[i] - quartic(nodes, (i - from) / quarter)));
  }
  const middle = (from + to) / 2;
  if (error <= SMOOTH * size) return [];
  if (to - from > SHORTEST) return [...cuts(values, from, middle, floor), middle, ...cuts(values, middle, to, floor)];
  return error > ROUGH * size ? zeros(SHORTEST - 1).map((_, i) => from + i + 1) : [middle];
}

/** Rising times between which the functions hide nothing from an integrator. */
export function scan(functions: Survey['functions'], horizon: number): number[] {
  if (functions.length === 0) return [];
  // All the numbers, each on its own scale and with an irregular weight, add up to one that moves when any does.
  const weights = functions.map((ofTime, k) => {
    const looks = zeros(FIRST_LOOK).map((_, i) => reading(ofTime, horizon * (irregular(i) - 1)));
    const longest = looks.reduce((a, b) => (b.length > a.length ? b : a));
    return longest.map(
      (_, i) => irregular(k + i * functions.length) / (largest(looks.map((look) => look[i] ?? 0)) || 1),
    );
  });
  const numbers = sum(weights.map(({ length }) => length)) || 1;
  const cells = Math.max(CELLS.least, Math.min(CELLS.most, 2 ** Math.floor(Math.log2(MOST_NUMBERS / numbers))));
  const values = Float64Array.from({ length: cells + 1 }, (_, cell) => {
    const t = (horizon * cell) / cells;
    return sum(functions.map((ofTime, k) => sum(reading(ofTime, t).map((value, i) => value * (weights[k][i] ?? 1)))));
  });
  const usual = largest(zeros(FIRST_LOOK).map((_, i) => values[Math.floor(cells * (irregular(i) - 1))]));
  return cuts(values, 0, cells, Math.max(NEGLIGIBLE, usual)).map((cell) => (horizon * cell) / cells);
}
