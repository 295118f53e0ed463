import {
  LIMITS,
  type Matrix,
  type Problem,
  requireChoice,
  requireNumber,
  type Schedule,
  unexpected,
} from '@conelq/model';
import fc from 'fast-check';
import { dot } from '../kernels/vectors.ts';

const DEFAULT_SIZE = 4;
const DECIMALS = 1e10;
const DIGITS = 12;

/** Multiples of 0.01, which shrink towards the one nearest to zero. */
export function hundredths(min: number, max: number): fc.Arbitrary<number> {
  return fc.integer({ min: Math.round(100 * min), max: Math.round(100 * max) }).map((whole) => whole / 100);
}

export function listOf<Item>(item: fc.Arbitrary<Item>, minLength: number, maxLength = minLength): fc.Arbitrary<Item[]> {
  return fc.array(item, { minLength, maxLength, size: 'max' });
}

/** The short decimal that a sum or product of short decimals stands for, so that a counterexample is easy to read. */
export function tidy(value: number, scale = 1): number {
  return Number(((Math.round(value * DECIMALS) / DECIMALS) * scale).toPrecision(DIGITS)) + 0;
}

export function gramOf(factor: Matrix): number[][] {
  return factor.map((a) => factor.map((b) => dot(a, b)));
}

/** The choice that the user fixed, or either, with `false` as the simpler one. */
export function either(name: string, fixed: boolean | undefined): fc.Arbitrary<boolean> {
  if (fixed === undefined) return fc.nat(2).map((draw) => draw === 2);
  if (typeof fixed !== 'boolean') throw unexpected(name, 'true or false', fixed);
  return fc.constant(fixed);
}

/** One of the `wanted` kinds of constraint, which shrinks towards the first. */
export function kindOf<Kind extends string>(all: readonly Kind[], wanted = all): fc.Arbitrary<Kind> {
  if (!Array.isArray(wanted) || wanted.length === 0) throw unexpected('constraints', 'a list of kinds', wanted);
  wanted.forEach((kind, i) => requireChoice(`constraints[${i}]`, kind ?? null, all));
  return fc.noBias(fc.nat(wanted.length - 1)).map((index) => wanted[index]);
}

export function largestSize(name: string, size = DEFAULT_SIZE): number {
  const fits = (n: number): boolean => Number.isInteger(n) && n >= 1 && n <= LIMITS.controls;
  return requireNumber(name, size, `a whole number from 1 to ${LIMITS.controls}`, fits);
}

/** Changes through time: after its first, each stretch has a positive factor for each of four coefficients. */
export const changes = fc.record({
  linear: fc.boolean(),
  stretches: listOf(fc.record({ after: hundredths(0.01, 0.3), factors: listOf(hundredths(-0.5, 0.5), 4) }), 1, 3),
});

export type Changes = typeof changes extends fc.Arbitrary<infer Value> ? Value : never;

/** Gives a coefficient from its value at each factor: a schedule if there are changes, and else the value at 1. */
export type Scheduler = <Value>(channel: number, at: (factor: number) => Value) => Value | Schedule<Value>;

export function scheduler(horizon: number, given: Changes | undefined): Scheduler {
  return (channel, at) => {
    if (!given) return at(1);
    const { linear, stretches } = given;
    const times = stretches.reduce((list, { after }, i) => [...list, tidy(list[i] + after * horizon)], [0]);
    const values = [at(1), ...stretches.map(({ factors }) => at(1 + factors[channel]))];
    const varies = channel === 0 || stretches.some(({ factors }) => factors[channel] !== 0);
    return varies ? { times, values, ...(linear && { interpolation: 'linear' as const }) } : at(1);
  };
}

/** The problem, which fast-check will print as the text of its file. */
export function printable<Model extends Problem>(problem: Model): Model {
  return Object.freeze(
    Object.defineProperty({ ...problem }, fc.toStringMethod, { value: () => JSON.stringify(problem) }),
  );
}
