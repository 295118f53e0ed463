// A problem's statement in whole numbers. Every double is taken at its exact value, and nothing is rounded after that.
import { isMap, type Matrix, type Problem, type Row, type Vector } from '@conelq/model';
import { blockRows, blocksAt } from '../content/constraints.ts';
import { type Content, contentOf, surveyOf, valueAt } from '../content/stated.ts';
import { once } from '../kernels/memo.ts';
import { zeros } from '../kernels/vectors.ts';
import type { Branch } from '../riccati/equation.ts';
import { add, dot, exact, exactList, multiply, negated, type Ratio, subtract, together, ZERO } from './ratios.ts';

/** The function `K'PK + 2p'K + constant`, as the symmetric matrix `M/under = [[P, p], [p', constant]]`. */
export interface Quadratic {
  readonly M: readonly (readonly bigint[])[];
  readonly under: bigint;
}

/** `(normal/under)·K ≤ limit/under`. */
export interface Inequality {
  readonly normal: readonly bigint[];
  readonly limit: bigint;
  readonly under: bigint;
}

/** One branch while the data is constant. */
export interface ExactBranch {
  /** N(K). */
  readonly growth: Quadratic;
  /** c(K). */
  readonly cost: Quadratic;
  readonly rows: readonly Inequality[];
  /** The same rows in doubles, with each equality once. */
  readonly stated: readonly Row[];
}

/** A part of the horizon on which the data is constant. */
export interface Stretch {
  readonly from: number;
  readonly to: number;
  branches(): Record<Branch, ExactBranch>;
}

export interface ExactProblem {
  /** In order of time. */
  readonly stretches: readonly Stretch[];
  readonly qT: number;
}

type Square = number | Vector | Matrix;
type Table = readonly (readonly Ratio[])[];

/** What G depends on, in a file of either kind, at one time. */
interface Coefficients {
  readonly dynamics?: { A?: number; B: Vector; C?: Vector; D?: Matrix };
  readonly cost?: { R?: Square; S?: Vector; q?: number };
  readonly market?: {
    rate?: number;
    inflation?: number;
    drift: Vector | Record<string, number>;
    covariance?: Matrix;
    volatility?: Matrix;
  };
  readonly penalty?: Square;
}

const HALF = exact(1 / 2);

/** The keys of a statement that G depends on. */
export function partsOfG(problem: Problem): Content {
  const keys = ['dynamics', 'cost', 'market', 'penalty', 'constraints'];
  return Object.fromEntries(Object.entries(contentOf(problem)).filter(([key]) => keys.includes(key)));
}

export const namesOf = (problem: Problem): readonly string[] =>
  'controls' in problem ? problem.controls : problem.assets;

function symmetricPart(given: Square, size: number): Table {
  const entry = (i: number, j: number): Ratio => {
    const row = typeof given === 'number' ? given : given[i];
    if (typeof row === 'number') return i === j ? exact(row) : ZERO;
    return multiply(add(exact(row[j]), exact((given as Matrix)[j][i])), HALF);
  };
  return zeros(size).map((_, i, all) => all.map((_, j) => entry(i, j)));
}

/** `LL'`. */
function gram(L: Matrix): Table {
  const rows = L.map(exactList);
  return rows.map((a) => rows.map((b) => ({ top: dot(a.tops, b.tops), under: a.under * b.under })));
}

function quadratic(P: Table, p: readonly Ratio[], constant: Ratio): Quadratic {
  const size = p.length + 1;
  const { tops, under } = together([...p.flatMap((entry, i) => [...P[i].slice(0, p.length), entry]), ...p, constant]);
  return { M: zeros(size).map((_, i) => tops.slice(i * size, (i + 1) * size)), under };
}

function growthOf({ dynamics = { B: [] }, market }: Coefficients, names: readonly string[]): Quadratic {
  const n = names.length;
  if (market) {
    const { rate = 0, inflation = 0, drift, covariance = 0, volatility } = market;
    const drifts = isMap(drift) ? names.map((name) => drift[name] as number) : (drift as Vector);
    const premiums = drifts.map((mu) => subtract(exact(mu), exact(rate)));
    const real = subtract(exact(rate), exact(inflation));
    return quadratic(volatility ? gram(volatility) : symmetricPart(covariance, n), premiums, add(real, real));
  }
  const { A = 0, B, C, D } = dynamics;
  const none = zeros((C ?? D?.[0] ?? []).length);
  const noise = gram([...(D ?? B.map(() => none)), C ?? none]);
  const lean = B.map((entry, i) => add(noise[i][n], exact(entry)));
  return quadratic(noise, lean, add(noise[n][n], add(exact(A), exact(A))));
}

function costOf({ cost = {}, penalty }: Coefficients, size: number): Quadratic {
  const { R = penalty ?? 0, S = zeros(size), q = 0 } = cost;
  return quadratic(symmetricPart(R, size), S.map(exact), exact(q));
}

/** An equality is itself and then its negative. */
function inequalities(row: Row, size: number): Inequality[] {
  const entries = [...new Array<Ratio>(size).fill(exact(row.total)), exact(row.limit)];
  row.indices.forEach((index, j) => (entries[index] = add(entries[index], exact(row.weights[j]))));
  return (row.equality ? [entries, entries.map(negated)] : [entries])
    .map(together)
    .map(({ tops, under }) => ({ normal: tops.slice(0, size), limit: tops[size], under }));
}

/** On the negative branch, the terms that are linear in K change sign. */
function mirrored({ M, under }: Quadratic): Quadratic {
  const last = M.length - 1;
  return { M: M.map((row, i) => row.map((entry, j) => ((i === last) === (j === last) ? entry : -entry))), under };
}

function branchesAt(content: Content, names: readonly string[], t: number): Record<Branch, ExactBranch> {
  const { constraints, ...coefficients } = content;
  const blocks = blocksAt(constraints, t, Infinity);
  const stated = [
    ...blocks.flatMap(({ H, d }) => blockRows({ H, d }, names)),
    ...blocks.flatMap((block) => blockRows({ ...block, H: [] }, names)),
  ];
  const rows = stated.flatMap((row) => inequalities(row, names.length));
  const now = valueAt(coefficients, t, Infinity) as Coefficients;
  const [growth, cost] = [growthOf(now, names), costOf(now, names.length)];
  return {
    positive: { growth, cost, rows, stated },
    negative: { growth: mirrored(growth), cost: mirrored(cost), rows, stated },
  };
}

/** For a problem without events whose data is constant or in steps. A plan is the problem of its shifted wealth. */
export function exactProblem(problem: Problem): ExactProblem {
  const [content, horizon] = [partsOfG(problem), problem.horizon === 'infinite' ? Infinity : problem.horizon];
  const times = surveyOf(content).times.filter((t) => t < horizon);
  return {
    stretches: times.map((from, i) => ({
      from,
      to: times[i + 1] ?? horizon,
      branches: once(() => branchesAt(content, namesOf(problem), from)),
    })),
    qT: content.market ? 1 : ((content.cost as { qT?: number } | undefined)?.qT ?? 0),
  };
}
