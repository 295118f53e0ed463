import { deepFreeze } from '../coefficient/coefficient.ts';
import { byName, matrix, scalar } from '../coefficient/shapes.ts';
import { denseOf, isDense, square } from '../coefficient/square.ts';
import type { MarketSpec } from '../file/portfolio-schema.ts';
import { fieldError, requireNumber } from '../messages/messages.ts';
import type { Matrix, PortfolioProblem, Vector } from '../problem/base.ts';
import { requireSemidefinite, symmetric } from './definiteness.ts';
import { doubtPercent, IMPLAUSIBLE } from './doubts.ts';
import type { Columns } from './rows.ts';
import { withViews } from './views.ts';

/** What the user holds about the drifts, beyond their values. */
export type Beliefs = Pick<PortfolioProblem, 'driftError' | 'inflation' | 'views'>;

function semidefinite(M: Matrix, names: readonly string[], field: string): Matrix {
  const even = symmetric(M, field);
  requireSemidefinite(even, names, field);
  return even;
}

function errorOf(raw: unknown, { names, size, read }: Columns): Matrix {
  const field = 'market.driftError';
  const given = read.fixed(raw, field, square(size));
  const dense = denseOf(given, size.size);
  return !isDense(given) && dense.every((row, i) => row[i] >= 0) ? dense : semidefinite(dense, names, field);
}

export function beliefsOf({ driftError, expect, inflation, regimes }: MarketSpec, columns: Columns): Beliefs {
  const { read } = columns;
  const stated = Object.entries(expect ?? {});
  if (stated.length && (regimes || read.isDiscrete)) {
    const [what, remedy] = regimes ? ['regimes', "each regime's drift"] : ['discrete time', "the scenarios' returns"];
    throw fieldError('UNSUPPORTED', 'market.expect', `cannot be combined with ${what}. Put the view in ${remedy}.`);
  }
  const views = stated.map(([name, raw]) => [name, read.fixed(raw, `market.expect.${name}`, scalar)] as const);
  for (const [name, view] of views) doubtPercent(view, IMPLAUSIBLE.view, `market.expect.${name}`, read);
  const rate = (raw: unknown, field: string): number =>
    requireNumber(field, raw, 'between -100% and 100% (2.5% is 0.025)', (value) => Math.abs(value) < 1);
  return {
    ...(driftError !== undefined && { driftError: errorOf(driftError, columns) }),
    ...(inflation !== undefined && { inflation: read.fixed(inflation, 'market.inflation', rate) }),
    ...(views.length > 0 && { views: Object.fromEntries(views) }),
  };
}

/** Drifts after the views, and in today's money. */
export function realDrift(drift: Vector, names: readonly string[], { driftError, views, inflation }: Beliefs): Vector {
  const viewed = views ? withViews(drift, driftError, names, views, 'market.expect') : drift;
  return inflation ? viewed.map((mu) => mu - inflation) : viewed;
}

/** Simple returns over one step, in today's money. */
export function realReturns(returns: Vector, { inflation }: Beliefs): Vector {
  return inflation ? returns.map((gain) => Math.expm1(Math.log1p(gain) - inflation)) : returns;
}

/** The market that the outlook draws from, if the problem states one. `own` is the plan's covariance. */
export function outlookOf(
  { outlook }: MarketSpec,
  { names, size, read }: Columns,
  beliefs: Beliefs,
  own: Matrix,
): Pick<PortfolioProblem, 'outlookMarket'> {
  if (!outlook) return {};
  if (!beliefs.driftError)
    throw fieldError('MISSING_FIELD', 'market.driftError', 'is missing: market.outlook needs it.');
  const given = read.fixed(outlook.drift, 'market.outlook.drift', byName(names, size));
  const field = 'market.outlook.covariance';
  const covariance =
    outlook.covariance === undefined
      ? own
      : semidefinite(read.fixed(outlook.covariance, field, matrix(size, size)), names, field);
  const drift = read.isDiscrete ? realReturns(given, beliefs) : realDrift(given, names, beliefs);
  return deepFreeze({ outlookMarket: { drift, covariance } });
}
