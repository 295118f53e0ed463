import { describe, expect, it } from 'vitest';
import { caseFile } from '../../../test/support/cases.ts';
import { solveBranch } from '../src/index.ts';
import { times } from '../../numerics/test/known-optimum.ts';
import { forever, randomProblem } from './random-problem.ts';
import {
  BRANCHES,
  errorOf,
  expectGain,
  expectRelative,
  finite,
  forSeeds,
  problemOf,
  solveLq,
  stationary,
} from './support.ts';

/** `dG/dτ = 1 - G²`, so G = tanh τ and K = ∓G, while the control is free. */
const TANH = { horizon: 2, dynamics: { B: [1] }, cost: { R: 1, q: 1 } };
/** The control does nothing, so `dG/dτ = 2A·G + q`. */
const uncontrolled = (horizon: number, A: unknown, cost: object) =>
  finite({ horizon, dynamics: { A, B: [0] }, cost: { R: 1, ...cost } });
/** A constant as it is, which takes the series, and as a function, which takes a QP at each stage. */
const FORMS: [string, (value: any) => unknown][] = [
  ['constant', (value) => value],
  ['function', (value) => () => value],
];

it('keeps its accuracy wherever a function of t has a kink', () => {
  for (const kink of times(60, (i) => 0.1 + i / 71)) {
    const solution = uncontrolled(1, (t: number) => 20 * Math.max(0, t - kink) - 5, { qT: 1 });
    const growth = 10 * (1 - kink) ** 2 - 5;
    expectRelative(solution.positive.G, Math.exp(2 * growth), 2e-9);
    expectRelative(solution.stateAt(1, 1).mean, Math.exp(growth), 2e-9);
  }
});

it('follows the state through the fall from a huge terminal cost', () => {
  const solution = finite({ horizon: 1, dynamics: { B: [1] }, cost: { R: 1, qT: 1e12 } });
  for (const t of [0.5, 1]) expectRelative(solution.stateAt(t, 1).mean, (1e-12 + (1 - t)) / (1e-12 + 1), 1e-8);
});

it('integrates a variance that is rounding alone, where a tie at a vertex is broken', () => {
  const state = finite({
    horizon: 2.4,
    dynamics: {
      A: 0.11,
      B: [0, -0.01, 0],
      C: [0, 0, 0],
      D: [
        [0.3, 0, 0],
        [0, 0.3, 0],
        [0, 0, 0.3],
      ],
    },
    cost: {
      R: [
        [0.3249, 0.1482, 0.0057],
        [0.1482, 0.0676, 0.0026],
        [0.0057, 0.0026, 0.0001],
      ],
      S: [-0.0057, -0.0026, -0.0001],
      q: 0.1701,
      qT: 0,
    },
    constraints: {
      H: [
        [-0.03, 0.53, -0.52],
        [-0.66, -0.25, -0.71],
        [0.22, -0.17, 0.5],
        [0.35, 0, 0],
      ],
    },
  }).stateAt(2.4, -1);
  expectRelative(state.mean, -Math.exp(0.11 * 2.4), 1e-12);
  expect(state.std).toBeLessThan(1e-12);
});

describe.each(FORMS)('with data given as a %s', (_, form) => {
  it('follows the closed form at any time, even just before the horizon', () => {
    const solution = finite({ ...TANH, dynamics: { B: form([1]) } });
    for (const t of [...times(40, (i) => i / 20), 2 - 1e-6, 2 - 1e-13, 2]) {
      const G = Math.tanh(2 - t);
      expectRelative(solution.costToGo(t, -3), 9 * G, 1e-9);
      expectGain(solution.control(t, 3), [-3 * G], 1e-9);
      expectGain(solution.control(t, -3), [3 * G], 1e-9);
    }
  });

  it('finds when a bound binds, and G beyond that time', () => {
    const solution = finite({ ...TANH, dynamics: { B: form([1]) }, constraints: { lower: -0.5, upper: 7 } });
    const released = 2 - Math.atanh(0.5);
    expect(solution.binding).toEqual({
      positive: [{ constraint: 'u1 ≥ -0.5|x|', intervals: [[0, expect.closeTo(released, 8)]] }],
      negative: [],
    });
    expectRelative(solution.positive.G, 1.25 - 0.75 * Math.exp(-released), 1e-9);
    expect(solution.positive.K).toEqual([-0.5]);
  });

  it.each([
    [1e-280, 640],
    [1e280, -640],
  ])('keeps its relative accuracy from qT = %s over 550 orders of magnitude', (qT, A) => {
    const solution = uncontrolled(1, form(A), { qT });
    for (const t of [0, 0.123, 0.9]) {
      expectRelative(solution.costToGo(t, 1), Math.exp(Math.log(qT) + 2 * A * (1 - t)), 1e-9);
    }
  });

  it('falls from a huge terminal cost as 1/τ', () => {
    const solution = finite({ horizon: 1, dynamics: { B: form([1]) }, cost: { R: 1, qT: 1e12 } });
    for (const t of [0, 0.99]) expectRelative(solution.costToGo(t, 1), 1 / (1e-12 + 1 - t), 1e-9);
  });

  it.each([
    [400, 'overflows'],
    [-400, 'underflows'],
  ])('says when G leaves the range of doubles (A = %s)', (A, word) => {
    const error = errorOf(() => uncontrolled(1, form(A), { qT: 1 }));
    expect(error).toMatchObject({ code: 'OVERFLOW', message: expect.stringContaining(word) });
    expect(error.details.time).toBeCloseTo(1 - Math.log(1e300) / 800, 2);
  });

  it('names an overflow that reaches the slope of G first', () => {
    expect(errorOf(() => uncontrolled(1, form(1e12), { qT: 1 })).code).toBe('OVERFLOW');
    expect(errorOf(() => uncontrolled(1, form(1e30), { qT: 1e299 })).code).toBe('OVERFLOW');
  });

  it.each([1e6, 1e12, 1e60])('is accurate when G settles within 1/%s of the horizon', (B) => {
    const solution = finite({ ...TANH, dynamics: { B: form([B]) } });
    for (const t of [0, 1.999]) expectRelative(solution.costToGo(t, 1), 1 / B, 1e-9);
  });

  it('takes the gain at T from the left when qT = 0 and R is singular', () => {
    // Only u1 + u2 has a cost, so as G vanishes K = (-k, k), and k minimises the growth rate 2k² - 4k.
    const R = [
      [1, 1],
      [1, 1],
    ];
    const D = [
      [1, 0],
      [0, 1],
    ];
    const solution = finite({ horizon: 1, dynamics: { B: form([3, 1]), D }, cost: { R, q: 1 } });
    expect(solution.at(1).positive.G).toBe(0);
    expectGain(solution.at(1).positive.K, [-1, 1], 1e-12);
    expectGain(solution.at(1 - 1e-12).positive.K, [-1, 1], 1e-10);
  });

  it('costs nothing, and does nothing, without q and qT', () => {
    expect(finite({ ...TANH, dynamics: { B: form([1]) }, cost: { R: 1 } }).positive).toEqual({
      G: 0,
      K: [0],
      multipliers: [],
    });
  });

  it.each([200, 1e6, 1e12])('settles on the stationary value by T = %s', (horizon) => {
    const file = caseFile('example1-finite');
    const solution = finite({ ...file, horizon, dynamics: { ...file.dynamics, A: form(0.2) } });
    expectRelative(solution.positive.G, 0.7191391250714, 1e-11);
    expectRelative(solution.negative.G, 1.2032135688762, 1e-11);
  });
});

describe('data that varies', () => {
  it.each([1e-3, 1e-9])('feels a pulse of width %s in a schedule', (width) => {
    const q = { times: [0, 0.5, 0.5 + width], values: [0, 1 / (0.5 + width - 0.5), 0] };
    const expected = Math.exp(1 + width) * (Math.sinh(width) / width);
    expectRelative(uncontrolled(1, 1, { q }).positive.G, expected, 1e-9);
    expectRelative(uncontrolled(1, () => 1, { q }).positive.G, expected, 1e-8);
  });

  it('feels a narrow bump and a jump that a function hides', () => {
    const bump = (t: number) => Math.exp(-(((t - 0.3712) / 1e-3) ** 2));
    expectRelative(uncontrolled(1, 0, { q: bump }).positive.G, 1e-3 * Math.sqrt(Math.PI), 1e-9);
    expectRelative(uncontrolled(1, 0, { q: (t: number) => (t < 0.3712 ? 2 : 1) }).positive.G, 1.3712, 1e-9);
  });

  it('follows a fast oscillation', () => {
    const solution = uncontrolled(1, (t: number) => 100 * Math.cos(500 * t), { qT: 1 });
    expectRelative(solution.positive.G, Math.exp(0.4 * Math.sin(500)), 1e-9);
  });

  it('is right-continuous at a break, and binds from exactly there', () => {
    const lower = { times: [0, 0.5, 0.5001], values: [-9, -0.1, -9] };
    const solution = finite({ ...TANH, constraints: { lower } });
    expect(solution.control(0.5, 1)).toEqual([-0.1]);
    expect(solution.control(0.5001, 1)[0]).toBeLessThan(-0.9);
    expect(solution.binding.positive[0].intervals).toEqual([[0.5, 0.5001]]);
  });

  it('takes the gain at T from the left when R vanishes there with G', () => {
    const R = { times: [0, 1], values: [1, 0], interpolation: 'linear' };
    // K = -G/(G + R), and both are 1 - t at first.
    expectGain(finite({ horizon: 1, dynamics: { B: [1], D: [[1]] }, cost: { R, q: 1 } }).control(1, 1), [-0.5], 1e-7);
  });

  it('reports the time at which constraints come to conflict', () => {
    const stepped = { lower: { times: [0, 0.75, 0.8], values: [0, 2, 0] }, upper: 1 };
    const error = errorOf(() => finite({ ...TANH, constraints: stepped }));
    expect(error).toMatchObject({ code: 'INFEASIBLE', details: { time: 0.75 } });
    expect(error.details.conflict).toHaveLength(2);
  });

  it.each([
    [0, (t: number) => 1.5 - t],
    [0.5, (t: number) => 0.5 + t],
    [0.25, (t: number) => 2 * Math.sin(8 * Math.PI * (t / 12)) * (t < 0.4 || t > 0.6 ? 1 : 0)],
    [0.2, { times: [0, 0.2, 0.3, 0.5, 0.7], values: [0, 2, 3, 0, 2] }],
    [0.3, { times: [0, 0.6], values: [0, 2], interpolation: 'linear' }],
  ])('reports a conflict that begins at %s at its onset', (onset, lower) => {
    const error = errorOf(() => finite({ ...TANH, constraints: { lower, upper: 1 } }));
    expect(error.code).toBe('INFEASIBLE');
    expect(error.details.time).toBeCloseTo(onset, 9);
    expect(error.message).toContain(`At t = ${onset},`);
  });

  it('reports data that is invalid only between the times at which it was first checked', () => {
    const error = errorOf(() => uncontrolled(1, 0, { q: (t: number) => (t > 0.502 && t < 0.512 ? -1 : 1) }));
    expect(error).toMatchObject({
      code: 'INVALID_VALUE',
      details: { field: 'cost.q', time: expect.closeTo(0.507, 2) },
    });
  });

  it('names a pole', () => {
    const error = errorOf(() => uncontrolled(1, 0, { q: (t: number) => 1 / Math.abs(t - 0.3712) }));
    expect(error.message).toMatch(/cost q grows without bound near t = 0.3712/);
  });

  it.each(['1/abs(t - 0.3712)', '1/(t - 0.3712)^2', 'abs(tan(t*pi/2/0.3712))'])('names the pole of %s', async (q) => {
    const solving = problemOf({ horizon: 1, dynamics: { B: [0] }, cost: { R: 1, q } }).then(solveLq);
    await expect(solving).rejects.toMatchObject({
      code: 'INVALID_VALUE',
      details: { time: expect.closeTo(0.3712, 6) },
    });
  });
});

describe('a branch without a cost on the control', () => {
  const market = (penalty: number) => ({ A: 0, B: [10], DD: [[1]], R: [[penalty]], rows: [] });
  const problem = { horizon: 20, qT: 1, constraints: [], breaks: [1, 19] };

  it.each(['steps', 'continuous'] as const)('has a gain and rates where G underflows (%s)', (variation) => {
    const branch = solveBranch({ ...problem, variation, at: () => market(0) }, -1);
    expectGain(branch.K(0), [10], 1e-15);
    expectRelative(branch.integral(({ variance }) => variance)(20), 2000, 1e-12);
    expectRelative(branch.G(18), Math.exp(-200), 1e-9);
    expect(errorOf(() => branch.G(0)).code).toBe('OVERFLOW');
    const penalised = { ...problem, variation, at: (t: number) => market(t < 1 ? 1 : 0) };
    expect(errorOf(() => solveBranch(penalised, -1)).code).toBe('OVERFLOW');
  });
});

describe('any problem', () => {
  it('has the same gains in other units of cost and of each control', () => {
    forSeeds(60, (seed) => {
      const file = randomProblem(seed, { regular: true });
      const { dynamics, cost, constraints: limits } = file;
      const money = seed % 2 === 0 ? 1e-30 : 1e30;
      const units = dynamics.B.map((_, j) => [1e8, 1, 1e-8][(seed + j) % 3]);
      const per = (row: number[], factor = 1) => row.map((entry, j) => (factor * entry) / units[j]);
      const rescaled = finite({
        ...file,
        dynamics: { ...dynamics, B: per(dynamics.B), D: dynamics.D!.map((row, j) => row.map((d) => d / units[j])) },
        cost: {
          R: cost.R.map((row, j) => per(row, money / units[j])),
          S: per(cost.S, money),
          q: money * cost.q,
          qT: money * cost.qT,
        },
        constraints: {
          ...limits,
          lower: limits.lower?.map((bound, j) => bound * units[j]),
          upper: limits.upper?.map((bound, j) => bound * units[j]),
          H: limits.H?.map((row) => per(row)),
          Heq: limits.Heq?.map((row) => per(row)),
        },
      });
      const solution = finite(file);
      for (const branch of BRANCHES) {
        expectRelative(rescaled[branch].G / money, solution[branch].G, 1e-9);
        expectGain(per([...rescaled[branch].K]), solution[branch].K, 1e-8, 1);
      }
    });
  });

  it('tends to the stationary solution where there is one', () => {
    forSeeds(60, (seed) => {
      const file = randomProblem(seed, { regular: true });
      const limit = stationary(forever(file));
      if (!limit.positive.exists || !limit.negative.exists) return;
      const solution = finite({ ...file, horizon: 1e7 });
      for (const branch of BRANCHES) expectRelative(solution[branch].G, limit[branch].G, 1e-9);
    });
  });
});

describe('a solution', () => {
  const solution = finite(TANH);

  it.each([-0.1, 2.1, NaN, '1'])('refuses the time %s', (t) => {
    expect(errorOf(() => solution.control(t as number, 1)).details.field).toBe('t');
  });

  it('gives no control at zero, and names a cost that overflows', () => {
    expect(solution.control(1, 0)).toEqual([0]);
    expect(errorOf(() => solution.costToGo(0, 1e200)).code).toBe('OVERFLOW');
  });
});
