// The HJB equation itself, on an even grid of states through zero. Nothing here knows that V is quadratic or that the
// control separates: each node finds its own control under its own constraints Hu ≤ d|x|.
import type { Vector } from '@conelq/model';
import { dot, dotSize, largest, plus, quadratic, zeros } from '../kernels/vectors.ts';
import { minimise } from '../qp/minimise.ts';
import { rowOf } from '../qp/rows.ts';
import { type Equation, pieces, type Terms } from '../riccati/equation.ts';
import { resolves } from './resolution.ts';

/** The grid covers [-EDGE, EDGE]. */
const EDGE = 2;
/** Policy iteration in a step, and marching on an infinite horizon, stop at this relative change. */
const SETTLED = 1e-4;
const MOST_POLICY_ROUNDS = 30;
const MOST_MARCHES = 80;
/**
 * On an infinite horizon a step that succeeds is followed by one this much longer, and one that fails by one shorter.
 */
const STRETCH = 4;
/** A drift this small next to its terms has no direction. */
const NO_DRIFT = 1e-9;

/** The drift, half the variance and the running cost at one node under one control. */
interface Motion {
  readonly drift: number;
  readonly diffusion: number;
  readonly cost: number;
}

function motionAt({ A, B, base, lean, DD, R, S, q }: Terms, x: number, u: Vector): Motion {
  const drift = A * x + dot(B, u);
  // 2x·drift + |xC + D'u|², less its first part.
  const variance = base * x * x + 2 * x * dot(lean, u) + quadratic(DD, u) - 2 * x * drift;
  return { drift, diffusion: Math.max(0, variance) / 2, cost: quadratic(R, u) + 2 * x * dot(S, u) + q * x * x };
}

/** One grid. Past its edges V is continued so that V/x² stays the same, which is the condition of quadratic growth. */
class Grid {
  readonly states: Vector;
  readonly #spacing: number;
  readonly #beyond: number;

  constructor(cellsPerSide: number) {
    this.#spacing = EDGE / cellsPerSide;
    this.#beyond = (1 + 1 / cellsPerSide) ** 2;
    this.states = zeros(2 * cellsPerSide + 1).map((_, i) => (i - cellsPerSide) * this.#spacing);
  }

  /** The implicit step of length h back from `later`, by policy iteration. Nothing if h is too long to be monotone. */
  step(terms: Terms, later: Vector, h: number, guess = later): Vector | undefined {
    let V: Vector | undefined = guess;
    for (let round = 0; V && round < MOST_POLICY_ROUNDS; round++) {
      const current: Vector = V;
      const motions = this.states.map((_, i) => this.#best(terms, current, i));
      V = this.#evaluate(motions, later, h);
      if (V && settled(current, V)) return V;
    }
    return undefined;
  }

  /**
   * The least upwind Hamiltonian at node i. For a convex V it is the larger of two quadratics in u, one with each
   * one-sided slope. So its minimiser is that of one of them, or else has no drift.
   */
  #best(terms: Terms, V: Vector, i: number): Motion {
    const [x, h] = [this.states[i], this.#spacing];
    const [left, right] = [V[i - 1] ?? V[i] * this.#beyond, V[i + 1] ?? V[i] * this.#beyond];
    const slopes = [(V[i] - left) / h, (right - V[i]) / h];
    const bend = Math.max(0, (slopes[1] - slopes[0]) / h) / 2;
    const P = terms.R.map((row, k) => plus(row, terms.DD[k], bend));
    const rows = terms.rows.map((row) => ({ ...row, limit: row.limit * Math.abs(x) }));
    const pull = (slope: number): Vector =>
      terms.B.map((B, k) => x * (terms.S[k] + bend * (terms.lean[k] - B)) + (B * slope) / 2);
    for (const direction of x > 0 ? [-1, 1] : [1, -1]) {
      const best = minimise({ P, c: pull(slopes[Number(direction > 0)]), rows });
      const motion = motionAt(terms, x, best.x);
      if (direction * motion.drift >= -NO_DRIFT * (Math.abs(terms.A * x) + dotSize(terms.B, best.x))) return motion;
    }
    const still = rowOf(terms.B, -terms.A * x, true);
    return motionAt(terms, x, minimise({ P, c: pull(slopes[0]), rows: [...rows, still] }).x);
  }

  /** Solves the tridiagonal system of one policy. Its pivots are positive exactly when the step is monotone. */
  #evaluate(motions: readonly Motion[], later: Vector, h: number): Vector | undefined {
    const [V, carried, last] = [zeros(later.length), zeros(later.length), later.length - 1];
    for (const [i, { drift, diffusion, cost }] of motions.entries()) {
      const [down, up] = [-drift, drift].map(
        (speed) => (Math.max(0, speed) + diffusion / this.#spacing) / this.#spacing,
      );
      const below = i === 0 ? this.#beyond : carried[i - 1];
      const pivot = 1 / h + down * (1 - below) + up * (i === last ? 1 - this.#beyond : 1);
      if (!(pivot > 0)) return undefined;
      carried[i] = up / pivot;
      V[i] = (later[i] / h + cost + down * (V[i - 1] ?? 0)) / pivot;
    }
    for (let i = last - 1; i >= 0; i--) V[i] += carried[i] * V[i + 1];
    return V.every(Number.isFinite) ? V : undefined;
  }
}

/** Each side is judged against its own size, since one branch can be far smaller than the other. */
function settled(before: Vector, after: Vector): boolean {
  const middle = (after.length - 1) / 2;
  return [[0, middle], [middle + 1]].every((side) => {
    const values = after.slice(...side);
    return largest(plus(values, before.slice(...side), -1)) <= SETTLED * largest(values);
  });
}

function marchBack(grid: Grid, equation: Equation, steps: (length: number) => number): Vector | undefined {
  let V: Vector | undefined = grid.states.map((x) => equation.qT * x * x);
  for (const [from, to] of pieces(equation.breaks, 0, equation.horizon).reverse()) {
    const total = steps(to - from);
    const h = (to - from) / total;
    let previous: Vector | undefined;
    for (let k = total - 1; V && k >= 0; k--) {
      const [terms, later]: [Terms, Vector] = [equation.at(from + (k + 1 / 2) * h), V];
      // A guess saves rounds, and gives the first QPs a curvature where V(T) is zero.
      const guess = later.map((value, i) =>
        previous?.[i] ? value * (value / previous[i]) : value + h * terms.q * grid.states[i] ** 2,
      );
      [previous, V] = [later, grid.step(terms, later, h, guess)];
    }
  }
  return V;
}

function marchToRest(grid: Grid, terms: Terms): Vector | undefined {
  let h = 1 / (terms.sizes.base + terms.sizes.lean || 1);
  let V: Vector = grid.states.map((x) => h * terms.q * x * x);
  let [elapsed, longest] = [0, Infinity];
  for (let march = 0; march < MOST_MARCHES; march++) {
    const next = grid.step(terms, V, h);
    if (next && h > elapsed / STRETCH && march > 0 && settled(V, next)) return next;
    if (next) [V, elapsed] = [next, elapsed + h];
    [h, longest] = next ? [Math.min(STRETCH * h, longest), Infinity] : [h / STRETCH, h / STRETCH];
  }
  return undefined;
}

/** The size of the coarsest grid: cells on each side of zero, and steps through a finite horizon. */
const COARSEST = { cells: 6, steps: 6 };
/** How far the data may bend within a step, as a share of its size. */
const BEND = 0.04;

function stepsAt({ horizon }: Equation, level: number): (length: number) => number {
  return (length) => Math.max(1, Math.round((COARSEST.steps * length) / horizon)) * 2 ** level;
}

/** Whether the steps of a grid are short enough to see all that the data does. */
export function gridResolves(equation: Equation, level: number): boolean {
  return pieces(equation.breaks, 0, equation.horizon).every(([from, to]) => {
    if (to === Infinity) return true;
    const total = stepsAt(equation, level)(to - from);
    const edge = (k: number): number => (k === total ? to : from + (k * (to - from)) / total);
    return zeros(total).every((_, k) => resolves(equation, edge(k), edge(k + 1), BEND));
  });
}

/** V(0, x) at x = -1, 0 and 1, on the coarsest grid halved `level` times. Nothing if the scheme does not settle. */
export function gridValues(equation: Equation, level: number): Vector | undefined {
  const cells = COARSEST.cells * 2 ** level;
  const steps = stepsAt(equation, level);
  const grid = new Grid(cells);
  const V = equation.horizon === Infinity ? marchToRest(grid, equation.at(0)) : marchBack(grid, equation, steps);
  return V && [-1, 0, 1].map((x) => V[cells + (x * cells) / EDGE]);
}
