import { describe, expect, it } from 'vitest';
import { policyCost } from '../src/index.ts';
import { randomProblem } from './random-problem.ts';
import { BRANCHES, built, errorOf, expectRelative, finite, forSeeds } from './support.ts';

const FILE = { dynamics: { A: 1, B: [1], D: [[0.5]] }, cost: { R: 1, q: 1 }, constraints: { lower: -2 }, x0: 2 };
const problem = built({ ...FILE, horizon: 1 });

describe('the cost of a policy', () => {
  it('is c·(e^NT - 1)/N for a constant gain', () => {
    const { positive, negative, value } = policyCost(problem, { positive: [-2], negative: [0] });
    expectRelative(positive.G, -5 * Math.expm1(-1), 1e-10);
    expectRelative(negative.G, Math.expm1(2) / 2, 1e-10);
    expect(value).toBe(4 * positive.G);
  });

  it('is c/(-N) on an infinite horizon, and infinite for a gain that does not stabilise', () => {
    expect(policyCost(built({ ...FILE, horizon: 'infinite' }), { positive: [-2], negative: [0] })).toEqual({
      positive: { G: 5, growthRate: -1 },
      negative: { G: Infinity, growthRate: 2 },
      value: 20,
    });
  });

  it('counts a short pulse between listed breaks', () => {
    const still = built({ horizon: 1, dynamics: { B: [0] }, cost: { R: 1 } });
    const pulse = (t: number) => [t >= 0.5 && t < 0.5 + 2 ** -20 ? 1024 : 0];
    const { positive } = policyCost(still, { positive: pulse, negative: [0], breaks: [0.5 + 2 ** -20, 0.5] });
    expectRelative(positive.G, 1, 1e-9);
  });

  it('is the value for the optimal policy, and more for that policy held still', () => {
    forSeeds(12, (seed) => {
      const solution = finite(randomProblem(seed, { regular: true }));
      const { control, positive, negative } = solution;
      const own = policyCost(solution.problem, { positive: (t) => control(t, 1), negative: (t) => control(t, -1) });
      const still = policyCost(solution.problem, { positive: positive.K, negative: negative.K });
      for (const branch of BRANCHES) {
        expectRelative(own[branch].G, solution[branch].G, 1e-9);
        expect(still[branch].G).toBeGreaterThan(solution[branch].G * (1 - 1e-9));
      }
    });
  });

  it('names the constraint that a gain breaks, and when', () => {
    const error = errorOf(() => policyCost(problem, { positive: [0], negative: (t) => [t > 0.5 ? -3 : 0] }));
    expect(error).toMatchObject({ code: 'INVALID_VALUE', details: { field: 'policy.negative' } });
    expect(error.message).toContain('misses u1 ≥ -2|x| by 1|x|');
    expect(error.details.time).toBeGreaterThan(0.5);
  });

  it.each([
    [{ positive: [0] }, 'policy.negative'],
    [{ positive: [0, 0], negative: [0] }, 'policy.positive'],
    [{ positive: [NaN], negative: [0] }, 'policy.positive[0]'],
    [{ positive: [0], negative: [0], braeks: [] }, 'policy.braeks'],
    [{ positive: [0], negative: [0], breaks: [2] }, 'policy.breaks[0]'],
    [
      {
        positive: () => {
          throw new Error('no data');
        },
        negative: [0],
      },
      'policy.positive',
    ],
    [null, 'policy'],
  ])('refuses %j', (policy: any, field) => {
    expect(errorOf(() => policyCost(problem, policy)).details.field).toBe(field);
  });
});
