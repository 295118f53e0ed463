import { inverse, Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { estimate, sliceHistory } from '../src/index.ts';
import { monthEnds, noise } from './samples.ts';

/** A monthly history with these rows of log returns. */
function historyOf(returns: number[][]) {
  const dates = monthEnds(returns.length + 1);
  const assets = returns[0].map((_, i) => `S${i}`);
  return {
    assets,
    returns,
    dates: dates.slice(1),
    startDates: dates.slice(0, -1),
    periodsPerYear: 12,
    hasPrices: true,
    summary: '',
    warnings: [],
  };
}

function random(seed: number, dates: number, assets: number, mean = 0.005) {
  const draw = noise(seed);
  return Array.from({ length: dates }, () => {
    const common = draw();
    return Array.from({ length: assets }, (_, i) => mean + 0.02 * common + 0.01 * (1 + (i % 4)) * draw());
  });
}

const distance = (a: Matrix, b: number[][]) => Matrix.sub(a, new Matrix(b)).norm() / a.norm();
const close = (values: number[]) => values.map((value) => expect.closeTo(value, 13));

it('the sample estimates are those of a case small enough to do on paper', () => {
  const market = estimate(
    historyOf([
      [0.01, 0.04],
      [0.03, -0.02],
      [0.02, 0.04],
    ]),
    { covariance: 'sample' },
  );
  expect(market).toEqual({
    assets: ['S0', 'S1'],
    observations: 3,
    periodsPerYear: 12,
    from: '1998-01-31',
    to: '1998-04-30',
    drift: close([0.24 + 0.0006, 0.24 + 0.0072]),
    driftStandardErrors: close([Math.sqrt(0.0012 / 0.25), Math.sqrt(0.0144 / 0.25)]),
    covariance: [close([0.0012, -0.0036]), close([-0.0036, 0.0144])],
    shrinkage: 0,
    driftShrinkage: 0,
    warnings: [expect.stringMatching(/noise/)],
  });
});

it.each([
  [40, 5],
  [6, 9],
])('Ledoit-Wolf follows its definition, term by term, for %i dates and %i assets', (N, n) => {
  const returns = random(1, N, n);
  const X = new Matrix(returns).center('column');
  const S = X.transpose().mmul(X).div(N);
  const target = Matrix.eye(n).mul(S.trace() / n);
  const errors = returns.map((_, k) => X.getRowVector(k).transpose().mmul(X.getRowVector(k)).sub(S).norm() ** 2);
  const weight = Math.min(1, errors.reduce((a, b) => a + b) / N ** 2 / Matrix.sub(S, target).norm() ** 2);
  const market = estimate(historyOf(returns));
  expect(market.shrinkage).toBeCloseTo(weight, 12);
  expect(
    distance(
      S.mul(1 - weight)
        .add(target.mul(weight))
        .mul(12),
      market.covariance,
    ),
  ).toBeLessThan(1e-13);
  expect(market.singularity).toBeUndefined();
});

it("Bayes-Stein follows Jorion's formula, with an explicit inverse", () => {
  const history = historyOf(random(2, 60, 4));
  const sample = estimate(history);
  const form = (a: number[], b: number[]) =>
    Matrix.rowVector(a)
      .mmul(inverse(new Matrix(sample.covariance)))
      .mmul(Matrix.columnVector(b))
      .get(0, 0);
  const ones = [1, 1, 1, 1];
  const common = form(ones, sample.drift) / form(ones, ones);
  const spread = sample.drift.map((drift) => drift - common);
  const weight = 6 / (6 + 5 * form(spread, spread));
  expect(estimate(history, { drift: 'bayes-stein' })).toMatchObject({
    driftShrinkage: expect.closeTo(weight, 13),
    drift: close(sample.drift.map((drift) => drift + weight * (common - drift))),
  });
});

it('a standard error is the scatter of the drift over many histories', () => {
  const markets = Array.from({ length: 400 }, (_, seed) => estimate(historyOf(random(seed, 60, 1))));
  const scatter = Matrix.columnVector(markets.map(({ drift }) => drift[0])).standardDeviation();
  const stated = Matrix.columnVector(markets.map(({ driftStandardErrors }) => driftStandardErrors[0])).mean();
  // Three standard errors of a deviation that is measured on 400 samples.
  expect(Math.abs(stated / scatter - 1)).toBeLessThan(3 / Math.sqrt(2 * 400));
});

describe('a singular sample covariance is explained', () => {
  const extended = (extra: (row: number[]) => number) => random(3, 50, 3).map((row) => [...row, extra(row)]);

  it.each([
    [random(3, 5, 8), /8 assets but only 5 returns.*ledoit-wolf/],
    [extended((row) => row[1]), /S3 duplicates S1. Leave one out/],
    [extended((row) => 0.6 * row[0] + 0.4 * row[2]), /S3 are a combination of those of S0, S2\./],
    [extended(() => 0.001), /S3 never vary/],
  ])('case %#, which shrinkage cures', (returns, message) => {
    const history = historyOf(returns);
    const { singularity, warnings } = estimate(history, { covariance: 'sample' });
    expect(singularity).toMatch(message);
    expect(warnings).toEqual([singularity]);
    expect(() => estimate(history, { covariance: 'sample', drift: 'bayes-stein' })).toThrow(message);
    expect(estimate(history).singularity).toBeUndefined();
  });

  it('and a duplicate is still named under shrinkage', () => {
    expect(estimate(historyOf(extended((row) => row[1]))).warnings.join()).toMatch(/S3 duplicates S1/);
  });
});

it('a money-market fund is pointed out, under either covariance', () => {
  const history = historyOf(random(3, 120, 3).map(([a, b, c]) => [a, b, 0.002 + c / 100]));
  for (const covariance of ['sample', 'ledoit-wolf'] as const) {
    expect(estimate(history, { covariance }).warnings[0]).toMatch(/^S2: volatility is under 1% a year/);
  }
});

it('a Sharpe ratio is called noise when it is, and not when the data bear it out', () => {
  const noisy = (returns: number[][], rate = 0) =>
    estimate(historyOf(returns), { rate }).warnings.join().includes('mostly estimation noise');
  const seeds = [1, 2, 3, 4, 5, 6, 7, 8];
  expect(seeds.filter((seed) => noisy(random(seed, 60, 20, 0)))).toEqual(seeds);
  expect(seeds.filter((seed) => noisy(random(seed, 600, 3, 0.008)))).toEqual([]);
  expect(noisy(random(1, 600, 3, 0.008), 0.1)).toBe(true);
});

it('a slice is estimated from its own returns', () => {
  const returns = random(4, 30, 2);
  const slice = estimate(sliceHistory(historyOf(returns), 10, 20));
  expect(slice).toMatchObject({
    from: '1998-11-30',
    to: '1999-09-30',
    drift: estimate(historyOf(returns.slice(10, 20))).drift,
  });
  expect(() => sliceHistory(historyOf(returns), 20, 31)).toThrow(/end must be a whole number from 20 to 30/);
});

it.each([
  [Promise.resolve(), {}, /history must be a History/],
  [historyOf([[0.1]]), {}, /at least 2 returns/],
  [historyOf([[0.1], [NaN]]), {}, /must be finite/],
  [historyOf([[0.1], [0.2, 0.3]]), {}, /a column for each asset/],
  [historyOf([[0.1], [0.2]]), { covariance: 'ledoit' }, /covariance must be one of ledoit-wolf, sample/],
])('bad arguments are refused (%#)', (history: any, options: any, message) => {
  expect(() => estimate(history, options)).toThrow(message);
});
