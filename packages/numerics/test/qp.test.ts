import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { hasOutsideData, outsideData } from '../../../test/support/outside-data.ts';
import { QuadraticProgram } from '../src/index.ts';
import {
  ALLOWED,
  conflictIn,
  dot,
  FAILURES,
  FAMILIES,
  faultInConflict,
  knownConflict,
  knownOptimum,
  rowOf,
  SCALINGS,
  solveKnown,
} from './known-optimum.ts';
import { expectGain, forSeeds } from './support.ts';

const IDENTITY = [
  [1, 0],
  [0, 1],
];

describe.each(FAMILIES)('QPs of the family "%s"', (family) => {
  it.each(SCALINGS)('reach the optimum and each KKT condition with %s scaled by up to 1e±8', (scaling) => {
    forSeeds(60, (seed) => {
      const { distance, residuals } = solveKnown(seed, family, scaling);
      expect(distance).toBeLessThan(ALLOWED.distance);
      for (const [condition, error] of Object.entries(residuals)) {
        expect(error, condition).toBeLessThan(ALLOWED.residual);
      }
    });
  });

  it('name a minimal conflict when a row contradicts the others', () => {
    const check = (seed: number, scaling: any) => faultInConflict(knownConflict(seed, family, scaling)) === undefined;
    fc.assert(fc.property(fc.nat(), fc.constantFrom(...SCALINGS), check), { seed: 1, numRuns: 60 });
  });
});

describe('the QP', () => {
  it('gives the multipliers in the convention Px + c + Σ multiplier·a = 0', () => {
    const { x, multipliers, active } = new QuadraticProgram(
      IDENTITY,
      [rowOf([1, 0], 5), rowOf([2, 2], 2)],
      FAILURES,
    ).minimise([-2, -3]);
    expectGain(x, [0, 1], 1e-15);
    expectGain(multipliers, [0, 1], 1e-15);
    expect(active).toEqual([1]);
  });

  it('takes an equality written as two inequalities, with duplicates and a zero row', () => {
    const rows = [rowOf([1, 1], 1), rowOf([0, 0], 0), rowOf([-3, -3], -3), rowOf([1, 1], 1), rowOf([0, 0], 0, true)];
    const program = new QuadraticProgram(IDENTITY, rows, FAILURES);
    expectGain(program.minimise([0, 0]).x, [0.5, 0.5], 1e-15);
    expectGain(program.minimise([-9, -7]).x, [1.5, -0.5], 1e-15);
  });

  it.each([1, 1e-8, 1e8])('tells a gap of 1e-9 from none, however far off the free minimum is (%s)', (pull) => {
    const rows = (gap: number) => [rowOf([1, 0], 0.1), rowOf([0, 1], 0.2), rowOf([-1, -1], -0.3 - gap)];
    expect(conflictIn({ P: IDENTITY, c: [pull, -pull], rows: rows(0) })).toBeUndefined();
    expect(conflictIn({ P: IDENTITY, c: [pull, -pull], rows: rows(1e-9) })).toHaveLength(3);
  });

  it('gives the derivative of the optimum on its active set', () => {
    forSeeds(100, (seed) => {
      const { P, c, rows } = knownOptimum(seed, 'generic', 'none');
      const program = new QuadraticProgram(P, rows, FAILURES);
      const along = (step: number) => c.map((entry, j) => entry + step * Math.cos(j));
      const [before, after] = [program.minimise(along(0.3)), program.minimise(along(0.3001))];
      fc.pre(String(before.active) === String(after.active));
      const slope = program.sensitivity(c.map((_, j) => Math.cos(j)));
      const predicted = before.x.map((value, j) => value + 0.0001 * slope.x[j]);
      expectGain(predicted, after.x, 1e-8, 1);
    });
  });
});

describe.skipIf(!hasOutsideData)('the Maros-Meszaros problems', () => {
  const names = 'DUAL1 DUAL2 DUALC1 HS21 HS268 HS35 HS35MOD HS76 KSIP QPCBLEND QPCBOEI2 QPTEST'.split(' ');
  it.each(names)('%s reaches its published optimum', (name) => {
    const { P, q, r, A, l, u, publishedObjective } = JSON.parse(
      readFileSync(outsideData('qp', `${name}.json`), 'utf8'),
    );
    const rows = A.flatMap((a: number[], i: number) => [
      ...(u[i] === null ? [] : [rowOf(a, u[i])]),
      ...(l[i] === null
        ? []
        : [
            rowOf(
              a.map((weight) => -weight),
              -l[i],
            ),
          ]),
    ]);
    const { x } = new QuadraticProgram(P, rows, FAILURES).minimise(q);
    const objective =
      dot(
        x,
        P.map((row: number[]) => dot(row, x)),
      ) /
        2 +
      dot(q, x) +
      r;
    expect(Math.abs(objective - publishedObjective)).toBeLessThan(1e-6 * Math.max(1, Math.abs(publishedObjective)));
    A.forEach((a: number[], i: number) => {
      const excess = Math.max(dot(a, x) - (u[i] ?? Infinity), (l[i] ?? -Infinity) - dot(a, x));
      expect(excess).toBeLessThan(1e-9 * (1 + dot(a.map(Math.abs), x.map(Math.abs))));
    });
  });
});
