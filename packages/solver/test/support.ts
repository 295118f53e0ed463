import { buildProblem, denseRow, type LqProblem, parseProblem } from '@conelq/model';
import fc from 'fast-check';
import { expect } from 'vitest';
import { solveLq, type StationarySolution } from '../src/index.ts';
import { dot, largest } from './known-optimum.ts';

export const problemOf = async (file: object) => (await parseProblem({ kind: 'lq', ...file })) as LqProblem<any>;
/** Unlike a file, `content` may hold functions of t. */
export const built = (content: object) => buildProblem({ kind: 'lq', ...content }) as LqProblem<any>;
export const finite = (content: object) => solveLq(built(content) as LqProblem<number>);
export const stationary = (content: object) =>
  solveLq(built({ ...content, horizon: 'infinite' }) as LqProblem<'infinite'>) as StationarySolution &
    Record<'positive' | 'negative', any>;

export const BRANCHES = ['positive', 'negative'] as const;

export function expectAllowed(problem: LqProblem<any>, t: number, K: readonly number[]) {
  for (const row of problem.at(t).rows) {
    const excess = dot(denseRow(row, K.length), K) - row.limit;
    expect(row.equality ? Math.abs(excess) : excess).toBeLessThanOrEqual(1e-10 * Math.max(1, largest(K)));
  }
}

export function expectRelative(actual: number, expected: number, tolerance: number) {
  expect(Math.abs(actual - expected), `${actual} against ${expected}`).toBeLessThanOrEqual(
    tolerance * Math.abs(expected),
  );
}

/** Within `tolerance` of the largest expected entry, or of `floor` if that is larger. */
export function expectGain(actual: readonly number[], expected: readonly number[], tolerance: number, floor = 0) {
  expect(actual).toHaveLength(expected.length);
  const error = largest(actual.map((entry, j) => entry - expected[j]));
  expect(error, `${actual} against ${expected}`).toBeLessThanOrEqual(tolerance * Math.max(floor, largest(expected)));
}

export function errorOf(action: () => unknown): any {
  try {
    action();
  } catch (error) {
    return error;
  }
  return expect.unreachable('no error was thrown');
}

/** Checks a property for the same seeds on every run. A failure names its seed. */
export const forSeeds = (numRuns: number, check: (seed: number) => void) =>
  fc.assert(fc.property(fc.noShrink(fc.noBias(fc.nat())), check), { seed: 1, numRuns });
