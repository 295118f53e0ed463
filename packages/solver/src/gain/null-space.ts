import { denseRow, type Matrix, type Row, type Vector } from '@conelq/model';
import { CANCELLATION, rowsOf, type Symmetric } from '@conelq/numerics';
import { RANK } from '../tolerances.ts';
import type { BranchData } from '../riccati/branch-problem.ts';

/**
 * A change of controls `K = Ty` that lays the null space of DD' or of R along coordinate axes.
 *
 * When that matrix far outweighs the other in `Ω = G·DD' + R`, the sum rounds the other away, although the other alone
 * decides K in the null space. In y the heavy matrix has exact zeros there, so nothing is lost.
 */
export class NullSpace {
  private constructor(
    private readonly name: 'DD' | 'R',
    /** Controls on which the matrix is definite. */
    private readonly pivots: readonly number[],
    /** For each other control, the moves of the pivots that undo it. */
    private readonly offsets: ReadonlyMap<number, Vector>,
  ) {}

  /** By Cholesky's method with pivoting. Undefined if the null space is along the axes already, or empty. */
  static of(name: 'DD' | 'R', { entries, diagonal }: Symmetric): NullSpace | undefined {
    const size = diagonal.length;
    const scales = diagonal.map(Math.sqrt);
    const rest = new Set([...diagonal.keys()].filter((j) => diagonal[j] > 0));
    const left = diagonal.map(() => 1);
    const factor = Array.from(diagonal, (): number[] => []);
    const pivots: number[] = [];
    while (rest.size > 0) {
      const p = [...rest].reduce((best, j) => (left[j] > left[best] ? j : best));
      if (left[p] <= RANK) break;
      rest.delete(p);
      const pivot = Math.sqrt(left[p]);
      for (const j of rest) {
        let entry = entries[j * size + p] / scales[j] / scales[p];
        for (let k = 0; k < pivots.length; k++) entry -= factor[j][k] * factor[p][k];
        factor[j].push(entry / pivot);
        left[j] -= (entry / pivot) ** 2;
      }
      factor[p].push(pivot);
      pivots.push(p);
    }
    const offsetsOf = (j: number): Vector => {
      const moves = factor[j];
      for (let i = pivots.length - 1; i >= 0; i--) {
        const row = factor[pivots[i]];
        moves[i] = Math.abs(moves[i]) <= RANK ? 0 : moves[i] / row[i];
        for (let k = 0; k < i; k++) moves[k] -= row[k] * moves[i];
      }
      return moves.map((move, i) => (-move * scales[j]) / scales[pivots[i]]);
    };
    return rest.size > 0 ? new NullSpace(name, pivots, new Map([...rest].map((j) => [j, offsetsOf(j)]))) : undefined;
  }

  /** The same problem in y. */
  align(data: BranchData): BranchData {
    const [DD, R] = (['DD', 'R'] as const).map((name) =>
      name === this.name ? this.withZeros(rowsOf(data[name])) : this.congruent(rowsOf(data[name])),
    );
    const [DC, S] = [data.DC, data.S].map((vector) => vector && this.pullBack(vector));
    return {
      ...data,
      B: this.pullBack(data.B),
      DC,
      S,
      DD,
      R,
      rows: data.rows.map((row) => this.alignRow(row, DD.length)),
    };
  }

  /** Writes `K = Ty`. */
  restore(y: Float64Array, K: Float64Array): void {
    K.set(y);
    for (const [j, moves] of this.offsets) this.pivots.forEach((p, i) => (K[p] += moves[i] * y[j]));
  }

  /** `T'v`, with exact zeros where only rounding is left. */
  private pullBack(vector: Vector): number[] {
    const result = [...vector];
    for (const [j, moves] of this.offsets) {
      let terms = Math.abs(vector[j]);
      for (let i = 0; i < moves.length; i++) {
        const term = moves[i] * vector[this.pivots[i]];
        result[j] += term;
        terms += Math.abs(term);
      }
      if (Math.abs(result[j]) <= CANCELLATION * terms) result[j] = 0;
    }
    return result;
  }

  private withZeros(matrix: Matrix): Matrix {
    return matrix.map((row, i) => row.map((entry, j) => (this.offsets.has(i) || this.offsets.has(j) ? 0 : entry)));
  }

  /** `T'MT`. */
  private congruent(matrix: Matrix): Matrix {
    const half = matrix.map((row) => this.pullBack(row));
    return half.map((_, j) => this.pullBack(half.map((row) => row[j])));
  }

  private alignRow(row: Row, size: number): Row {
    const dense = this.pullBack(denseRow(row, size));
    const indices = [...dense.keys()].filter((j) => dense[j] !== 0);
    return { ...row, indices, weights: indices.map((j) => dense[j]), total: 0 };
  }
}
