import { type Cholesky, dot, type Matrix } from '@conelq/numerics';
import { isConstant, type Moments } from './moments.ts';

/**
 * Ledoit and Wolf (2004): (1 - δ)S + δmI per period, where S has divisor N, m is its mean variance and
 * δ = min(1, β²/|S - mI|²), with β² = Σₖ|xₖxₖ' - S|²/N² the sampling error of S.
 */
export function ledoitWolf({ observations: N, scatter, fourth }: Moments): { covariance: number[][]; weight: number } {
  const S = scatter.map((row) => row.map((entry) => entry / N));
  const m = S.reduce((sum, row, i) => sum + row[i], 0) / S.length;
  let size = 0;
  let distance = 0;
  S.forEach((row, i) =>
    row.forEach((entry, j) => {
      size += entry ** 2;
      distance += (i === j ? entry - m : entry) ** 2;
    }),
  );
  const error = Math.max(0, fourth / N - size) / N;
  const weight = distance > 0 ? Math.min(1, error / distance) : 0;
  const covariance = S.map((row, i) => row.map((entry, j) => (1 - weight) * entry + (i === j ? weight * m : 0)));
  return { covariance, weight };
}

/**
 * The same shrinkage of the standardised returns, towards the identity. Each asset keeps its sample variance, with
 * divisor N - 1, and one that never varies takes no part. The covariance is for `periods` periods.
 */
export function shrunkCorrelation(
  returns: Matrix,
  moments: Moments,
  periods: number,
): { covariance: number[][]; weight: number } {
  const { observations: N, mean, scatter } = moments;
  const inverse = scatter.map((row, i) => (isConstant(moments, i) ? 0 : 1 / row[i]));
  let fourth = 0;
  for (const row of returns) {
    let squares = 0;
    for (let i = 0; i < mean.length; i++) squares += N * inverse[i] * (row[i] - mean[i]) ** 2;
    fourth += squares * squares;
  }
  let distance = 0;
  scatter.forEach((row, i) => {
    for (let j = 0; j < i; j++) distance += 2 * row[j] * row[j] * inverse[i] * inverse[j];
  });
  const error = Math.max(0, fourth / N - distance - inverse.filter(Boolean).length) / N;
  const weight = distance > 0 ? Math.min(1, error / distance) : 0;
  const scale = periods / (N - 1);
  return {
    covariance: scatter.map((row, i) => row.map((entry, j) => scale * entry * (i === j ? 1 : 1 - weight))),
    weight,
  };
}

/**
 * Jorion (1986): (1 - w)μ + wμ₀, where μ₀ is the drift of the least-variance portfolio and
 * w = (n + 2) / (n + 2 + years·(μ - μ₀)'Σ⁻¹(μ - μ₀)). `L` is the Cholesky factor of the yearly Σ.
 */
export function bayesStein(drift: readonly number[], L: Cholesky, years: number): { drift: number[]; weight: number } {
  const n = drift.length;
  const ones = L.whiten(new Array<number>(n).fill(1));
  const whitened = L.whiten(drift);
  const common = dot(ones, whitened) / dot(ones, ones);
  const spread = whitened.map((entry, i) => entry - common * ones[i]);
  const weight = (n + 2) / (n + 2 + years * dot(spread, spread));
  return { drift: drift.map((own) => (1 - weight) * own + weight * common), weight };
}
