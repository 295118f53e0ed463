// One branch in doubles, for the search on a finite horizon. Each estimate errs on the safe side of its exact value.
import type { Matrix, Vector } from '@conelq/model';
import { cholesky, inverseForm } from '../kernels/matrices.ts';
import { memoised, once } from '../kernels/memo.ts';
import {
  distanceBetween,
  dot,
  dotSize,
  largest,
  plus,
  quadratic,
  quadraticSize,
  scaled,
  sum,
} from '../kernels/vectors.ts';
import { minimise, type Minimum } from '../qp/minimise.ts';
import { curvature, pointSize } from '../qp/programme.ts';
import { Inconclusive } from '../run/check.ts';
import { dualValue, weighted } from './conditions.ts';
import { Budget } from './elimination.ts';
import type { ExactBranch, Quadratic } from './exact-problem.ts';
import { nearestAllowed } from './exact-qp.ts';
import { approximateList, exact, exactList, type Ratios, roundedOutwards } from './ratios.ts';
import { WORK } from './reach.ts';

/** The share of a sum's terms that covers its rounding. */
const SLACK = 2 ** -46;
/** Ω is too near to singular for doubles unless it stays definite with its diagonal cut by this share. */
const DEFINITE = 1e-10;
/** A gain that must move by more than this share to be exactly allowed was not off by rounding alone. */
const MOST_MOVE = 1e-7;

/** The programme at one value of G. */
export interface Reading {
  readonly g: number;
  /** At most ψ(g, nu). */
  readonly psi: number;
  readonly nu: Vector;
  readonly best: Minimum;
  /** About N and c of the best gain. */
  readonly N: number;
  readonly c: number;
}

/** A gain that is exactly allowed, with numbers that its N and c do not exceed. */
export interface AllowedGain {
  readonly K: Ratios;
  readonly N: number;
  readonly c: number;
}

const inDoubles = ({ M, under }: Quadratic): Matrix => M.map((tops) => approximateList({ tops, under }));

export class Estimates {
  readonly #branch: ExactBranch;
  readonly #growth: Matrix;
  readonly #cost: Matrix;
  /** Each row as `[H, -d]`, to go with `[K, 1]`. */
  readonly #rows: Matrix;
  /** Without R and S the best gain does not depend on G, and the multipliers are in proportion to it. */
  readonly #fixed?: () => Minimum;
  /** How far from zero a gain of zero may be found. */
  #rounding = 0;
  #last?: Minimum;

  constructor(branch: ExactBranch) {
    this.#branch = branch;
    [this.#growth, this.#cost] = [branch.growth, branch.cost].map(inDoubles);
    this.#rows = branch.rows.map(({ normal, limit, under }) => approximateList({ tops: [...normal, -limit], under }));
    if (this.#cost.slice(0, -1).every((row) => largest(row) === 0)) this.#fixed = once(() => this.#solve(this.#growth));
  }

  at(g: number): Reading {
    const M = this.#cost.map((row, i) => plus(row, this.#growth[i], g));
    const best = this.#fixed?.() ?? this.#solve(M);
    const nu = scaled(this.#multipliers(best), this.#fixed ? g : 1);
    const point = [...best.x, 1];
    const rates = { g, best, N: quadratic(this.#growth, point), c: quadratic(this.#cost, point) };
    const factor = cholesky(cornerless(M), 1 - DEFINITE);
    if (!factor || g === 0) return { ...rates, ...this.#exactly(g, nu) };

    // ψ is the Lagrangian at any K, less what its slope there, and the rounding of that slope, could still gain.
    let slope = M.map((row) => dot(row, point));
    let value = dot(slope, point);
    let terms = M.map((_, i) => g * dotSize(this.#growth[i], point) + dotSize(this.#cost[i], point));
    let size = g * quadraticSize(this.#growth, point) + quadraticSize(this.#cost, point);
    this.#rows.forEach((row, j) => {
      if (nu[j] === 0) return;
      slope = plus(slope, row, nu[j] / 2);
      terms = plus(terms, row.map(Math.abs), nu[j] / 2);
      value += nu[j] * dot(row, point);
      size += nu[j] * dotSize(row, point);
    });
    const unseen = sum(best.x.map((_, i) => ((SLACK * terms[i]) / Math.sqrt(M[i][i])) ** 2)) / DEFINITE;
    return { ...rates, nu, psi: value - 2 * inverseForm(factor, slope.slice(0, -1)) - unseen - SLACK * size };
  }

  readonly allowed = memoised((best: Minimum): AllowedGain => {
    const { rows } = this.#branch;
    const multipliers = this.#multipliers(best);
    const guess = [...rows.keys()].filter((j) => multipliers[j] > 0);
    const K = nearestAllowed(exactList(best.x), rows, guess, new Budget(WORK));
    const near = approximateList(K);
    if (distanceBetween(near, best.x) > MOST_MOVE * largest(best.x) + this.#rounding) {
      throw new Inconclusive(
        'Taken at their exact binary values, the constraints exclude the best gain. Drop the rows that repeat others.',
      );
    }
    const [N, c] = [this.#growth, this.#cost].map(
      (M) => quadratic(M, [...near, 1]) + SLACK * quadraticSize(M, [...near, 1]),
    );
    return { K, N, c };
  });

  #solve(M: Matrix): Minimum {
    const programme = { P: cornerless(M), c: M[M.length - 1].slice(0, -1), rows: this.#branch.stated };
    this.#rounding = MOST_MOVE * pointSize([], programme.c, curvature(programme.P), programme.rows);
    return (this.#last = minimise(programme, this.#last));
  }

  /** One for each inequality. */
  #multipliers({ multipliers }: Minimum): number[] {
    const sides = this.#branch.stated.flatMap(({ equality }, j) =>
      equality ? [multipliers[j], -multipliers[j]] : [multipliers[j]],
    );
    return sides.map((multiplier) => Math.max(0, multiplier));
  }

  /** Where Ω is singular, rounded multipliers may give no bound, and none at all then serve better. */
  #exactly(g: number, offered: Vector): Pick<Reading, 'psi' | 'nu'> {
    const { growth, cost, rows } = this.#branch;
    const [first, second] = [offered, scaled(offered, 0)].map((nu) => {
      const least = dualValue(weighted(exact(g), growth, cost), rows, exactList(nu), new Budget(WORK));
      return { nu, psi: least ? roundedOutwards(least, -1) : -Infinity };
    });
    const better = first.psi > second.psi ? first : second;
    if (better.psi > -Infinity) return better;
    throw new Inconclusive(
      `R + G·DD' is singular at G = ${g}, and the last bits of the data leave the cost without a floor. A slightly larger R avoids that.`,
    );
  }
}

function cornerless(M: Matrix): Matrix {
  return M.slice(0, -1).map((row) => row.slice(0, -1));
}
