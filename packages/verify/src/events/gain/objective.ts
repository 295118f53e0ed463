// One branch's objective as a function of its gain. It is piecewise quadratic: a move that lands at y costs y² times a
// price, which depends on the side of zero.
import type { Matrix, Row, Vector } from '@conelq/model';
import { product } from '../../kernels/matrices.ts';
import { dot, dotSize, largest, plus, relative, scaled, sum, zeros } from '../../kernels/vectors.ts';
import type { ClaimedGain } from '../../numerical/claimed-gain.ts';
import { pointSize } from '../../qp/programme.ts';
import { rowOf } from '../../qp/rows.ts';
import { CANCELLATION_FLOOR } from '../../run/tolerances.ts';
import { branchOf, type RegimeTerms, signOf, type System } from '../system/system.ts';
import { keptShare, landing } from './loop.ts';

/** What a move costs per y² when it lands above zero, and below. */
type Prices = readonly [above: number, below: number];

export class Objective {
  readonly sign: number;
  /** Rows that keep each move out of the branches whose G is infinite. */
  readonly walls: Row[] = [];
  /** The G that multiplies the drift and the diffusion, which is zero in discrete time. */
  readonly #own: number;
  readonly #prices: readonly Prices[];

  /** `G` has an entry for every branch. In discrete time it is that of the next step. */
  constructor(
    system: System,
    readonly terms: RegimeTerms,
    branch: number,
    G: Vector,
  ) {
    const kept = keptShare(system);
    this.sign = signOf(branch);
    this.#own = system.discrete ? 0 : G[branch];
    this.#prices = terms.moves.map(({ a, f, ways }) => {
      const [above, below] = [1, -1].map((side) => {
        const price = sum(ways.map(({ next, weight }) => kept * weight * G[branchOf(next, side)]));
        if (price === Infinity) this.walls.push(rowOf(scaled(f, side), -side * this.sign * a));
        return price;
      });
      // A side that is walled off takes the other's price, which changes nothing inside the walls.
      const open = [above, below, 0].filter(Number.isFinite)[0];
      return [above < Infinity ? above : open, below < Infinity ? below : open];
    });
  }

  /** The constraints, and then the walls. */
  get rows(): readonly Row[] {
    return this.walls.length > 0 ? [...this.terms.rows, ...this.walls] : this.terms.rows;
  }

  /** Each move's price on the side where it lands under K. */
  pricesAt(K: Vector): number[] {
    return this.terms.moves.map((move, j) => this.#prices[j][Number(landing(move, this.sign, K) < 0)]);
  }

  /** Half the gradient at K, and the size of its terms. */
  slopeAt(K: Vector): { slope: number[]; size: number } {
    const [{ R, DD, S, lean, sizes, moves }, { sign }, own] = [this.terms, this, this.#own];
    const [cost, noise] = [product(R, K), product(DD, K)];
    const slope = plus(plus(cost.value, noise.value, own), plus(S, lean, own), sign);
    const size = plus(cost.size, noise.size, Math.abs(own));
    moves.forEach((move, j) => {
      const [{ a, f, ways }, prices] = [move, this.#prices[j]];
      const y = landing(move, sign, K);
      const price = prices[Number(y < 0)];
      const madeUp = own * sum(ways.map(({ weight }) => weight));
      const pull = price * (sign * a + dot(f, K)) - sign * madeUp;
      // Next to zero, rounding decides the side.
      const bound = (y === 0 ? largest(prices) : Math.abs(price)) * (Math.abs(a) + dotSize(f, K)) + Math.abs(madeUp);
      for (let i = 0; i < f.length; i++) {
        slope[i] += pull * f[i];
        size[i] += bound * Math.abs(f[i]);
      }
    });
    return { slope, size: largest(size) + Math.abs(own) * sizes.lean + largest(S) };
  }

  /** `Ω = R + G·DD' + Σ price·ff'`. */
  curvature(prices: Vector): Matrix {
    const { R, DD, moves } = this.terms;
    const Omega = R.map((row, i) => plus(row, DD[i], this.#own));
    moves.forEach(({ f }, j) =>
      f.forEach((entry, i) => {
        const [row, weight] = [Omega[i], prices[j] * entry];
        if (weight !== 0) for (let k = 0; k < f.length; k++) row[k] += weight * f[k];
      }),
    );
    return Omega;
  }

  /** Ω with each move at its lower price, or its higher. The objective's curvature lies between the two everywhere. */
  extremeCurvature(choose: (above: number, below: number) => number): Matrix {
    return this.curvature(this.#prices.map(([above, below]) => choose(above, below)));
  }

  /** K as the claimed minimiser. */
  claim(K: Vector): ClaimedGain {
    const [{ R, DD, moves }, { rows }, prices] = [this.terms, this, this.pricesAt(K)];
    const diagonal = R.map((row, i) => row[i] + this.#own * DD[i][i]);
    moves.forEach(({ f }, j) => f.forEach((entry, i) => (diagonal[i] += prices[j] * entry * entry)));
    const [here, atZero, bend] = [this.slopeAt(K), this.slopeAt(zeros(K.length)), largest(diagonal)];
    const pull = Math.max(largest(atZero.slope), CANCELLATION_FLOOR * atZero.size);
    const sizeOfSlope = Math.max(here.size, CANCELLATION_FLOOR * bend * largest(K));
    const slope = here.slope.map((entry) => relative(entry, sizeOfSlope));
    return { x: K, size: pointSize(K, [pull], bend, this.terms.rows), slope, rows, sizeOfSlope };
  }
}
