/** Sample moments of the returns, per period. */
export interface Moments {
  readonly observations: number;
  readonly mean: number[];
  /** Σₖ xₖxₖ' over the centred returns xₖ. */
  readonly scatter: number[][];
  /** Σₖ |xₖ|⁴, which measures the sampling error of the scatter. */
  readonly fourth: number;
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

/** Every dot product of two columns. Taking them two by two halves the reads from memory. */
function gram(columns: readonly Float64Array[]): number[][] {
  const last = columns.length - 1;
  const products = columns.map(() => columns.map(() => 0));
  for (let i = 0; i <= last; i += 2) {
    for (let j = 0; j <= i; j += 2) {
      const [i1, j1] = [Math.min(i + 1, last), Math.min(j + 1, last)];
      const [ac, ad, bc, bd] = fourDots(columns[i], columns[i1], columns[j], columns[j1]);
      products[i][j] = products[j][i] = ac;
      products[i][j1] = products[j1][i] = ad;
      products[i1][j] = products[j][i1] = bc;
      products[i1][j1] = products[j1][i1] = bd;
    }
  }
  return products;
}

function fourDots(a: Float64Array, b: Float64Array, c: Float64Array, d: Float64Array): number[] {
  let ac = 0;
  let ad = 0;
  let bc = 0;
  let bd = 0;
  for (let k = 0; k < a.length; k++) {
    ac += a[k] * c[k];
    ad += a[k] * d[k];
    bc += b[k] * c[k];
    bd += b[k] * d[k];
  }
  return [ac, ad, bc, bd];
}
