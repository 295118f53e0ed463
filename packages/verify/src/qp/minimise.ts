import { LuDecomposition, Matrix as Dense } from 'ml-matrix';
import { dot, dotSize, largest, plus, quadratic, relative, withRidge, zeros } from '../kernels/vectors.ts';
import { Inconclusive } from '../run/check.ts';
import { guardedQuadprog } from './guarded-quadprog.ts';
import { curvature, excess, type KktPoint, pointSize, type Programme, reach, violation } from './programme.ts';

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

/** A minimiser whose KKT conditions have been checked. */
export interface Minimum extends KktPoint {
  readonly value: number;
}

/** `Px + c + H'ν/2`, which is zero at the optimum, and the size of its terms. */
function imbalance({ P, c, rows }: Programme, { x, multipliers, active }: KktPoint): { force: number[]; size: number } {
  let size = 0;
  const force = P.map((row, i) => {
    let total = dot(row, x) + c[i];
    for (const j of active) total += (rows[j].normal[i] * multipliers[j]) / 2;
    size = Math.max(size, dotSize(row, x) + Math.abs(c[i]));
    return total;
  });
  return { force, size };
}

/** The largest relative residual of stationarity, feasibility, the multipliers' signs and complementary slackness. */
export function kktResidual(programme: Programme, point: KktPoint): number {
  const { rows } = programme;
  const { force, size } = imbalance(programme, point);
  const extent = pointSize(programme, point.x);
  let residual = relative(largest(force), size);
  for (const row of rows) residual = Math.max(residual, violation(row, point.x, extent));
  for (const j of point.active) {
    const pull = rows[j].equality ? 0 : Math.max(0, -point.multipliers[j]) * largest(rows[j].normal);
    residual = Math.max(residual, relative(pull, size), Math.abs(excess(rows[j], point.x, extent)));
  }
  return residual;
}

/** Newton's method on the KKT system of the active rows, which removes the relaxation and any proximal term. */
function refined(programme: Programme, start: KktPoint): KktPoint {
  const { P, rows } = programme;
  const { active } = start;
  const n = P.length;
  const unit = curvature(P) || 1;
  const lengths = active.map((j) => largest(rows[j].normal));
  const system = new Dense(n + active.length, n + active.length);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) system.set(i, j, P[i][j] / unit);
    system.set(i, i, system.get(i, i) + REFINEMENT_RIDGE * (system.get(i, i) || 1));
    active.forEach((j, k) => {
      const weight = rows[j].normal[i] / lengths[k];
      system.set(i, n + k, weight).set(n + k, i, weight);
    });
  }
  const factors = new LuDecomposition(system);
  if (factors.isSingular()) return start;

  let point = start;
  for (let round = 0; round < REFINEMENTS; round++) {
    const forces = imbalance(programme, point).force.map((force) => -force / unit);
    const gaps = active.map((j, k) => (rows[j].limit - dot(rows[j].normal, point.x)) / lengths[k]);
    const step = factors.solve(Dense.columnVector([...forces, ...gaps])).to1DArray();
    const multipliers = [...point.multipliers];
    active.forEach((j, k) => (multipliers[j] += (2 * unit * step[n + k]) / lengths[k]));
    point = { x: plus(point.x, step), multipliers, active };
  }
  return point;
}

/** The refined point, or else the point itself, if it meets the KKT conditions. */
function accepted(programme: Programme, rough: KktPoint | undefined): KktPoint | undefined {
  if (!rough) return undefined;
  const candidates = rough.active.length === 0 ? [rough] : [refined(programme, rough), rough];
  return candidates.find((point) => kktResidual(programme, point) <= KKT_ACCEPTED);
}

function resumed(programme: Programme, nearby: KktPoint | undefined): KktPoint | undefined {
  if (!nearby?.active.length) return undefined;
  const point = refined(programme, nearby);
  return kktResidual(programme, point) <= KKT_OF_RESUMED ? point : undefined;
}

/** Proximal-point rounds, for a P that is singular or so flat that the unconstrained minimum is far away. */
function proximal(programme: Programme): KktPoint | undefined {
  const { P, c, rows } = programme;
  const unit = Math.max(curvature(P), largest(c) / (reach(rows) || Infinity)) || largest(c) || 1;
  for (const weight of PROXIMAL_WEIGHTS) {
    const ridge = weight * unit;
    let centre: readonly number[] = zeros(c.length);
    for (let round = 0; round < PROXIMAL_ROUNDS; round++) {
      const rough = guardedQuadprog({ P: withRidge(P, ridge), c: plus(c, centre, -ridge), rows });
      if (!rough) break;
      const point = accepted(programme, rough);
      if (point) return point;
      centre = rough.x;
    }
  }
  return undefined;
}

/** Whether x is what rounding left of the apex of a cone: next to nothing, and at its own size outside the cone. */
function isRoundedZero(programme: Programme, x: readonly number[]): boolean {
  const size = largest(x);
  if (size > Number.EPSILON * pointSize(programme, x)) return false;
  return programme.rows.some((row) => row.limit === 0 && violation(row, x, size) > KKT_ACCEPTED);
}

/**
 * The minimum of `x'Px + 2c'x` over the rows, by quadprog. It takes a bounded number of steps, and either meets the
 * KKT conditions or throws {@link Inconclusive}, as it does when the programme is infeasible or unbounded. The active
 * rows of `nearby`, the answer to a similar programme, are tried first.
 */
export function minimise(programme: Programme, nearby?: KktPoint): Minimum {
  const point = resumed(programme, nearby) ?? accepted(programme, guardedQuadprog(programme)) ?? proximal(programme);
  if (!point) throw new Inconclusive('quadprog, the second opinion, found no answer that meets its KKT conditions.');
  const x = isRoundedZero(programme, point.x) ? zeros(point.x.length) : point.x;
  return { ...point, x, value: quadratic(programme.P, x) + 2 * dot(programme.c, x) };
}
