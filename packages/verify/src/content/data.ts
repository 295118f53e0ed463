// The other checks read their coefficients where the solver does. This one reads them again from the statement, with
// its schedules, views and inflation.
import {
  endOf,
  isMap,
  type LqProblem,
  type Matrix,
  type PortfolioProblem,
  type Problem,
  short,
  type Vector,
} from '@conelq/model';
import { irregular } from '../kernels/random.ts';
import { distanceBetween, largest, plus, relative, scaled, spread, times, zeros } from '../kernels/vectors.ts';
import type { Finding } from '../run/check.ts';
import type { Test } from '../run/step.ts';
import { TOLERANCES } from '../run/tolerances.ts';
import { type Content, contentOf, isSchedule, surveyOf, valueAt } from './stated.ts';

/** Entries of a matrix times the times at which it is read. */
const MOST_READ = 4e6;
/** A view on an asset whose error the earlier views explain, but for this share of its variance, moves nothing. */
const EXPLAINED = 1e-12;

interface Dated<Input> {
  readonly problem: Input;
  readonly times: readonly number[];
}

/** A field, what the problem gives for it, and what its statement does. A matrix stands as its product with a probe. */
type Pair = readonly [field: string, built: number | Vector | undefined, stated: number | Vector | undefined];

const probe = (size: number): Vector => zeros(size).map((_, i) => irregular(i + 1));
const probed = (M: Matrix): Vector => times(M, probe(M[0].length));

/** Reads a coefficient. The values of a schedule get their shape before they are blended, as they may differ in form. */
function reader(t: number, horizon: number) {
  return <Value>(raw: unknown, shape: (value: unknown) => Value): Value => {
    const shaped = (value: unknown) => (): Value => shape(valueAt(value, t, horizon));
    return valueAt(isSchedule(raw) ? { ...raw, values: raw.values.map(shaped) } : shaped(raw), t, horizon) as Value;
  };
}

const scalar = (value: unknown): number => (value ?? 0) as number;

function listOf(names: readonly string[]): (value: unknown) => Vector {
  return (value) =>
    names.map((name, i) => scalar(Array.isArray(value) ? value[i] : isMap(value) ? value[name] : value));
}

/** Row i of a matrix that is given whole, by its diagonal or as a multiple of the identity. */
function rowOfSquare(value: unknown, i: number, size: number): Vector {
  const entry = Array.isArray(value) ? value[i] : value;
  return Array.isArray(entry) ? entry : zeros(size).with(i, scalar(entry));
}

function probedSquare(size: number): (value: unknown) => Vector {
  return (value) => probed(zeros(size).map((_, i) => rowOfSquare(value, i, size)));
}

function lqPairs(problem: LqProblem, t: number): Pair[] {
  const { dynamics = {}, cost = {}, x0 } = contentOf(problem) as Record<string, Content>;
  const [{ A, B, C, D, R, S, q }, read] = [problem.at(t), reader(t, endOf(problem.horizon))];
  const list = listOf(problem.controls);
  return [
    ['x0', problem.x0, x0 as unknown as number],
    ['dynamics.A', A, read(dynamics.A, scalar)],
    ['dynamics.B', B, read(dynamics.B, list)],
    ['dynamics.C', C, read(dynamics.C, listOf(C.map(String)))],
    ['dynamics.D', probed(D), read(dynamics.D, (value) => (value ? probed(value as Matrix) : list(0)))],
    ['cost.R', probed(R), read(cost.R, probedSquare(B.length))],
    ['cost.S', S, read(cost.S, list)],
    ['cost.q', q, read(cost.q, scalar)],
    ['cost.qT', problem.qT, read(cost.qT, scalar)],
  ];
}

/** Each view in turn moves the drifts to their mean given it, and takes what it explains out of their error. */
function afterViews(drift: Vector, error: unknown, views: Content, assets: readonly string[]): Vector {
  const viewed = Object.entries(views).map(([name, value]) => [assets.indexOf(name), scalar(value)]);
  const explained: Vector[] = [];
  let moved = drift;
  for (const [i, value] of viewed) {
    const whole = rowOfSquare(error, i, assets.length);
    const left = explained.reduce((rest, factor) => plus(rest, factor, -factor[i]), whole);
    if (!(left[i] > EXPLAINED * whole[i])) continue;
    moved = plus(moved, left, (value - moved[i]) / left[i]);
    explained.push(scaled(left, 1 / Math.sqrt(left[i])));
  }
  return viewed.reduce((all, [i, value]) => all.with(i, value), moved);
}

function marketPairs(problem: PortfolioProblem, t: number): Pair[] {
  const { assets, horizon, driftError, outlookMarket } = problem;
  const [content, data, read] = [contentOf(problem), problem.at(t), reader(t, horizon)];
  const [market, square] = [content.market as Content, probedSquare(assets.length)];
  const { error, views, inflation } = valueAt(
    { error: market.driftError, views: market.expect ?? {}, inflation: market.inflation ?? 0 },
    t,
    horizon,
  ) as { error: unknown; views: Content; inflation: number };
  const real = (raw: unknown): Vector =>
    afterViews(read(raw, listOf(assets)), error, views, assets).map((mu) => mu - inflation);
  const throughVolatility = (sigma: Matrix): Vector =>
    times(
      sigma,
      probe(assets.length).reduce((total: Vector, weight, i) => plus(total, sigma[i], weight), zeros(sigma[0].length)),
    );
  const covariance = market.volatility
    ? throughVolatility(read(market.volatility, (value) => value as Matrix))
    : read(market.covariance, square);
  const outlook = market.outlook as Content | undefined;
  return [
    ['wealth', problem.wealth, scalar(content.wealth)],
    ['target', problem.target, scalar(content.target ?? content.goal ?? content.lambda)],
    ['contribution', data.contribution, read(content.contribution, scalar)],
    ['penalty', probed(data.penalty), read(content.penalty, square)],
    ['market.rate', data.rate, read(market.rate, scalar) - inflation],
    ['market.drift', data.drift, real(market.drift)],
    ['market.covariance', probed(data.covariance), covariance],
    ['market.driftError', driftError && probed(driftError), error === undefined ? undefined : square(error)],
    ['market.outlook.drift', outlookMarket?.drift, outlook && real(outlook.drift)],
    [
      'market.outlook.covariance',
      outlook?.covariance ? probed(outlookMarket?.covariance ?? [[]]) : undefined,
      outlook?.covariance ? read(outlook.covariance, square) : undefined,
    ],
  ];
}

function asStated<Input extends Problem>(pairsAt: (problem: Input, t: number) => Pair[]): Test<Dated<Input>> {
  const measure = ({ problem, times: all }: Dated<Input>): Finding[] => {
    const { length } = 'controls' in problem ? problem.controls : problem.assets;
    const most = varies(problem) ? Math.ceil(MOST_READ / length ** 2) : 1;
    const rows = spread(all, most).map((t) => ({
      t,
      pairs: pairsAt(problem, t).map(([field, ...both]) => ({ field, both: both.map((one) => [one ?? []].flat()) })),
    }));
    // A coefficient that passes through zero is judged against its size at other times.
    const sizes = rows[0].pairs.map((_, k) => largest(rows.map(({ pairs }) => largest(pairs[k].both.flat()))));
    return rows.flatMap(({ t, pairs }) =>
      pairs.map(({ field, both: [built, stated] }, k) => ({
        residual: built.length === stated.length ? relative(distanceBetween(built, stated), sizes[k]) : Infinity,
        detail: () => `${field} at t = ${short(t)}`,
      })),
    );
  };
  return { name: 'Problem: the data is as stated', suite: 'figures', tolerance: TOLERANCES.integrated, measure };
}

function varies(problem: Problem): boolean {
  const { times: changes, stepwise } = surveyOf(contentOf(problem));
  return problem.variation !== 'none' || changes.length > 1 || !stepwise;
}

export const lqAsStated = asStated(lqPairs);
export const marketAsStated = asStated(marketPairs);
