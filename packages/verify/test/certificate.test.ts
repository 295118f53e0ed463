import { buildProblem } from '@conelq/model';
import { expect, test } from 'vitest';
import { verify } from '../src/index.ts';
import { caseProblem } from './support.ts';

const certify = (problem: any, solution?: any): Promise<any> => verify(problem, { suites: ['certificate'], solution });

test('the enclosure holds a root that is known exactly, whatever answer it starts from', async () => {
  // φ(G) = 3 + 2G - G², so G = 3.
  const problem = buildProblem({ kind: 'lq', horizon: 'infinite', dynamics: { A: 1, B: [1] }, cost: { R: 1, q: 3 } });
  const far = { positive: { G: 1e9, K: [0] }, negative: { exists: false } };
  for (const { certificate } of [await certify(problem), await certify(problem, far)]) {
    for (const { lower, upper } of [certificate.positive, certificate.negative]) {
      expect([lower < 3, upper > 3, upper - lower < 3e-10]).toEqual([true, true, true]);
    }
  }
});

test("Example 1's enclosures are as narrow as those found by other means, and meet them", async () => {
  const { positive, negative } = (await certify(caseProblem('example1-stationary'))).certificate;
  for (const [{ lower, upper }, least, most] of [
    [positive, 0.71913912507138, 0.71913912507146],
    [negative, 1.20321356887616, 1.20321356887629],
  ]) {
    expect([lower <= most, upper >= least, upper - lower < 1e-12]).toEqual([true, true, true]);
  }
});

test('a branch without a solution has an exact proof of that', async () => {
  const { certificate, passed } = await certify(caseProblem('one-branch-only'));
  expect(passed).toBe(true);
  expect(certificate).toMatchObject({
    positive: { exists: false, growthRateAtLeast: expect.closeTo(35.607789, 9) },
    negative: { exists: true },
  });
});

test('20 controls with dense data and binding bounds are certified', async () => {
  const list = (entry: (i: number) => any) => Array.from({ length: 20 }, (_, i) => entry(i));
  const D = list((i) => list((j) => Number(i === j) + Math.sin(i * j + i) / 10));
  const dynamics = { A: 0.1, B: list(Math.cos), C: list((i) => Math.sin(i) / 5), D };
  const { certificate, counts } = await certify(
    buildProblem({
      kind: 'lq',
      horizon: 'infinite',
      dynamics,
      cost: { R: 0.1, q: 1 },
      constraints: { lower: -0.2, upper: 0.3 },
    }),
  );
  expect(counts.passed).toBe(2);
  for (const { lower, upper } of Object.values<any>(certificate)) expect(upper / lower - 1).toBeLessThan(1e-10);
});
