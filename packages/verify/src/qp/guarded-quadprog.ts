// eslint-disable-next-line @typescript-eslint/triple-slash-reference -- quadprog has no types; importers need these.
/// <reference path="./quadprog-types.d.ts" />
import type { Vector } from '@conelq/model';
import quadprog from 'quadprog';
import { irregular } from '../kernels/random.ts';
import { dot, largest, zeros } from '../kernels/vectors.ts';
import type { KktPoint, Programme } from './programme.ts';
import { normalOf } from './rows.ts';

/** Each bound is relaxed by a different amount between this and twice this, so that no vertex is degenerate. */
const RELAXATION = 1e-11;
/** A run that does not cycle adds each row about once. */
const ITERATIONS_PER_ROW = 10;

/** `normal·y ≤ limit` with a unit normal, which is row number `source` times `factor`. */
interface HalfSpace {
  readonly normal: Vector;
  readonly limit: number;
  readonly source: number;
  readonly factor: number;
}

class OutOfIterations extends Error {}

/** The rows in the variables `y = x / units`, without duplicates, and with an equality as two inequalities. */
function halfSpaces({ rows }: Programme, units: Vector): HalfSpace[] {
  const probe = units.map((_, i) => Math.sqrt(irregular(i + 1)));
  const byDirection = new Map<number, HalfSpace>();
  rows.forEach((row, source) => {
    const stretched = normalOf(row, units.length).map((weight, i) => weight * units[i]);
    const length = Math.sqrt(dot(stretched, stretched));
    if (length === 0) return;
    for (const factor of row.equality ? [1 / length, -1 / length] : [1 / length]) {
      const space = { normal: stretched.map((weight) => weight * factor), limit: row.limit * factor, source, factor };
      const direction = dot(space.normal, probe);
      if (space.limit < (byDirection.get(direction)?.limit ?? Infinity)) byDirection.set(direction, space);
    }
  });
  return [...byDirection.values()];
}

/**
 * quadprog's list of bounds, which stops it after `most` iterations. quadprog has no limit of its own and can cycle,
 * but its one unbounded loop reads the first bound on every pass. That needs no timer, worker or process.
 */
class MeteredBounds {
  [index: number]: number;
  readonly length: number;
  readonly #first: number;
  #readsLeft: number;

  constructor(bounds: Vector, most: number) {
    this.length = bounds.length + 1;
    this.#first = bounds[0];
    this.#readsLeft = most;
    for (let j = 1; j < bounds.length; j++) this[j + 1] = bounds[j];
  }

  get 1(): number {
    if (this.#readsLeft-- <= 0) throw new OutOfIterations();
    return this.#first;
  }
}

/**
 * quadprog's answer to a strictly convex programme, scaled to unit size, or nothing if it gives up or runs out of
 * iterations. The answer is not to be trusted before its KKT conditions are checked.
 */
export function guardedQuadprog(
  programme: Programme,
  mostIterations = ITERATIONS_PER_ROW * (programme.rows.length + programme.c.length),
): KktPoint | undefined {
  const { P, c, rows } = programme;
  const units = P.map((row, i) => 1 / Math.sqrt(row[i]));
  if (!Number.isFinite(largest(units))) return undefined;
  const spaces = halfSpaces(programme, units);
  const pull = c.map((entry, i) => -entry * units[i]);
  const size = spaces.reduce((most, { limit }) => Math.max(most, -limit), largest(pull)) || 1;

  // quadprog minimises ½y'Dy - d'y over A'y ≥ b, counts from 1 and overwrites its arguments.
  const D = [[], ...P.map((row, i) => [0, ...row.map((entry, j) => entry * units[i] * units[j])])];
  const d = [0, ...pull.map((entry) => entry / size)];
  const A = [[], ...units.map((_, i) => [0, ...spaces.map(({ normal }) => -normal[i])])];
  const b = spaces.map(({ limit }, j) => -limit / size - RELAXATION * irregular(j));
  try {
    const { solution, Lagrangian, iact, message } = quadprog.solveQP(D, d, A, new MeteredBounds(b, mostIterations));
    if (message !== '') return undefined;
    const tight = iact.filter((j) => j > 0);
    const multipliers = zeros(rows.length);
    for (const j of tight) multipliers[spaces[j - 1].source] += 2 * size * Lagrangian[j] * spaces[j - 1].factor;
    const x = units.map((unit, i) => solution[i + 1] * unit * size);
    return { x, multipliers, active: [...new Set(tight.map((j) => spaces[j - 1].source))] };
  } catch (error) {
    if (error instanceof OutOfIterations) return undefined;
    throw error;
  }
}
