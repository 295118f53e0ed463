import { describe, expect, it } from 'vitest';
import { normalCdf } from '@conelq/numerics';
import { integral } from '../src/index.ts';
import { dot } from '../../numerics/test/known-optimum.ts';
import { randomProblem } from './random-problem.ts';
import { errorOf, expectRelative, finite, forSeeds, stationary } from './support.ts';

describe('the law of the state', () => {
  it.each([2, -2])('is that of a geometric Brownian motion under a constant gain, from %s', (x0) => {
    const file = {
      dynamics: { A: -1, B: [1], C: [0.3], D: [[1]] },
      cost: { R: 1, q: 1 },
      constraints: { lower: 0.1, upper: 0.1 },
      x0,
    };
    const [drift, volatility] = x0 > 0 ? [-0.9, 0.4] : [-1.1, 0.2];
    for (const solution of [finite({ ...file, horizon: 3 }), stationary(file)]) {
      const { mean, secondMoment, std, quantile } = solution.stateAt(2);
      expectRelative(mean, x0 * Math.exp(2 * drift), 1e-12);
      expectRelative(secondMoment, mean ** 2 * Math.exp(2 * volatility ** 2), 1e-12);
      expectRelative(std, Math.sqrt(secondMoment - mean ** 2), 1e-12);
      const oneUp = mean * Math.exp(-(volatility ** 2) + Math.sign(x0) * volatility * Math.SQRT2);
      expectRelative(quantile(normalCdf(1)), oneUp, 1e-12);
      expect(solution.stateAt(0)).toMatchObject({ mean: x0, secondMoment: 4, std: 0 });
    }
  });

  it('follows a gain that varies: x = cosh(T - t)/cosh T', () => {
    const solution = finite({ horizon: 2, dynamics: { B: [1] }, cost: { R: 1, q: 1 } });
    for (const t of [0.3, 1, 2]) expectRelative(solution.stateAt(t, 1).mean, Math.cosh(2 - t) / Math.cosh(2), 1e-9);
    expect(solution.stateAt(1, 0)).toMatchObject({ mean: 0, std: 0 });
    expect(errorOf(() => solution.stateAt(1)).code).toBe('MISSING_FIELD');
    expect(errorOf(() => solution.stateAt(1, 1).quantile(1)).details.field).toBe('probability');
  });

  it('adds up to the value: V = ∫c·E[x²]dt + qT·E[x(T)²]', () => {
    forSeeds(25, (seed) => {
      const file = { ...randomProblem(seed, { regular: true }), horizon: 0.5, x0: 1 };
      const { R, S, q, qT } = file.cost;
      const solution = finite(file);
      const running = (t: number) => {
        const K = solution.control(t, 1);
        return (
          (dot(
            K,
            R.map((row) => dot(row, K)),
          ) +
            2 * dot(S, K) +
            q) *
          solution.stateAt(t).secondMoment
        );
      };
      const total = integral(running, { horizon: 0.5, variation: 'none', breaks: [] })(0.5);
      expectRelative(total + qT * solution.stateAt(0.5).secondMoment, solution.value!, 1e-8);
    });
  });

  it('names a moment that overflows', () => {
    const solution = finite({ horizon: 1, dynamics: { A: 1000, B: [1] }, cost: { R: 1 } });
    expect(errorOf(() => solution.stateAt(1, 1)).code).toBe('OVERFLOW');
  });
});

describe('an integral over time', () => {
  const period = { horizon: 2, variation: 'continuous', breaks: [] } as const;

  it('is accurate at any time, across a kink and a jump', () => {
    const found = integral((t) => Math.abs(t - 0.7) + (t < 1.1 ? 0 : Math.cos(t)), period);
    expectRelative(found(0.3), 0.165, 1e-10);
    expectRelative(found(2), 0.245 + 0.845 + Math.sin(2) - Math.sin(1.1), 1e-10);
  });

  it('keeps its digits just after the integrand starts from zero', () => {
    const smooth = integral((t) => Math.sin(40 * t) ** 2, period);
    expectRelative(smooth(1e-8), (1600 * 1e-24) / 3, 1e-9);
    const kinked = integral((t) => Math.max(0, t - 0.7123) ** 2, period);
    expectRelative(kinked(0.7153), 0.003 ** 3 / 3, 1e-8);
  });

  it('is not held up by rounding noise where little has been summed', () => {
    const pulse = (t: number) => Math.max(0, 1 - 93_000 * (t * (t - 48.96) + 24.48 ** 2));
    const half = 93_000 ** -0.5;
    const found = integral(pulse, { horizon: 30, variation: 'continuous', breaks: [24.48 - half, 24.48 + half] });
    expectRelative(found(30), (4 * half) / 3, 1e-7);
  });

  it('refuses a pole', () => {
    expect(errorOf(() => integral((t) => 1 / (t - 0.7123) ** 2, period)).details.time).toBeCloseTo(0.7123, 3);
  });
});
