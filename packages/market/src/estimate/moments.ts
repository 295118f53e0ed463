import { gram } from '@conelq/numerics';

/** A return whose standard deviation is below this is constant but for rounding. */
const CONSTANT_DEVIATION = 1e-12;

/** Sample moments of the returns, per period. */
export interface Moments {
  readonly observations: number;
  readonly mean: number[];
  /** Σₖ xₖxₖ' over the centred returns xₖ. */
  readonly scatter: number[][];
  /** Σₖ |xₖ|⁴, which measures the sampling error of the scatter. */
  readonly fourth: number;
}

export function isConstant({ scatter, observations }: Moments, asset: number): boolean {
  return scatter[asset][asset] <= observations * CONSTANT_DEVIATION ** 2;
}

/** The moments of rows of returns, centred first so that a large mean costs no accuracy. */
export function sampleMoments(returns: readonly (readonly number[])[]): Moments {
  const observations = returns.length;
  const mean = returns[0].map(() => 0);
  for (const row of returns) for (let i = 0; i < mean.length; i++) mean[i] += row[i];
  for (let i = 0; i < mean.length; i++) mean[i] /= observations;

  const columns = mean.map(() => new Float64Array(observations));
  let fourth = 0;
  returns.forEach((row, k) => {
    let squares = 0;
    for (let i = 0; i < mean.length; i++) {
      const centred = row[i] - mean[i];
      columns[i][k] = centred;
      squares += centred * centred;
    }
    fourth += squares * squares;
  });
  return { observations, mean, scatter: gram(columns), fourth };
}
