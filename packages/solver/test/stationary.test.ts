import { describe, expect, it } from 'vitest';
import { caseFile } from '../../../test/support/cases.ts';
import { policyCost } from '../src/index.ts';
import { randomSource } from '../../numerics/test/known-optimum.ts';
import { forever, randomProblem } from './random-problem.ts';
import {
  BRANCHES,
  errorOf,
  expectAllowed,
  expectGain,
  expectRelative,
  finite,
  forSeeds,
  stationary,
} from './support.ts';

const cost = { R: 1, q: 1 };

describe('an infinite horizon', () => {
  it.each([-1e6, -1, 0, 1, 1e6])('gives the root of G² = 2A·G + 1 without noise, at A = %s', (A) => {
    const { positive, negative } = stationary({ dynamics: { A, B: [1] }, cost });
    const G = Math.exp(Math.asinh(A));
    expectRelative(positive.G, G, 1e-13);
    expectGain(negative.K, [G], 1e-13);
    expectRelative(positive.growthRate, -2 * Math.hypot(A, 1), 1e-13);
  });

  it.each([
    [1e100, 1, 1],
    [1, 1e-90, 1],
    [1, 1, 1e-50],
  ])('finds a root far above the cost of doing nothing (R = %s, q = %s, B = %s)', (R, q, B) => {
    expectRelative(stationary({ dynamics: { A: 1, B: [B] }, cost: { R, q } }).positive.G, (2 * R) / B ** 2, 1e-12);
  });

  it('decides existence for each branch, and says why a branch has no control', () => {
    const solution = stationary({ dynamics: { A: 1, B: [1] }, cost, constraints: { lower: -2, upper: 0.25 }, x0: -1 });
    expect(solution.positive).toMatchObject({ exists: true, K: [-2], binding: ['u1 ≥ -2|x|'] });
    expectRelative(solution.positive.G, 2.5, 1e-14);
    expect(solution.negative).toEqual({ exists: false, minGrowthRate: 1.5 });
    expect(solution.value).toBeUndefined();
    expect(solution.control(5, 3)).toEqual([-6]);
    expect(errorOf(() => solution.control(0, -1)).code).toBe('NO_STATIONARY_SOLUTION');
  });

  it('tells the two sides of the boundary of existence apart', () => {
    // The least growth rate is 2A - 1.
    const at = (A: number) => stationary({ dynamics: { A, B: [1], D: [[1]] }, cost }).positive;
    expect(at(0.5)).toEqual({ exists: false, minGrowthRate: 0 });
    expectRelative(at(0.5 + 2 ** -30).minGrowthRate, 2 ** -29, 1e-6);
    expectRelative(at(0.5 - 2 ** -30).G, 2 ** 30, 1e-6);
  });

  it.each([
    ['along an axis', [[1], [0]], [1, 0], [1, 1e-3]],
    ['across the axes', [[0.6], [0.8]], [0.6, 0.8], [0.6, 0.801]],
  ])("decides existence when DD' has a null space %s", (_, D, withNoise, free) => {
    expectRelative(stationary({ dynamics: { A: 3, B: withNoise, D }, cost }).positive.minGrowthRate, 5, 1e-12);
    const solution = stationary({ dynamics: { A: 3, B: free, D }, cost });
    expect(solution.positive.exists).toBe(true);
    expectRelative(
      policyCost(solution.problem, { positive: solution.positive.K, negative: solution.negative.K }).positive.G,
      solution.positive.G,
      1e-8,
    );
  });

  it('escapes the trap that leads plain Newton to a negative root', () => {
    const { positive, negative } = stationary(caseFile('newton-trap'));
    expect([positive.G, negative.G]).toContainEqual(expect.closeTo(22.1895, 4));
    for (const { G } of [...positive.iterations, ...negative.iterations]) expect(G).toBeGreaterThan(0);
  });

  it('gives F(G) = G² - 2A·G - 1, and refuses a G that is negative or too large', () => {
    const { F } = stationary({ dynamics: { A: 2, B: [1] }, cost });
    for (const G of [0, 0.5, 10, 1e100]) expectRelative(F(G).negative, G * G - 4 * G - 1, 1e-14);
    expect(errorOf(() => F(-1)).code).toBe('INVALID_VALUE');
    expect(errorOf(() => F(1e200)).code).toBe('OVERFLOW');
  });

  it('gives the stabilising root where some allowed control costs nothing', () => {
    // The cost is (u + 0.3x)², and under the free control the state grows at the rate A - 0.3.
    const withDrift = (A: number) => stationary({ dynamics: { A, B: [1] }, cost: { R: 1, S: [0.3], q: 0.09 } });
    expectRelative(withDrift(1).positive.G, 1.4, 1e-12);
    expect(withDrift(0.2).positive).toMatchObject({ exists: true, G: 0, K: [expect.closeTo(-0.3, 12)] });
    expect(errorOf(() => withDrift(0.3))).toMatchObject({ code: 'NOT_DEFINITE', details: { field: 'cost.q' } });
  });

  it('falls to a root that no other allowed gain beats, or else no allowed gain stabilises', () => {
    forSeeds(200, (seed) => {
      const file = forever(randomProblem(seed));
      const solution = stationary({ ...file, cost: { ...file.cost, q: file.cost.q + 0.1 } });
      const { normal } = randomSource(seed);
      const B = file.dynamics.B.map(normal);
      const other = finite({ horizon: 1e-3, dynamics: { B }, cost: { R: 1, qT: 1 }, constraints: file.constraints });
      const rival = policyCost(solution.problem, { positive: other.positive.K, negative: other.negative.K });
      for (const branch of BRANCHES) {
        const { exists, G, K, iterations, minGrowthRate } = solution[branch];
        if (!exists) {
          expect(rival[branch].growthRate).toBeGreaterThanOrEqual(minGrowthRate * (1 - 1e-9));
          continue;
        }
        expectAllowed(solution.problem, 0, K);
        expect(rival[branch].G).toBeGreaterThanOrEqual(G * (1 - 1e-9));
        expect(solution.F(G * (1 - 1e-7))[branch]).toBeLessThan(0);
        expect(solution.F(G * (1 + 1e-7))[branch]).toBeGreaterThan(0);
        const history = iterations.map((iterate: any) => iterate.G).slice(1);
        expect(history).toEqual(history.toSorted((a: number, b: number) => b - a));
        expect(iterations.at(-1).G).toBe(G);
      }
    });
  });
});
