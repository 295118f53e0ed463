// All that a certificate rests on. A search may offer any numbers; only what these functions accept is reported.
import type { Branch } from '../riccati/equation.ts';
import type { Budget } from './elimination.ts';
import type { ExactBranch, ExactProblem, Inequality, Quadratic } from './exact-problem.ts';
import { add, atMost, divide, dot, exact, multiply, negated, same, subtract, together, ZERO } from './ratios.ts';
import type { Ratio, Ratios } from './ratios.ts';

/** A condition that a witness does not meet. */
export class Unproved extends Error {}

/** `lower ≤ G ≤ upper`. */
export interface Bounds {
  readonly lower: Ratio;
  readonly upper: Ratio;
}

export interface StationaryWitness {
  readonly K: Ratios;
  readonly g: Ratio;
  readonly nu: Ratios;
}

/** Two quadratic Bézier curves that enclose G. `lower`, `upper` and `nu` each have three control points. */
export interface Piece {
  readonly length: Ratio;
  readonly lower: readonly Ratio[];
  readonly upper: readonly Ratio[];
  readonly K: Ratios;
  readonly nu: readonly Ratios[];
}

function demand(holds: boolean, complaint: string): asserts holds {
  if (!holds) throw new Unproved(complaint);
}

/** The first row that K breaks, or -1. */
export function brokenRow(rows: readonly Inequality[], { tops, under }: Ratios): number {
  return rows.findIndex(({ normal, limit }) => dot(normal, tops) > limit * under);
}

export function valueOf({ M, under }: Quadratic, K: Ratios): Ratio {
  const point = [...K.tops, K.under];
  const pulls = M.map((row) => dot(row, point));
  return { top: dot(point, pulls), under: under * K.under * K.under };
}

/** `weight·first + second`. */
export function weighted(weight: Ratio, first: Quadratic, second: Quadratic): Quadratic {
  const { tops, under } = together([
    { top: weight.top, under: weight.under * first.under },
    { top: 1n, under: second.under },
  ]);
  return { M: first.M.map((row, i) => row.map((entry, j) => tops[0] * entry + tops[1] * second.M[i][j])), under };
}

/**
 * The least value over all K of the quadratic plus `ν'(HK - d)`; nothing if that has no floor. For ν ≥ 0 no allowed gain
 * takes the quadratic lower. It is what Bareiss's elimination of P leaves in the corner of M.
 */
export function dualValue(
  quadratic: Quadratic,
  rows: readonly Inequality[],
  nu: Ratios,
  budget: Budget,
): Ratio | undefined {
  const n = quadratic.M.length - 1;
  const binding = [...rows.keys()].filter((j) => nu.tops[j] !== 0n);
  const weights = together(binding.map((j) => ({ top: nu.tops[j] * quadratic.under, under: rows[j].under })));
  const combined = (entry: (row: Inequality) => bigint): bigint =>
    binding.reduce((total, j, k) => total + weights.tops[k] * entry(rows[j]), 0n);
  // Only the last row and column are multiplied by `scale`, which leaves P as short as it was.
  const scale = 2n * weights.under * nu.under;
  const M = quadratic.M.map((row, i) => row.slice(0, i + 1));
  for (let i = 0; i < n; i++) M[n][i] = M[n][i] * scale + combined(({ normal }) => normal[i]);
  M[n][n] = (M[n][n] * scale - 2n * combined(({ limit }) => limit)) * scale;
  budget.spend(n * (n + binding.length), scale);

  let previous = 1n;
  for (let k = 0; k < n; k++) {
    const pivot = M[k][k];
    if (pivot < 0n || (pivot === 0n && M.some((row, i) => i > k && row[k] !== 0n))) return undefined;
    if (pivot === 0n) continue;
    budget.spend(1.5 * (n - k) ** 2, pivot);
    for (let i = k + 1; i <= n; i++) {
      for (let j = k + 1; j <= i; j++) M[i][j] = (M[i][j] * pivot - M[i][k] * M[j][k]) / previous;
    }
    previous = pivot;
  }
  return { top: M[n][n], under: previous * scale * scale * quadratic.under };
}

function floorOf(quadratic: Quadratic, rows: readonly Inequality[], nu: Ratios, budget: Budget): Ratio {
  const negative = nu.tops.findIndex((top) => top < 0n);
  demand(negative < 0, `the multiplier of row ${negative + 1} is negative`);
  const least = dualValue(quadratic, rows, nu, budget);
  demand(least !== undefined, 'the multipliers give no lower bound');
  return least;
}

/** ψ(g, ν), which is at most φ(g). */
function psi({ growth, cost, rows }: ExactBranch, g: Ratio, nu: Ratios, budget: Budget): Ratio {
  return floorOf(weighted(g, growth, cost), rows, nu, budget);
}

/** N(K) and c(K) of an allowed gain. `g·N + c` is at least φ(g). */
function ratesOf({ growth, cost, rows }: ExactBranch, K: Ratios): { N: Ratio; c: Ratio } {
  const broken = brokenRow(rows, K);
  demand(broken < 0, `K breaks row ${broken + 1}`);
  return { N: valueOf(growth, K), c: valueOf(cost, K) };
}

/** φ is concave, so φ(g) ≥ 0 puts its last root at or above g, and a stabilising gain puts it at or below its own cost. */
export function stationaryBounds(branch: ExactBranch, { K, g, nu }: StationaryWitness, budget: Budget): Bounds {
  const { N, c } = ratesOf(branch, K);
  demand(N.top < 0n, 'K does not stabilise');
  demand(g.top >= 0n, 'g is negative');
  demand(psi(branch, g, nu, budget).top >= 0n, 'ψ(g, nu) is negative');
  return { lower: g, upper: divide(c, negated(N)) };
}

/** A rate, not negative, that N(K) is not below for any allowed K. */
export function leastGrowth({ growth, rows }: ExactBranch, nu: Ratios, budget: Budget): Ratio {
  const least = floorOf(growth, rows, nu, budget);
  demand(least.top >= 0n, 'the bound on the growth rate is negative');
  return least;
}

/** The control points of a curve's slope. */
function slopes([P0, P1, P2]: readonly Ratio[], length: Ratio): Ratio[] {
  const [early, late] = [subtract(P1, P0), subtract(P2, P1)];
  return [add(early, early), add(early, late), add(late, late)].map((rise) => divide(rise, length));
}

/** The six inequalities of a piece. `known` is ψ at its first point, and the result is ψ at its last. */
function checkPiece(branch: ExactBranch, piece: Piece, budget: Budget, known?: Ratio): Ratio {
  const { N, c } = ratesOf(branch, piece.K);
  slopes(piece.upper, piece.length).forEach((slope, i) => {
    demand(atMost(add(multiply(piece.upper[i], N), c), slope), `the upper curve rises too slowly at P${i}`);
  });
  return slopes(piece.lower, piece.length).map((slope, i) => {
    const most = (i === 0 && known) || psi(branch, piece.lower[i], piece.nu[i], budget);
    demand(atMost(slope, most), `the lower curve rises too fast at P${i}`);
    return most;
  })[2];
}

function continues({ lower, nu }: Piece, before: Piece): boolean {
  const [now, then] = [nu[0], before.nu[2]];
  return same(lower[0], before.lower[2]) && now.tops.every((top, j) => top * then.under === then.tops[j] * now.under);
}

/** Bounds on G at time 0, by the comparison principle. The pieces run from the horizon backwards. */
export function finiteBounds(problem: ExactProblem, side: Branch, pieces: readonly Piece[], budget: Budget): Bounds {
  let bounds: Bounds = { lower: exact(problem.qT), upper: exact(problem.qT) };
  let index = 0;
  for (const { from, to, branches } of problem.stretches.toReversed()) {
    let [left, last]: [Ratio, Ratio?] = [subtract(exact(to), exact(from))];
    for (; !same(left, ZERO); index++) {
      demand(index < pieces.length, 'the pieces are shorter than the horizon');
      const piece = pieces[index];
      try {
        demand(piece.length.top > 0n, 'the length is not positive');
        demand(atMost(piece.length, left), `it reaches back past t = ${from}`);
        demand(atMost(piece.lower[0], bounds.lower), 'the lower curve starts above the bound before it');
        demand(atMost(bounds.upper, piece.upper[0]), 'the upper curve starts below the bound before it');
        const known = last && continues(piece, pieces[index - 1]) ? last : undefined;
        last = checkPiece(branches()[side], piece, budget, known);
      } catch (error) {
        throw error instanceof Unproved ? new Unproved(`in pieces[${index}], ${error.message}`) : error;
      }
      [left, bounds] = [subtract(left, piece.length), { lower: piece.lower[2], upper: piece.upper[2] }];
    }
  }
  demand(index === pieces.length, 'the pieces are longer than the horizon');
  return bounds;
}
