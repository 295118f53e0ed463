import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import { type QpFailures, type QpSolution, QuadraticProgram, type Row } from '../src/index.ts';

class Conflict extends Error {
  readonly rows: readonly number[];
  constructor(rows: readonly number[]) {
    super(`rows ${rows} conflict`);
    this.rows = rows;
  }
}

export const FAILURES: QpFailures = {
  conflict: (rows) => new Conflict(rows),
  unsettled: (iterations) => new Error(`not settled in ${iterations} iterations`),
  inaccurate: (condition, residual) => new Error(`${condition} is off by ${residual}`),
};

export const dot = (a: readonly number[], b: readonly number[]) => a.reduce((sum, v, i) => sum + v * b[i], 0);
export const largest = (values: readonly number[]) => values.reduce((most, v) => Math.max(most, Math.abs(v)), 0);
export const times = <T>(count: number, make: (i: number) => T) => Array.from({ length: count }, (_, i) => make(i));

const denseRow = ({ indices, weights, total }: Row, size: number) =>
  times(size, (j) => total + (weights[indices.indexOf(j)] ?? 0));

export function randomSource(seed: number) {
  const generator = xoroshiro128plus(Math.imul(seed + 1, 0x9e3779b1));
  generator.jump();
  const uniform = (low = 0, high = 1) => low + (high - low) * uniformFloat64(generator);
  const integer = (low: number, high: number) => Math.floor(uniform(low, high + 1));
  return {
    uniform,
    integer,
    chance: (probability: number) => uniform() < probability,
    pick: <T>(choices: readonly T[]) => choices[integer(0, choices.length - 1)],
    normal: () => Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform()),
  };
}
export type Random = ReturnType<typeof randomSource>;

export function rowOf(dense: readonly number[], limit: number, equality = false): Row {
  const indices = dense.flatMap((weight, j) => (weight === 0 ? [] : [j]));
  return { indices, weights: indices.map((j) => dense[j]), total: 0, limit, equality };
}

/** A symmetric matrix with the given eigenvalues, turned by random reflections. */
export function withEigenvalues(random: Random, eigenvalues: number[]) {
  const n = eigenvalues.length;
  let matrix = times(n, (i) => times(n, (j) => (i === j ? eigenvalues[i] : 0)));
  for (let turn = 0; turn < 3; turn++) {
    const direction = times(n, random.normal);
    const v = direction.map((entry) => entry / Math.hypot(...direction));
    const Mv = matrix.map((row) => dot(row, v));
    const vMv = dot(v, Mv);
    matrix = matrix.map((row, i) => row.map((m, j) => m - 2 * (v[i] * Mv[j] + Mv[i] * v[j]) + 4 * vMv * (v[i] * v[j])));
  }
  return matrix;
}

export interface Qp {
  P: number[][];
  c: number[];
  rows: Row[];
}

export const FAMILIES = [
  'generic',
  'repeated rows',
  'degenerate vertex',
  'cone',
  'bounds',
  'shares',
  'integer',
] as const;
export const SCALINGS = ['none', 'objective', 'rows', 'variables', 'everything'] as const;
type Family = (typeof FAMILIES)[number];
type Scaling = (typeof SCALINGS)[number];

function randomOptimum(random: Random, family: Family, n: number) {
  if (family === 'cone' && random.chance(0.5)) return times(n, () => 0);
  if (family === 'shares') return times(n, () => random.pick([0, 1, 1, random.uniform()]));
  return times(n, () => (family === 'integer' ? random.integer(-1, 1) : random.chance(0.2) ? 0 : random.normal()));
}

/** Rows that x satisfies, each with whether it is tight there. */
function randomRows(random: Random, family: Family, x: number[]) {
  const n = x.length;
  const rows: { row: Row; tight: boolean }[] = [];
  const add = (a: number[], tight: boolean, equality = false) => {
    const limit = family === 'cone' && tight ? 0 : dot(a, x) + (tight ? 0 : random.uniform(0.01, 1));
    rows.push({ row: rowOf(a, limit, tight && equality), tight });
  };
  const axis = (j: number, sign: number) => times(n, (i) => (i === j ? sign : 0));
  const direction = () => {
    if (family === 'integer') return times(n, () => random.pick([-1, 0, 0, 0, 1, 2]));
    const a = times(n, random.normal);
    if (family !== 'cone' || largest(x) === 0) return a;
    // The second projection removes what cancellation left of the first.
    const across = (v: number[]) => v.map((weight, j) => weight - (dot(v, x) / dot(x, x)) * x[j]);
    return across(across(a)).map((weight) => (Math.abs(weight) < 1e-14 ? 0 : weight));
  };
  if (family === 'shares') {
    const share =
      1 /
      Math.max(
        1,
        dot(
          x,
          times(n, () => 1),
        ),
      );
    x.forEach((value, j) => {
      rows.push({ row: rowOf(axis(j, -1), 0), tight: value === 0 });
      rows.push({ row: { indices: [j], weights: [1], total: -share, limit: 0, equality: false }, tight: value === 1 });
    });
    return rows;
  }
  if (family === 'bounds' || family === 'integer') {
    for (let j = 0; j < n; j++) for (const sign of [1, -1]) add(axis(j, sign), random.chance(0.3));
  }
  const crowded = family === 'degenerate vertex' || family === 'cone' || family === 'integer';
  for (let k = random.integer(0, crowded ? 3 * n : n); k > 0; k--)
    add(direction(), random.chance(crowded ? 0.8 : 0.5), random.chance(0.1));
  if (family !== 'generic') {
    for (const { row, tight } of rows.filter(() => random.chance(family === 'repeated rows' ? 0.8 : 0.1))) {
      const factor = random.pick([1, 0, -1, random.uniform(0.1, 10), -random.uniform(0.1, 10)]);
      add(
        denseRow(row, n).map((weight) => factor * weight),
        tight,
      );
    }
  }
  return rows;
}

/**
 * A QP built backwards: the optimum, the tight rows and their multipliers are chosen, and c follows from stationarity.
 * `units` holds the factor by which each variable was rescaled.
 */
export function knownOptimum(seed: number, family: Family, scaling: Scaling, mostVariables = 12) {
  const random = randomSource(seed);
  const n = random.integer(1, mostVariables);
  const condition = 10 ** random.uniform(0, 6);
  const P = withEigenvalues(
    random,
    times(n, (i) => condition ** (-i / Math.max(1, n - 1))),
  );
  const x = randomOptimum(random, family, n);
  const rows = randomRows(random, family, x);
  const c = P.map((row) => -dot(row, x));
  for (const { row, tight } of rows) {
    const multiplier = !tight || random.chance(0.3) ? 0 : row.equality ? random.normal() : random.uniform();
    denseRow(row, n).forEach((weight, j) => (c[j] -= multiplier * weight));
  }
  const factor = (kind: Scaling) =>
    scaling === kind || scaling === 'everything' ? 10 ** random.pick([-8, 8, random.uniform(-8, 8)]) : 1;
  const objective = factor('objective');
  const units = times(n, () => factor('variables'));
  const rescale = ({ row }: { row: Row }) => {
    const size = factor('rows');
    if (units.every((unit) => unit === 1)) {
      return { ...row, weights: row.weights.map((w) => w * size), total: row.total * size, limit: row.limit * size };
    }
    return rowOf(
      denseRow(row, n).map((weight, j) => (size * weight) / units[j]),
      size * row.limit,
      row.equality,
    );
  };
  return {
    P: P.map((row, i) => row.map((entry, j) => (objective * entry) / (units[i] * units[j]))),
    c: c.map((entry, j) => (objective * entry) / units[j]),
    rows: rows.map(rescale),
    optimum: x.map((value, j) => value * units[j]),
    units,
    condition,
  };
}

/** The distance from the optimum in the variables' own units, in which the optimum is of size 1. */
export const distanceFrom = (known: { optimum: number[]; units: number[] }, x: number[]) =>
  largest(x.map((value, j) => (value - known.optimum[j]) / known.units[j]));

/** Each KKT condition's relative residual, in units of the variables in which the optimum is of size 1. */
export function kktResiduals({ P, c, rows, units }: Qp & { units: number[] }, { x, multipliers }: QpSolution) {
  const dense = rows.map((row) => denseRow(row, x.length));
  const sizes = dense.map((a) => largest(a.map((weight, j) => weight * units[j])) || 1);
  const slacks = rows.map((row, i) => (row.limit - dot(dense[i], x)) / sizes[i]);
  const terms = P.map((row, j) =>
    [c[j], dot(row, x), ...dense.map((a, i) => multipliers[i] * a[j])].map((term) => term * units[j]),
  );
  const force = Math.max(largest(terms.map(largest)), largest(P.map((row, j) => row[j] * units[j] ** 2)));
  const forces = multipliers.map((multiplier, i) => (multiplier * sizes[i]) / force);
  return {
    stationarity: largest(terms.map((list) => list.reduce((sum, term) => sum + term))) / force,
    'primal feasibility': largest(slacks.map((slack, i) => (rows[i].equality ? slack : Math.min(slack, 0)))),
    'dual feasibility': largest(forces.map((value, i) => (rows[i].equality ? 0 : Math.min(value, 0)))),
    'complementary slackness': largest(forces.map((value, i) => value * slacks[i])),
  };
}

/**
 * The limits on a solution. Rounding in P and c alone moves the optimum by some epsilons times the condition number.
 */
export const ALLOWED = { distance: 1e-7, residual: 1e-9 };

/** Solves a known problem, on odd seeds from the working set of another one, and returns its errors. */
export function solveKnown(seed: number, family: Family, scaling: Scaling, mostVariables?: number) {
  const known = knownOptimum(seed, family, scaling, mostVariables);
  const program = new QuadraticProgram(known.P, known.rows, FAILURES);
  if (seed % 2 === 1) program.minimise(known.c.map((entry, j) => (j % 2 === 0 ? -entry : 3 * entry)));
  const solution = program.minimise(known.c);
  return { distance: distanceFrom(known, solution.x), residuals: kktResiduals(known, solution) };
}

/** A known problem with one more row, which contradicts a positive combination of some others by a clear margin. */
export function knownConflict(seed: number, family: Family, scaling: Scaling, mostVariables?: number) {
  const known = knownOptimum(seed, family, scaling, mostVariables);
  const random = randomSource(-seed - 2);
  const sum = known.units.map(() => 0);
  const terms = known.units.map(() => 0);
  let limit = random.uniform(0.001, 1);
  for (const row of known.rows.filter(() => random.chance(3 / known.rows.length))) {
    const dense = denseRow(row, sum.length);
    const size = largest(dense.map((weight, j) => weight * known.units[j]));
    if (size === 0) continue;
    const share = random.uniform(0.1, 1) / size;
    dense.forEach((weight, j) => {
      sum[j] -= share * weight;
      terms[j] += Math.abs(share * weight);
    });
    limit += share * row.limit;
  }
  const weights = sum.map((weight, j) => (Math.abs(weight) < 1e-14 * terms[j] ? 0 : weight));
  return { ...known, rows: known.rows.toSpliced(random.integer(0, known.rows.length), 0, rowOf(weights, -limit)) };
}

/** The rows that the solver says conflict, or nothing if it finds an optimum. */
export function conflictIn({ P, c, rows }: Qp): Row[] | undefined {
  try {
    new QuadraticProgram(P, rows, FAILURES).minimise(c);
    return undefined;
  } catch (error) {
    if (!(error instanceof Conflict)) throw error;
    return error.rows.map((row) => rows[row]);
  }
}

/** What is wrong with the conflict reported for a problem that has one, if anything. */
export function faultInConflict(problem: Qp): string | undefined {
  const rows = conflictIn(problem);
  if (!rows) return 'the conflict was missed';
  if (!conflictIn({ ...problem, rows })) return 'the rows named do not conflict';
  const spare = rows.some((_, i) => conflictIn({ ...problem, rows: rows.toSpliced(i, 1) }));
  return spare ? 'the conflict is not minimal' : undefined;
}
