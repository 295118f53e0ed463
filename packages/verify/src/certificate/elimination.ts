import { Inconclusive } from '../run/check.ts';
import { bitLength } from './ratios.ts';

const WORD_BITS = 64;
/** What any operation on BigInts costs, however short they are, in products of two words. */
const OVERHEAD = 50;

/** A limit on work that counts products of machine words, so that a result never depends on the machine's speed. */
export class Budget {
  #left: number;

  constructor(wordProducts: number) {
    this.#left = wordProducts;
  }

  get left(): number {
    return this.#left;
  }

  /** Pays for `operations` products of numbers as long as `sample`. */
  spend(operations: number, sample: bigint): void {
    this.#left -= operations * (OVERHEAD + (bitLength(sample) / WORD_BITS) ** 2);
    if (this.#left < 0) throw new Inconclusive('The exact fractions grew past the limit on work.');
  }
}

/**
 * Bareiss's elimination of a symmetric matrix of whole numbers, built a column at a time. Every division is exact, so
 * it needs no greatest common divisors, which are what makes elimination in fractions slow. Each pivot is a leading
 * principal minor.
 */
export class Elimination {
  /** Each column after elimination, down to its pivot. */
  readonly #columns: bigint[][] = [];
  readonly #budget: Budget;

  constructor(budget: Budget) {
    this.#budget = budget;
  }

  get determinant(): bigint {
    return this.#columns.at(-1)?.at(-1) ?? 1n;
  }

  /** Adds a column, given down to the diagonal, unless it would make the matrix singular. */
  append(column: readonly bigint[]): boolean {
    const reduced = this.#reduced(column);
    if (reduced.at(-1) === 0n) return false;
    this.#columns.push(reduced);
    return true;
  }

  /** Keeps the leading rows and columns. */
  truncate(size: number): void {
    this.#columns.length = size;
  }

  /** The solution times the absolute value of the determinant, which makes it whole. */
  solve(rightSide: readonly bigint[]): bigint[] {
    const { determinant } = this;
    const solution = this.#reduced(rightSide).map((entry) => entry * (determinant < 0n ? -determinant : determinant));
    for (let k = solution.length - 1; k >= 0; k--) {
      solution[k] /= this.#columns[k][k];
      for (let i = 0; i < k; i++) solution[i] -= this.#columns[k][i] * solution[k];
    }
    return solution;
  }

  #reduced(column: readonly bigint[]): bigint[] {
    this.#budget.spend(column.length ** 2, this.determinant);
    const entries = [...column];
    let previous = 1n;
    this.#columns.forEach((pivotColumn, k) => {
      for (let i = k + 1; i < entries.length; i++) {
        const beside = (this.#columns[i] ?? entries)[k];
        entries[i] = (entries[i] * pivotColumn[k] - beside * entries[k]) / previous;
      }
      previous = pivotColumn[k];
    });
    return entries;
  }
}

/** The elimination of a symmetric matrix if it is positive definite, which by Sylvester's criterion its pivots show. */
export function eliminateDefinite(matrix: readonly (readonly bigint[])[], budget: Budget): Elimination | undefined {
  const elimination = new Elimination(budget);
  const definite = matrix.every((row, i) => elimination.append(row.slice(0, i + 1)) && elimination.determinant > 0n);
  return definite ? elimination : undefined;
}
