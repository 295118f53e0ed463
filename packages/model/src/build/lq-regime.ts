import { constant, derive, type Coefficient } from '../coefficient/coefficient.ts';
import { bounds, Dimension, matrix, scalar, vector, type Shape } from '../coefficient/shapes.ts';
import type { LqRegimeSpec } from '../file/lq-schema.ts';
import { fieldError, requireNumber, unexpected } from '../messages/messages.ts';
import type { LqData, Matrix, Vector } from '../problem/base.ts';
import type { StateEvent, WithEvents } from '../problem/events.ts';
import { CONSENT, controlCost, costAdder, freeDirection, requireConvexCost, type ControlCost } from './cost.ts';
import { gram } from './definiteness.ts';
import { timesAbsX } from './labels.ts';
import { eventLoadings, partOf, type Move, type StatedEvent, type StatedRegime } from './regimes.ts';
import { blocksOf, gatherRows, inequality, matrixRows, type Columns, type RowGroup } from './rows.ts';
import { convexCheck } from './timeline.ts';

export type Stated = StatedRegime<LqRegimeSpec>;

type Section<Name extends 'dynamics' | 'cost'> = NonNullable<LqRegimeSpec[Name]>;

/** A coefficient of the dynamics or the cost, which a regime overrides key by key, with where it is stated. */
export function coefficientOf<Name extends 'dynamics' | 'cost', Key extends keyof Section<Name> & string>(
  { own, path, shared }: Stated,
  name: Name,
  key: Key,
): [raw: Section<Name>[Key] | undefined, field: string] {
  const [mine, theirs] = [own, shared].map((spec) => (spec[name] as Section<Name> | undefined)?.[key]);
  return mine === undefined && theirs !== undefined ? [theirs, `${name}.${key}`] : [mine, `${path}${name}.${key}`];
}

/** The number that multiplies the state. */
const stateFactor: Shape<number> = (raw, field) => {
  if (!Array.isArray(raw)) return scalar(raw, field);
  const remedy = 'For a vector state, use an unconstrained solver such as lqr in python-control or LQ in QuantEcon.';
  throw fieldError('WRONG_SHAPE', field, `must be one number, since the state is scalar, but found a list. ${remedy}`);
};

/** Reads what a jump or a scenario does to the state. */
export function moveReader({ size, read }: Columns): (event: StatedEvent, field: string) => Coefficient<Move> {
  const still = new Array<number>(size.size).fill(0);
  const [a, f, unit] = read.isDiscrete ? ['A', 'B', 0] : ['E', 'F', 1];
  return (event, field) =>
    derive(
      [read(event[a] ?? 0, `${field}.${a}`, stateFactor), read(event[f] ?? still, `${field}.${f}`, vector(size))],
      ([factor, loads]) => ({ a: unit + factor, f: loads }),
    );
}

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

export function regimeRows(regime: Stated, columns: Columns): RowGroup {
  return gatherRows(blocksOf(...partOf(regime, 'constraints')), (block, path) => [
    ...boundRows(block.lower, 'lower', path, columns),
    ...boundRows(block.upper, 'upper', path, columns),
    ...matrixRows(block, path, false, columns),
    ...matrixRows(block, path, true, columns),
  ]);
}

const zeros = (length: Dimension): Vector => new Array<number>(length.size).fill(0);

type Dynamics = { readonly [Key in 'A' | 'B' | 'C' | 'D']: Coefficient<LqData[Key]> };

/** Reads a regime's dynamics, which are all zero in discrete time. B comes first, since it may fix `size`. */
export function regimeDynamics(regime: Stated, { size, read }: Omit<Columns, 'names'>): Dynamics {
  const noises = new Dimension('Brownian motion');
  const [[A, fieldA], [B, fieldB], [C, fieldC], [D, fieldD]] = (['A', 'B', 'C', 'D'] as const).map((key) =>
    coefficientOf(regime, 'dynamics', key),
  );
  if (B === undefined && !read.isDiscrete) {
    const isAbsent = !regime.own.dynamics && !regime.shared.dynamics;
    throw unexpected(
      isAbsent ? `${regime.path}dynamics` : fieldB,
      isAbsent ? 'a map with the keys A, B, C, D' : 'a list of numbers',
      B,
    );
  }
  const own = { A: read(A ?? 0, fieldA, stateFactor), B: read(B ?? zeros(size), fieldB, vector(size)) };
  const givenD = D === undefined ? undefined : read(D, fieldD, matrix(size, noises));
  return {
    ...own,
    C: read(C ?? zeros(noises), fieldC, vector(noises)),
    D: givenD ?? constant(new Array<Vector>(size.size).fill(zeros(noises))),
  };
}

function requireCostOrNoise(
  R: ControlCost,
  D: Matrix,
  events: readonly StateEvent[],
  names: readonly string[],
  field: string,
): void {
  const loadings = (): Matrix => eventLoadings(events, names.length).map((row, i) => [...D[i], ...row]);
  const free = freeDirection(R, () => gram(events.length ? loadings() : D, 'dynamics.D'), names);
  if (!free) return;
  const [noise, lack] = events[0]?.kind === 'scenario' ? ["E[BB']", 'effect'] : ["DD'", 'noise'];
  const found = `the control ${free} has neither cost nor ${lack}. Give it a cost in ${field}`;
  throw fieldError('NOT_DEFINITE', field, `+ ${noise} must be positive definite, but ${found}.`);
}

export function terminalWeight(regime: Stated, horizon: number, indefinite: boolean): number {
  const [qT = 0, field] = coefficientOf(regime, 'cost', 'qT');
  if (!indefinite) requireNumber(field, qT, 'zero or more', (value) => value >= 0);
  if (horizon < Infinity || qT === 0) return qT;
  throw fieldError('UNSUPPORTED', field, `is ${qT}, but an infinite horizon has no terminal cost. Leave it out.`);
}

/** Reads a regime's cost, and joins it to the rest. Without `events` the data has no such member. */
export function regimeData(
  regime: Stated,
  columns: Columns,
  { A, B, C, D, rows, events }: Dynamics & Pick<RowGroup, 'rows'> & { events?: Coefficient<StateEvent[]> },
  indefinite: boolean,
): Coefficient<WithEvents<LqData>> {
  const { names, size, read } = columns;
  const [[givenR, fieldR], [givenS, fieldS], [givenQ, fieldQ]] = (['R', 'S', 'q'] as const).map((key) =>
    coefficientOf(regime, 'cost', key),
  );
  const S = read(givenS ?? zeros(size), fieldS, vector(size));
  const q = read(givenQ ?? 0, fieldQ, scalar);
  const R = controlCost(givenR, fieldR, columns, { indefinite, remedy: CONSENT });
  // Where D or an event moves, the noise does not move along a straight line.
  const [noise, chances] = [D, events ?? constant([])].map((part) => ({
    ...part,
    straight: part.variation !== 'continuous',
  })) as [Coefficient<Matrix>, Coefficient<StateEvent[]>];
  const checks = indefinite
    ? []
    : [
        convexCheck([R, S, q], read.horizon, ([R, S, q]) =>
          requireConvexCost({ R, S, q }, names, { S: fieldS, q: fieldQ }),
        ),
        convexCheck([R, noise, chances], read.horizon, ([R, D, now]) => requireCostOrNoise(R, D, now, names, fieldR)),
      ];
  const withCost = costAdder('R');
  return derive([A, B, C, D, R, S, q, rows, chances, ...checks], ([A, B, C, D, R, S, q, rows, now]) => {
    const data = { A, B, C, D, diagonalR: R.diagonal, S, q, rows };
    return withCost(events ? { ...data, events: now } : data, R) as WithEvents<LqData>;
  });
}
