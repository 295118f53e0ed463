import { constant, deepFreeze, derive, type Coefficient, type ExpressionCompiler } from '../coefficient/coefficient.ts';
import { coefficientReader } from '../coefficient/reader.ts';
import { bounds, Dimension, matrix, scalar, square, vector } from '../coefficient/shapes.ts';
import type { LqFile } from '../file/format.ts';
import type { LqSpec } from '../file/schema.ts';
import { asFile, asStated } from '../file/snapshot.ts';
import { fieldError, requireNumber } from '../messages/messages.ts';
import { endOf, type LqFamily, type LqProblem, type Matrix, type Vector } from '../problem/base.ts';
import { flatDirection, gram, requireSemidefinite, sharedFlatDirection, symmetric } from './definiteness.ts';
import { timesAbsX } from './labels.ts';
import { checkNames, numbered } from './names.ts';
import { blocksOf, gatherRows, inequality, matrixRows, type Columns, type RowGroup } from './rows.ts';
import { checkedOverTime, convexCheck, holdsAtKnots } from './timeline.ts';

function boundRows(raw: unknown, side: 'lower' | 'upper', path: string, { names, size, read }: Columns): RowGroup[] {
  if (raw === undefined) return [];
  const field = `${path}.${side}`;
  const sign = side === 'upper' ? 1 : -1;
  const values = read(raw, field, bounds(size, sign * Infinity));
  const first = values.at(0);
  const bounded = names.flatMap((_, i) => (Number.isFinite(first[i]) ? [i] : []));
  const constraints = bounded.map((i) => {
    const right = values.variation === 'none' ? timesAbsX(first[i]) : `${side}(t)|x|`;
    return { label: `${names[i]} ${sign > 0 ? '≤' : '≥'} ${right}`, field };
  });
  const sides = bounded.map((i) => inequality([i], [sign], 0, 0));
  const rows = derive([values], ([now]) => {
    const changed = now.findIndex((value, i) => Number.isFinite(value) !== Number.isFinite(first[i]));
    if (changed >= 0) {
      const remedy = 'Give a wide bound in place of null.';
      throw fieldError('UNSUPPORTED', field, `must bound ${names[changed]} at all times or at none. ${remedy}`);
    }
    return sides.map(({ indices, weights }) => inequality(indices, weights, 0, sign * now[indices[0]]));
  });
  return [{ constraints, rows }];
}

/** A matrix with the rounding between its triangles averaged out, which keeps a straight line straight. */
export function symmetrised(given: Coefficient<Matrix>, field: string, horizon: number): Coefficient<Matrix> {
  if (holdsAtKnots([given], horizon, ([now]) => symmetric(now, field) === now)) return given;
  return { ...derive([given], ([now]) => symmetric(now, field)), straight: given.straight };
}

/** A symmetric, semidefinite cost or penalty on the controls, from a number, a diagonal or a matrix. */
export function controlCost(
  raw: unknown,
  field: string,
  { names, size, read }: Columns,
  horizon: number,
): Coefficient<Matrix> {
  const R = symmetrised(read(raw ?? 0, field, square(size)), field, horizon);
  const convex = convexCheck([R], horizon, ([now]) => requireSemidefinite(now, names, field));
  return { ...derive([R, convex], ([now]) => now), straight: R.straight };
}

function requireConvexCost(R: Matrix, S: Vector, q: number, controls: readonly string[]): void {
  requireNumber('cost.q', q, 'zero or more', (value) => value >= 0);
  if (S.every((entry) => entry === 0)) return;
  const Q = [...R.map((row, i) => [...row, S[i]]), [...S, q]];
  requireSemidefinite(Q, [...controls, 'x'], 'cost.S', "is too large for R and q: the matrix [[R, S], [S', q]] ");
}

function requireCostOrNoise(R: Matrix, D: Matrix, controls: readonly string[]): void {
  const free = flatDirection(R) && sharedFlatDirection(R, gram(D, 'dynamics.D'), controls);
  if (!free) return;
  const found = `the control ${free} has neither cost nor noise. Give it a cost in cost.R`;
  throw fieldError('NOT_DEFINITE', 'cost.R', `+ DD' must be positive definite, but ${found}.`);
}

function terminalWeight({ cost }: LqSpec, horizon: number): number {
  const qT = cost?.qT ?? 0;
  if (horizon < Infinity || qT === 0) return qT;
  throw fieldError('UNSUPPORTED', 'cost.qT', `is ${qT}, but an infinite horizon has no terminal cost. Leave it out.`);
}

/** The frozen problem that `spec` states. The DSL and problem files both end here. */
export function lqProblem(spec: LqSpec, compile?: ExpressionCompiler): LqProblem {
  const { dynamics, cost } = spec;
  const horizon = endOf(spec.horizon);
  const family: LqFamily = horizon === Infinity ? 'stationary' : 'finite';
  const read = coefficientReader(horizon, compile);
  if (spec.controls) checkNames(spec.controls, 'controls', 'control');
  const [size, noises] = [new Dimension('control', spec.controls?.length), new Dimension('Brownian motion')];
  const zeros = (length: Dimension): Vector => new Array<number>(length.size).fill(0);

  const A = read(dynamics.A ?? 0, 'dynamics.A', scalar);
  const B = read(dynamics.B, 'dynamics.B', vector(size));
  const controls = spec.controls ?? numbered('u', size.size);
  const columns = { names: controls, size, read };
  const givenD = dynamics.D === undefined ? undefined : read(dynamics.D, 'dynamics.D', matrix(size, noises));
  const C = read(dynamics.C ?? zeros(noises), 'dynamics.C', vector(noises));
  const D = givenD ?? constant(new Array<Vector>(size.size).fill(zeros(noises)));
  const { constraints, rows } = gatherRows(blocksOf(spec.constraints), (block, path) => [
    ...boundRows(block.lower, 'lower', path, columns),
    ...boundRows(block.upper, 'upper', path, columns),
    ...matrixRows(block, path, false, columns),
    ...matrixRows(block, path, true, columns),
  ]);
  const S = read(cost?.S ?? zeros(size), 'cost.S', vector(size));
  const q = read(cost?.q ?? 0, 'cost.q', scalar);
  const R = controlCost(cost?.R, 'cost.R', columns, horizon);

  const convex = convexCheck([R, S, q], horizon, ([R, S, q]) => requireConvexCost(R, S, q, controls));
  // Where D moves, DD' does not move along a straight line.
  const noise = { ...D, straight: D.variation !== 'continuous' };
  const regular = convexCheck([R, noise], horizon, ([R, D]) => requireCostOrNoise(R, D, controls));
  const data = derive([A, B, C, D, R, S, q, rows, convex, regular], ([A, B, C, D, R, S, q, rows]) => {
    return { A, B, C, D, R, S, q, rows };
  });
  return deepFreeze({
    kind: 'lq',
    family,
    horizon: spec.horizon,
    controls,
    ...(spec.x0 === undefined ? {} : { x0: spec.x0 }),
    qT: terminalWeight(spec, horizon),
    constraints,
    ...checkedOverTime(data, horizon),
    warnings: [],
    stated: () => asStated(spec, compile),
    toJSON: () => asFile<LqFile>(spec),
  });
}
