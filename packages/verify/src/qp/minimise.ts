import type { Vector } from '@conelq/model';
import { LuDecomposition, Matrix as Dense } from 'ml-matrix';
import { product } from '../kernels/matrices.ts';
import { dot, largest, plus, quadratic, relative, scaled, withRidge, zeros } from '../kernels/vectors.ts';
import { Inconclusive } from '../run/check.ts';
import { conditionsAt } from './conditions.ts';
import { guardedQuadprog } from './guarded-quadprog.ts';
import { curvature, type KktPoint, pointSize, type Programme } from './programme.ts';
import { combination, excesses, lengthOf, normalOf, reach, violations } from './rows.ts';
import { suggestion } from './suggestion.ts';

/** The largest KKT residual of an answer that is used as a second opinion. */
const KKT_ACCEPTED = 1e-10;
/** A guessed set of active rows is kept only if it is right to rounding. */
const KKT_OF_RESUMED = 1e-13;
/** The weights, relative to the curvature, of the proximal terms that are tried when a plain solve fails. */
const PROXIMAL_WEIGHTS = [1e-6, 1e-3, 1e-9];
const PROXIMAL_ROUNDS = 12;
/** Keeps the refinement's matrix regular where P is flat along the active rows. The refinement undoes its bias. */
const REFINEMENT_RIDGE = 1e-14;
const REFINEMENTS = 2;
/** Past this many variables quadprog is too slow, and often gives no answer. */
export const MOST_FOR_QUADPROG = 64;

/** A minimiser whose KKT conditions have been checked. */
export interface Minimum extends KktPoint {
  readonly value: number;
}

function sizeAt({ P, c, rows }: Programme, x: Vector): number {
  return pointSize(x, c, curvature(P), rows);
}

/** `Px + c + H'ν/2`, which is zero at the optimum, and the size of its terms. */
function imbalance({ P, c, rows }: Programme, x: Vector, multipliers?: Vector): { force: number[]; size: number } {
  const { value, size } = product(P, x);
  const force = multipliers ? plus(plus(value, c), combination(rows, multipliers, x.length), 1 / 2) : plus(value, c);
  return { force, size: largest(plus(size, c.map(Math.abs))) };
}

/** The largest relative residual of stationarity, feasibility, the multipliers' signs and complementary slackness. */
export function kktResidual(programme: Programme, { x, multipliers, active }: KktPoint): number {
  const { rows } = programme;
  const { force, size } = imbalance(programme, x, multipliers);
  const over = excesses(rows, x, sizeAt(programme, x));
  let residual = relative(largest(force), size);
  rows.forEach(({ equality }, j) => (residual = Math.max(residual, equality ? Math.abs(over[j]) : over[j])));
  for (const j of active) {
    const pull = rows[j].equality ? 0 : Math.max(0, -multipliers[j]) * lengthOf(rows[j]);
    residual = Math.max(residual, relative(pull, size), Math.abs(over[j]));
  }
  return residual;
}

/** Newton's method on the KKT system of the active rows, which removes the relaxation and any proximal term. */
function refined(programme: Programme, start: KktPoint): KktPoint {
  const { P, rows } = programme;
  const { active } = start;
  const n = P.length;
  const unit = curvature(P) || 1;
  const normals = active.map((j) => normalOf(rows[j], n));
  const lengths = normals.map(largest);
  const system = new Dense(n + active.length, n + active.length);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) system.set(i, j, P[i][j] / unit);
    system.set(i, i, system.get(i, i) + REFINEMENT_RIDGE * (system.get(i, i) || 1));
    normals.forEach((normal, k) => {
      const weight = normal[i] / lengths[k];
      system.set(i, n + k, weight).set(n + k, i, weight);
    });
  }
  const factors = new LuDecomposition(system);
  if (factors.isSingular()) return start;

  let point = start;
  for (let round = 0; round < REFINEMENTS; round++) {
    const forces = imbalance(programme, point.x, point.multipliers).force.map((force) => -force / unit);
    const gaps = active.map((j, k) => (rows[j].limit - dot(normals[k], point.x)) / lengths[k]);
    const step = factors.solve(Dense.columnVector([...forces, ...gaps])).to1DArray();
    const multipliers = [...point.multipliers];
    active.forEach((j, k) => (multipliers[j] += (2 * unit * step[n + k]) / lengths[k]));
    point = { x: plus(point.x, step), multipliers, active };
  }
  return point;
}

/** A way to an answer: a rough point of a strictly convex programme, and the points that it leads to in any programme. */
interface Route<Rough extends { x: Vector }> {
  rough(programme: Programme): Rough | undefined;
  finish(programme: Programme, rough: Rough): KktPoint[];
}

const QUADPROG: Route<KktPoint> = {
  rough: guardedQuadprog,
  finish: (programme, rough) => (rough.active.length === 0 ? [rough] : [refined(programme, rough), rough]),
};

const SUGGESTED: Route<{ x: Vector }> = {
  rough(programme) {
    const x = suggestion(programme);
    return x && { x };
  },
  finish(programme, { x }) {
    const { force, size } = imbalance(programme, x);
    const slope = force.map((entry) => relative(entry, size));
    const { multipliers } = conditionsAt({ x, size: sizeAt(programme, x), slope, rows: programme.rows });
    return [
      {
        x,
        multipliers: scaled(multipliers, size),
        active: [...multipliers.keys()].filter((j) => multipliers[j] !== 0),
      },
    ];
  },
};

function resumed(programme: Programme, nearby: KktPoint | undefined): KktPoint | undefined {
  if (!nearby?.active.length) return undefined;
  const point = refined(programme, nearby);
  return kktResidual(programme, point) <= KKT_OF_RESUMED ? point : undefined;
}

/** A plain solve, and then proximal-point rounds, for a P that is singular or so flat that its minimum is far away. */
function along<Rough extends { x: Vector }>(route: Route<Rough>, programme: Programme): KktPoint | undefined {
  const { P, c, rows } = programme;
  const unit = Math.max(curvature(P), largest(c) / (reach(rows) || Infinity)) || largest(c) || 1;
  for (const weight of [0, ...PROXIMAL_WEIGHTS]) {
    const ridge = weight * unit;
    let centre: Vector = zeros(c.length);
    for (let round = 0; round < (weight === 0 ? 1 : PROXIMAL_ROUNDS); round++) {
      const rough = route.rough({ P: withRidge(P, ridge), c: plus(c, centre, -ridge), rows });
      if (!rough) break;
      const point = route.finish(programme, rough).find((one) => kktResidual(programme, one) <= KKT_ACCEPTED);
      if (point) return point;
      centre = rough.x;
    }
  }
  return undefined;
}

/** Whether x is what rounding left of the apex of a cone: next to nothing, and at its own size outside the cone. */
function isRoundedZero(programme: Programme, x: readonly number[]): boolean {
  const size = largest(x);
  if (size > Number.EPSILON * sizeAt(programme, x)) return false;
  return violations(programme.rows, x, size).some((over, j) => programme.rows[j].limit === 0 && over > KKT_ACCEPTED);
}

/** The point x, if it meets the KKT conditions. */
export function confirmed(programme: Programme, x: Vector): KktPoint | undefined {
  return SUGGESTED.finish(programme, { x }).find((point) => kktResidual(programme, point) <= KKT_ACCEPTED);
}

/**
 * The minimum of `x'Px + 2c'x` over the rows, by quadprog or else at the solver's suggestion. It takes a bounded number
 * of steps, and either meets the KKT conditions or throws {@link Inconclusive}, as it does when the programme is
 * infeasible or unbounded. The active rows of `nearby`, the answer to a similar programme, are tried first.
 */
export function minimise(programme: Programme, nearby?: KktPoint): Minimum {
  const small = programme.c.length <= MOST_FOR_QUADPROG;
  const point = (small && (resumed(programme, nearby) ?? along(QUADPROG, programme))) || along(SUGGESTED, programme);
  if (!point) throw new Inconclusive('No point was found that meets the KKT conditions of a quadratic programme.');
  const x = isRoundedZero(programme, point.x) ? zeros(point.x.length) : point.x;
  return { ...point, x, value: quadratic(programme.P, x) + 2 * dot(programme.c, x) };
}
