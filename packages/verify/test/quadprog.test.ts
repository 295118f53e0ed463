import { expect, test } from 'vitest';
import { Inconclusive } from '../src/run/check.ts';
import { guardedQuadprog } from '../src/qp/guarded-quadprog.ts';
import { minimise } from '../src/qp/minimise.ts';
import { rowOf as row } from '../src/qp/rows.ts';

/** The point of the rows that is nearest to (2, 2). */
const nearest = (rows: ReturnType<typeof row>[], scale = 1) => ({
  P: [
    [scale, 0],
    [0, scale],
  ],
  c: [-2 * scale, -2 * scale],
  rows,
});

test.each([
  ['duplicate rows', nearest([row([1, 1], 2), row([1, 1], 2), row([3, 3], 6)])],
  ['an equality as two inequalities', nearest([row([1, 1], 2), row([-1, -1], -2)])],
  ['a degenerate vertex', nearest([row([1, 0], 1), row([0, 1], 1), row([1, 1], 2), row([1, -1], 0)])],
  ['a scaled objective', nearest([row([1, 1], 2)], 1e8)],
])('the second opinion is right on %s', (_, programme) => {
  expect(minimise(programme).x).toEqual([expect.closeTo(1, 13), expect.closeTo(1, 13)]);
});

test('it gives no answer to an infeasible programme', () => {
  expect(() => minimise(nearest([row([1, 1], 1), row([-1, -1], -2)]))).toThrow(Inconclusive);
});

test('quadprog is stopped when it runs out of iterations', () => {
  const programme = nearest([row([1, 0], 1), row([0, 1], 1)]);
  expect(guardedQuadprog(programme)).toBeDefined();
  expect(guardedQuadprog(programme, 1)).toBeUndefined();
});

test('a programme too large for quadprog is solved all the same', () => {
  const c = Array.from({ length: 70 }, (_, i) => i - 35);
  const P = c.map((_, i) => c.map((_, j) => (i === j ? 2 : 0)));
  const rows = c.map((_, i) => ({ indices: [i], weights: [-1], total: 0, limit: 0, equality: false }));
  expect(minimise({ P, c, rows }).x).toEqual(c.map((entry) => expect.closeTo(Math.max(0, -entry / 2), 9)));
});
