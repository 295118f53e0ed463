import { deepFreeze, derive, type Coefficient } from '../coefficient/coefficient.ts';
import { denseOf, diagonalOf, isDense, square, type Square } from '../coefficient/square.ts';
import { requireNumber } from '../messages/messages.ts';
import type { Matrix, Vector } from '../problem/base.ts';
import { flatDirection, requireSemidefinite, sharedFlatDirection, symmetric } from './definiteness.ts';
import type { Columns } from './rows.ts';
import { convexCheck, holdsAtKnots } from './timeline.ts';

/** A cost or penalty on the controls. One that is diagonal is only written out when its `matrix` is read. */
export interface ControlCost {
  readonly diagonal?: Vector;
  matrix(): Matrix;
}

/** A matrix with the rounding between its triangles averaged out, which keeps a straight line straight. */
export function symmetrised<Given extends Square>(
  given: Coefficient<Given>,
  field: string,
  horizon: number,
): Coefficient<Given> {
  const even = (now: Given): Given => (isDense(now) ? (symmetric(now, field) as Given) : now);
  if (holdsAtKnots([given], horizon, ([now]) => even(now) === now)) return given;
  return { ...derive([given], ([now]) => even(now)), straight: given.straight };
}

function costOf(given: Square, size: number): ControlCost {
  if (isDense(given)) return { matrix: () => given };
  let dense: Matrix | undefined;
  return { diagonal: diagonalOf(given, size), matrix: () => (dense ??= deepFreeze(denseOf(given, size))) };
}

function requireNoGain(R: ControlCost, names: readonly string[], field: string, remedy: string): void {
  if (!R.diagonal?.every((entry) => entry >= 0)) requireSemidefinite(R.matrix(), names, field, '', remedy);
}

/** A symmetric cost from a number, a diagonal or a matrix. It must be semidefinite unless it is `indefinite`. */
export function controlCost(
  raw: unknown,
  field: string,
  { names, size, read }: Columns,
  { indefinite = false, remedy = '' } = {},
): Coefficient<ControlCost> {
  const given = symmetrised(read(raw ?? 0, field, square(size)), field, read.horizon);
  const R = { ...derive([given], ([now]) => costOf(now, size.size)), straight: given.straight };
  if (indefinite) return R;
  const convex = convexCheck([R], read.horizon, ([now]) => requireNoGain(now, names, field, remedy));
  return { ...derive([R, convex], ([now]) => now), straight: R.straight };
}

/** A matrix of lower order takes less time to write out than a getter does to define. */
const LAZY_ORDER = 32;

/**
 * A function that gives `data` the cost as its member `key`. A large diagonal one is left to a getter, unless it stays
 * the same while the data is made again and again.
 */
export function costAdder<Key extends string>(
  key: Key,
): <Data extends object>(data: Data, cost: ControlCost) => Data & Record<Key, Matrix> {
  let last: ControlCost | undefined;
  return (data, cost) => {
    const isLazy = cost !== last && (cost.diagonal?.length ?? 0) >= LAZY_ORDER;
    last = cost;
    if (isLazy) Object.defineProperty(data, key, { get: cost.matrix, enumerable: true });
    else (data as Record<Key, Matrix>)[key] = cost.matrix();
    return data as typeof data & Record<Key, Matrix>;
  };
}

export const CONSENT = 'To solve with such a cost, set indefinite: true.';

/** Throws unless `[[R, S], [S', q]] ⪰ 0`, given that R is. `fields` are where S and q are stated. */
export function requireConvexCost(
  { R, S, q }: { R: ControlCost; S: Vector; q: number },
  controls: readonly string[],
  fields: { S: string; q: string },
): void {
  requireNumber(fields.q, q, 'zero or more', (value) => value >= 0);
  const { diagonal } = R;
  if (S.every((entry) => entry === 0)) return;
  if (diagonal && S.reduce((left, entry, i) => left - (entry && entry ** 2 / diagonal[i]), q) >= 0) return;
  const Q = [...R.matrix().map((row, i) => [...row, S[i]]), [...S, q]];
  const subject = "is too large for R and q: the matrix [[R, S], [S', q]] ";
  requireSemidefinite(Q, [...controls, 'x'], fields.S, subject, CONSENT);
}

/** A combination of `names` that has neither a cost nor any `noise`, if there is one. */
export function freeDirection(R: ControlCost, noise: () => Matrix, names: readonly string[]): string | undefined {
  const isFlat = R.diagonal ? R.diagonal.some((entry) => entry <= 0) : flatDirection(R.matrix());
  return isFlat ? sharedFlatDirection(R.matrix(), noise(), names) : undefined;
}
