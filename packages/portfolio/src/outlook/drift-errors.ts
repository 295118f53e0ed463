import type { Matrix } from '@conelq/model';
import { dot } from '@conelq/numerics';
import type { Draws } from './draws.ts';
import type { SparseMix } from './mixes.ts';

/** Factors are added until no mix has more than this share of its error's variance left over. */
const LEFT_OVER = 1e-3;

/**
 * Rows L with `LL' ≈ W·driftError·W'`, by Cholesky's method with pivoting. Neighbouring mixes are much alike, so a few
 * factors serve hundreds of assets. Each row is then scaled to its exact variance.
 */
function loadingsOf(mixes: readonly SparseMix[], driftError: Matrix): number[][] {
  const variances = mixes.map((mix) => Math.max(mix.through(driftError), 0));
  const left = [...variances];
  const rows = mixes.map((): number[] => []);
  const share = (j: number): number => (variances[j] > 0 ? left[j] / variances[j] : 0);
  for (;;) {
    const pivot = left.reduce((best, _, j) => (share(j) > share(best) ? j : best), 0);
    if (!(share(pivot) > LEFT_OVER)) break;
    const covariances = driftError.map((row) => mixes[pivot].dot(row));
    const [earlier, deviation] = [[...rows[pivot]], Math.sqrt(left[pivot])];
    rows.forEach((row, j) => {
      const loading = (mixes[j].dot(covariances) - dot(earlier, row)) / deviation;
      row.push(loading);
      left[j] = j === pivot ? 0 : left[j] - loading ** 2;
    });
  }
  return rows.map((row, j) => {
    const explained = dot(row, row);
    return row.map((loading) => (explained > 0 ? loading * Math.sqrt(variances[j] / explained) : 0));
  });
}

/** The error `ε'w` in the drift of each of some mixes w, where each path draws ε once from `N(0, driftError)`. */
export class DriftErrors {
  private readonly rank: number;
  /** Mix after mix. */
  private readonly loadings: Float64Array;
  /** Path after path. */
  private readonly factors: Float64Array;

  constructor(mixes: readonly SparseMix[], driftError: Matrix | undefined, draws: Draws) {
    const rows = driftError ? loadingsOf(mixes, driftError) : [];
    const rank = (this.rank = rows[0]?.length ?? 0);
    this.loadings = Float64Array.from(rows.flat());
    this.factors = new Float64Array(rank * draws.paths);
    for (let f = 0; f < rank; f++) {
      const row = draws.factor(f);
      for (let path = 0; path < row.length; path++) this.factors[path * rank + f] = row[path];
    }
  }

  of(mix: number, path: number): number {
    const { rank, loadings, factors } = this;
    let total = 0;
    for (let f = 0, a = mix * rank, b = path * rank; f < rank; f++) total += loadings[a + f] * factors[b + f];
    return total;
  }
}
