import { describe, expect, it } from 'vitest';
import { estimate, type History } from '../src/index.ts';

const dates = ['2020-01-31', '2020-02-29', '2020-03-31', '2020-04-30'];
const returns = () => [
  [0.01, 0.05],
  [0.03, -0.02],
  [-0.04, 0.01],
  [0.02, 0.03],
];
const history: History = {
  assets: ['A', 'B'],
  returns: returns(),
  dates,
  startDates: dates,
  periodsPerYear: 12,
  hasPrices: false,
  summary: '',
  warnings: [],
};
const valid = {
  drift: [0.05, 0.07],
  covariance: [
    [0.04, 0.01],
    [0.01, 0.09],
  ],
};
const giving = (result: any) => ({ estimator: { name: 'mine', estimate: () => result } });

describe("a user's estimator", () => {
  it('gets a copy of the returns, and decides the drift, the covariance and the error', () => {
    const driftError = [
      [0.01, 0],
      [0, 0.02],
    ];
    const estimator = {
      name: 'mine',
      estimate(input: any) {
        expect(input).toEqual({ assets: ['A', 'B'], returns: returns(), periodsPerYear: 12, rate: 0.02 });
        input.returns[0].fill(9);
        return { ...valid, driftError };
      },
    };
    const market = estimate(history, { estimator, rate: 0.02 });
    expect(market).toMatchObject({ ...valid, driftError, shrinkage: 0, observations: 4 });
    expect(market.estimators).toEqual({ drift: 'mine', covariance: 'mine' });
    expect(history.returns).toEqual(returns());
  });

  it('may give typed arrays', () => {
    const typed = {
      drift: Float64Array.from(valid.drift),
      covariance: valid.covariance.map((row) => Float64Array.from(row)),
    };
    expect(estimate(history, giving(typed))).toMatchObject(valid);
  });

  it('has a singular covariance explained', () => {
    const singularity = (covariance: number[][]) => estimate(history, giving({ ...valid, covariance })).singularity;
    expect(
      singularity([
        [1, 2],
        [2, 4],
      ]),
    ).toMatch(/B are a combination of those of A/);
    expect(
      singularity([
        [1, 0],
        [0, 0],
      ]),
    ).toMatch(/B has no variance/);
  });

  it.each<[any, string, string]>([
    [giving(undefined), 'MISSING_FIELD', 'estimator.drift'],
    [giving({ ...valid, drift: [1] }), 'WRONG_SHAPE', 'estimator.drift'],
    [giving({ ...valid, drift: [1, NaN] }), 'INVALID_VALUE', 'estimator.drift[1]'],
    [
      giving({
        ...valid,
        covariance: [
          [1, 0.5],
          [0, 1],
        ],
      }),
      'NOT_SYMMETRIC',
      'estimator.covariance',
    ],
    [
      giving({
        ...valid,
        covariance: [
          [1, 2],
          [2, 1],
        ],
      }),
      'NOT_DEFINITE',
      'estimator.covariance',
    ],
    [
      giving({
        ...valid,
        driftError: [
          [-1, 0],
          [0, 1],
        ],
      }),
      'NOT_DEFINITE',
      'estimator.driftError',
    ],
    [{ ...giving(valid), drift: 'sample' }, 'UNSUPPORTED', 'estimator'],
    [{ estimator: 'sample' }, 'INVALID_VALUE', 'estimator'],
    [{ estimator: { name: 'mine', estimate: () => JSON.parse('') } }, 'INVALID_VALUE', 'estimator'],
  ])('is refused when it is invalid (%#)', (options, code, field) => {
    expect(() => estimate(history, options)).toThrow(expect.objectContaining({ code, details: { field } }));
  });
});

it('names the built-in estimators, but not in JSON', () => {
  const market = estimate(history, { drift: 'bayes-stein' });
  expect(market.estimators).toEqual({ drift: 'bayes-stein', covariance: 'ledoit-wolf' });
  expect(JSON.stringify(market)).not.toMatch(/estimators|driftError/);
});
