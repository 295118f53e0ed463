/** An asset is spanned by those before it when less than this share of its variance is its own. */
const OWN_VARIANCE = 1e-10;

/** The rows of L in Σ = LL', up to the first asset that the earlier ones span: Σ is definite if none is missing. */
export function cholesky(covariance: readonly (readonly number[])[]): number[][] {
  const L: number[][] = [];
  for (const [i, row] of covariance.entries()) {
    const projection = whiten(L, row);
    const own = row[i] - dot(projection, projection);
    if (!(own > OWN_VARIANCE * row[i])) break;
    L.push([...projection, Math.sqrt(own)]);
  }
  return L;
}

/** L⁻¹b, so that a'Σ⁻¹b is the dot product of two whitened vectors. */
export function whiten(L: readonly (readonly number[])[], b: readonly number[]): number[] {
  const y: number[] = [];
  L.forEach((row, i) => y.push((b[i] - dot(y, row)) / row[i]));
  return y;
}

/** Σ⁻¹b over the assets that L covers. */
export function solveFactored(L: readonly (readonly number[])[], b: readonly number[]): number[] {
  const x = whiten(L, b);
  for (let i = L.length - 1; i >= 0; i--) {
    x[i] /= L[i][i];
    for (let j = 0; j < i; j++) x[j] -= L[i][j] * x[i];
  }
  return x;
}

/** The dot product over the length of `a`. */
export function dot(a: readonly number[], b: readonly number[]): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}
