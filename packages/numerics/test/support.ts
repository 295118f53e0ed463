import fc from 'fast-check';
import { expect } from 'vitest';
import { largest } from './known-optimum.ts';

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
