import { dot, type Random, randomSource, times } from '../../numerics/test/known-optimum.ts';

const gram = (rows: number[][]) => rows.map((a) => rows.map((b) => dot(a, b)));
const normals = (random: Random, rows: number, columns: number, size = 1) =>
  times(rows, () => times(columns, () => size * random.normal()));

/** Constraints that some gain meets, often with repeated rows or at a degenerate vertex. */
export function randomConstraints(random: Random, n: number) {
  const isCone = random.chance(0.3);
  const allowed = times(n, () => (isCone || random.chance(0.5) ? 0 : 0.3 * random.normal()));
  const slack = () => (isCone || random.chance(0.2) ? 0 : random.uniform(0, 0.5));
  const H = normals(random, random.integer(0, 2 * n), n);
  if (random.chance(0.3)) H.forEach((row) => row.forEach((weight, j) => (row[j] = Math.round(weight))));
  const d = H.map((row) => dot(row, allowed) + slack());
  if (H.length > 0 && random.chance(0.3)) {
    H.push(H[0].map((weight) => 3 * weight));
    d.push(3 * d[0]);
  }
  const Heq = normals(random, n > 1 && random.chance(0.2) ? 1 : 0, n);
  return {
    ...(random.chance(0.5) && { lower: allowed.map((value) => value - slack()) }),
    ...(!isCone && random.chance(0.4) && { upper: allowed.map((value) => value + slack()) }),
    ...(H.length > 0 && { H, d }),
    ...(Heq.length > 0 && { Heq, deq: Heq.map((row) => dot(row, allowed)) }),
  };
}

/** A valid problem file with constant data. R or DD' is often singular, unless `regular` makes both definite. */
export function randomProblem(seed: number, { regular = false, mostControls = 5 } = {}) {
  const random = randomSource(seed);
  const n = random.integer(1, mostControls);
  const costRank = regular || random.chance(0.6) ? n + 2 : random.integer(0, n);
  const noiseRank = regular || random.chance(0.5) ? n + 2 : random.integer(Math.max(0, n - costRank), n);
  const costSize = 10 ** random.uniform(-1, 0.5);
  const factor = normals(random, n, costRank, costSize);
  const cross = times(costRank, () => (seed % 3 === 0 ? 0 : 0.5 * random.normal()));
  const D = normals(random, n, noiseRank, 10 ** random.uniform(-1, 0));
  return {
    kind: 'lq' as const,
    horizon: 10 ** random.uniform(-1, 0.7),
    dynamics: {
      A: 0.5 * random.normal(),
      B: times(n, random.normal),
      ...(noiseRank > 0 && { C: times(noiseRank, () => 0.3 * random.normal()), D }),
    },
    cost: {
      R: gram(factor),
      S: factor.map((row) => dot(row, cross)),
      q: dot(cross, cross) + (regular || random.chance(0.8) ? random.uniform(0.05, 2) : 0),
      qT: random.pick([0, 1, 10 ** random.uniform(-3, 3)]),
    },
    constraints: randomConstraints(random, n),
  };
}

/** The same problem on an infinite horizon. */
export const forever = ({ cost, ...file }: ReturnType<typeof randomProblem>) => ({
  ...file,
  horizon: 'infinite' as const,
  cost: { ...cost, qT: 0 },
});
