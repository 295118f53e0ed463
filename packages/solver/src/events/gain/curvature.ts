import { denseDot, ROUNDING } from '@conelq/numerics';
import { MOST_CANCELLED, MOST_REPRICED } from '../tolerances.ts';
import type { Moves } from './moves.ts';

/**
 * `Σ price·ff'` over some moves. From one G to the next most prices change by one common factor, so the sum is kept,
 * and only the other moves are added again. That makes a step's work `moves·controls` in place of `moves·controls²`.
 */
export class Curvature {
  /** The lower triangle of the kept sum, row after row, and the prices that it was made with. */
  private readonly kept: Float64Array;
  private readonly keptPrices: Float64Array;
  private readonly weighted: Float64Array;

  constructor(private readonly moves: Moves) {
    const size = moves.columns.length;
    this.kept = new Float64Array((size * (size + 1)) / 2);
    [this.keptPrices, this.weighted] = [0, 1].map(() => new Float64Array(moves.list.length));
  }

  /** Writes the lower triangle at the given prices, in rows that are `stride` apart. */
  write(prices: Float64Array, out: Float64Array, stride: number): void {
    const { kept, keptPrices } = this;
    const { columns, list } = this.moves;
    let factor = this.commonFactor(prices);
    let others = this.othersThan(factor, prices);
    if (!others) {
      this.keep(prices);
      [factor, others] = [1, []];
    }
    for (let i = 0, k = 0; i < columns.length; i++)
      for (let j = 0; j <= i; j++) out[i * stride + j] = factor * kept[k++];
    for (const move of others) {
      const [{ f }, change] = [list[move], prices[move] - factor * keptPrices[move]];
      for (let i = 0; i < f.length; i++) for (let j = 0; j <= i; j++) out[i * stride + j] += change * f[i] * f[j];
    }
  }

  private follows(factor: number, price: number, move: number): boolean {
    return Math.abs(price - factor * this.keptPrices[move]) <= ROUNDING * Math.abs(price);
  }

  /** The factor by which most prices have changed, if there is one, by Boyer and Moore's vote. */
  private commonFactor(prices: Float64Array): number {
    let [factor, lead] = [1, 0];
    for (let move = 0; move < prices.length; move++) {
      if (this.keptPrices[move] === 0) continue;
      if (lead === 0) factor = prices[move] / this.keptPrices[move];
      lead += lead === 0 || this.follows(factor, prices[move], move) ? 1 : -1;
    }
    return factor;
  }

  /** The moves that do not follow the factor, unless they are too many or taking them out would cancel digits. */
  private othersThan(factor: number, prices: Float64Array): number[] | undefined {
    const others: number[] = [];
    for (let move = 0; move < prices.length; move++) {
      if (this.follows(factor, prices[move], move)) continue;
      const isSafe = Math.abs(factor * this.keptPrices[move]) <= MOST_CANCELLED * Math.abs(prices[move]);
      if (!isSafe || others.push(move) > MOST_REPRICED * prices.length) return undefined;
    }
    return others;
  }

  private keep(prices: Float64Array): void {
    const { kept, weighted } = this;
    const { columns } = this.moves;
    this.keptPrices.set(prices);
    for (let i = 0, k = 0; i < columns.length; i++) {
      for (let move = 0; move < prices.length; move++) weighted[move] = prices[move] * columns[i][move];
      for (let j = 0; j <= i; j++) kept[k++] = denseDot(weighted, columns[j]);
    }
  }
}
