import { denseRow } from '@conelq/model';
import { expect, it } from 'vitest';
import { dot, largest } from '../../numerics/test/known-optimum.ts';
import { forever, randomProblem } from './random-problem.ts';
import { BRANCHES, built, errorOf, expectGain, finite, forSeeds, solveLq, stationary } from './support.ts';

function expectKkt(problem, t, branch, { G, K, multipliers }) {
  const { B, C, D, R, S, rows } = problem.at(t);
  const sign = branch === 'positive' ? 1 : -1;
  const H = rows.map((row) => denseRow(row, K.length));
  const terms = K.map((_, j) => [
    ...K.map((k, i) => 2 * (G * dot(D[j], D[i]) + R[j][i]) * k),
    ...[G * B[j], G * dot(D[j], C), S[j]].map((term) => 2 * sign * term),
    ...H.map((row, i) => row[j] * multipliers[i]),
  ]);
  const size = largest(terms.flat());
  expect(multipliers).toHaveLength(problem.constraints.length);
  expect(largest(terms.map((list) => list.reduce((a, b) => a + b)))).toBeLessThanOrEqual(1e-8 * size);
  rows.forEach(({ equality, limit }, i) => {
    if (!equality) expect(multipliers[i]).toBeGreaterThanOrEqual(0);
    expect(Math.abs(multipliers[i] * (limit - dot(H[i], K)))).toBeLessThanOrEqual(1e-8 * size * (1 + largest(K)));
  });
}

it('gives multipliers that meet the KKT conditions', () => {
  forSeeds(60, (seed) => {
    const problem = built(randomProblem(seed));
    const solution = solveLq(problem);
    const steady = solveLq(built(forever(randomProblem(seed, { regular: true }))));
    for (const branch of BRANCHES) {
      for (const t of [0, 0.6 * problem.horizon]) expectKkt(problem, t, branch, solution.at(t)[branch]);
      if (steady[branch].exists) expectKkt(steady.problem, 0, branch, steady[branch]);
    }
  });
});

it('prices a bound at 2G·B when control is free of cost, and lists that in the JSON', () => {
  const { positive } = finite({
    horizon: 1,
    dynamics: { A: 0.5, B: [3], D: [[1]] },
    cost: { R: 0, qT: 1 },
    constraints: { lower: 0 },
  });
  expectGain(JSON.parse(JSON.stringify(positive)).multipliers, [6 * Math.E], 1e-9);
});

it('rests at zero even where the branch of zero has no solution', () => {
  const solution = stationary({ x0: 0, dynamics: { A: 1, B: [1] }, cost: { R: 1, q: 1 }, constraints: { lower: 0 } });
  expect(errorOf(() => solution.control(0, 1)).code).toBe('NO_STATIONARY_SOLUTION');
  expect([solution.control(2, 0), solution.costToGo(2, -0), solution.value]).toEqual([[0], 0, 0]);
});
