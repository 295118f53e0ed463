import { describe, expect, it } from 'vitest';
import { Cholesky, findRoot, gram, interpolate } from '../src/index.ts';
import { dot, randomSource, times } from './known-optimum.ts';
import { expectGain, expectRelative } from './support.ts';

describe('the root finder', () => {
  it.each([-30, 0, 30])('reaches the last bits from a poor guess at %s', (at) => {
    expectRelative(findRoot((x) => Math.exp(x) - 3, { at, slope: 1 }, { longestMove: 8 })!.at, Math.log(3), 1e-15);
  });

  it('locates a jump, stays within its limits, and fails where there is no root', () => {
    const guess = { at: 0, slope: 1 };
    expectRelative(findRoot((x) => (x < 0.3 ? -1 : 1), guess)!.at, 0.3, 1e-15);
    expect(findRoot((x) => x + 1, guess, { low: 0 })!.at).toBe(0);
    expect(findRoot(() => -1, guess, { highest: 100 })).toBeUndefined();
    expect(findRoot(() => NaN, guess)).toBeUndefined();
  });
});

it('interpolates, and is level beyond the ends', () => {
  expect([-1, 0.5, 2, 3, 9].map((x) => interpolate([0, 1, 3], [0, 2, 8], x))).toEqual([0, 1, 5, 8, 8]);
});

it.each([2, 7, 12])('factors a product of %s rows, one of which depends on the others', (rank) => {
  const { normal } = randomSource(rank);
  const rows = times(rank + 4, () => Float64Array.from(times(30, normal)));
  rows[rank] = rows[0].map((entry, j) => 2 * entry - rows[1][j]);
  const M = gram(rows);
  M.forEach((row, i) =>
    expectGain(
      row,
      rows.map((other) => dot([...rows[i]], [...other])),
      1e-14,
    ),
  );
  const L = new Cholesky(16, 1e-12).load(16, () => 0).load(M.length, (i, j) => M[i][j]);
  expect(L.leadingRank()).toBe(rank);
  expectGain(
    [...L.regression(rank)],
    times(rank, (j) => [2, -1][j] ?? 0),
    1e-12,
  );
  M.forEach((row, i) =>
    expectGain(
      times(i + 1, (j) => dot([...L.row(j)], [...L.row(i)])),
      row.slice(0, i + 1),
      1e-12,
    ),
  );
});
