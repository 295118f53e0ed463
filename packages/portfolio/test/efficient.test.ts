import { denseRow } from '@conelq/model';
import { QuadraticProgram } from '@conelq/numerics';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { marketToday, traceEfficientCurve } from '../src/efficient/trace.ts';
import { dot, expectClose, quadratic, variant } from './problems.ts';

/** Small whole numbers make ties and degenerate corners common. */
const problems = fc.integer({ min: 2, max: 9 }).chain((size) => {
  const list = (min: number, max: number) => fc.array(fc.integer({ min, max }), { minLength: size, maxLength: size });
  const share = fc.integer({ min: 1, max: size });
  return fc.tuple(list(-1, 6), list(-2, 3), list(1, 3), share, fc.constantFrom(0.3, 1, 4), fc.boolean());
});

it('traces the same portfolios as a fresh QP finds at each tolerance', () => {
  fc.assert(
    fc.property(problems, ([drifts, betas, own, fewest, cap, grouped]) => {
      const assets = drifts.map((_, i) => `a${i}`);
      const covariance = betas.map((a, i) => betas.map((b, j) => (a * b + (i === j ? own[i] : 0)) / 100));
      const groups = grouped ? [{ assets: assets.slice(0, 2), minShare: 0.2 }] : [];
      const market = marketToday(
        variant('three-assets', {
          market: { assets, rate: 0, drift: drifts.map((drift) => drift / 100), covariance },
          constraints: { maxShare: 1 / fewest, groups },
        }),
      );
      const curve = traceEfficientCurve(market, cap);
      const rows = [...market.rows, { indices: [], weights: [], total: 1, limit: cap, equality: false }];
      for (let tolerance = 0.01; tolerance < 1e5; tolerance *= 1.9) {
        const { x } = new QuadraticProgram(covariance, rows).minimise(market.premium.map((b) => -tolerance * b));
        const weights = curve?.holdingsAt(tolerance, 1) ?? x.map(() => 0);
        weights.forEach((weight, i) => expectClose(weight, x[i], 1e-8, cap));
        for (const row of rows)
          expect(dot(denseRow(row, x.length), weights)).toBeLessThanOrEqual(row.limit + 1e-12 * cap);
        expectClose(curve?.driftAt(tolerance) ?? 0, dot(market.premium, x), 1e-8, cap);
        expectClose(curve?.varianceAt(tolerance) ?? 0, quadratic(covariance, x), 1e-8, cap * cap);
      }
    }),
    { seed: 1, numRuns: 150 },
  );
});
