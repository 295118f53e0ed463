import { coefficientReader } from '../coefficient/reader.ts';
import { isMap, scalar } from '../coefficient/shapes.ts';
import { withExpressions } from '../coefficient/expression.ts';
import { fieldError } from '../messages/messages.ts';
import type { Matrix, Vector } from '../problem/base.ts';
import type { TimeUnit } from './format.ts';
import type { MarketSpec, PortfolioSpec } from './portfolio-schema.ts';

/** What a history gives a problem. Rates are for a year, and before any views or inflation. */
export interface LoadedMarket {
  readonly assets: readonly string[];
  readonly drift: Vector;
  readonly covariance: Matrix;
  readonly driftError?: Matrix;
  /** The market that the outlook draws from, where it differs from this one. */
  readonly outlook?: { readonly drift: Vector; readonly covariance?: Matrix };
}

/** A history's rows, for a problem in discrete time. The drifts and their error are for one row. */
export interface LoadedRows extends Pick<LoadedMarket, 'assets' | 'driftError' | 'outlook'> {
  /** Simple returns: a row for each period. */
  readonly returns: Matrix;
  /** The length of a period, if it is one of the units. */
  readonly timeUnit?: TimeUnit;
}

/**
 * Reads the price files that a problem file names, with the options given beside them. It estimates a market for a
 * target or a goal, or in discrete time gives the rows, and `rate` is then for one row.
 */
export type HistoryLoader = (
  files: readonly string[],
  options: Record<string, unknown>,
  rate: number | undefined,
  use: 'target' | 'goal' | 'rows',
) => Promise<LoadedMarket | LoadedRows>;

const FROM_HISTORY = ['drift', 'covariance', 'volatility', 'scenarios', 'regimes', 'outlook'] as const;

function refuseBoth(first: string, second: string): never {
  throw fieldError('UNSUPPORTED', first, `and ${second} are both given. Keep one of them.`);
}

/** The options for reading the files, with those that stand beside `history` in the market. */
function readingOptions(market: MarketSpec, options: Record<string, unknown>): Record<string, unknown> {
  const twice = FROM_HISTORY.find((key) => key in market);
  if (twice) refuseBoth('market.history', `market.${twice}`);
  const beside = (['assets', 'cash'] as const).filter((key) => key in market);
  for (const key of beside) if (key in options) refuseBoth(`market.history.${key}`, `market.${key}`);
  return { ...options, ...Object.fromEntries(beside.map((key) => [key, market[key]])) };
}

function unitOf({ timeUnit }: PortfolioSpec, found: TimeUnit | undefined): Pick<PortfolioSpec, 'timeUnit'> {
  if (!found || !timeUnit || timeUnit === found) return found ? { timeUnit: found } : {};
  throw fieldError('INVALID_VALUE', 'timeUnit', `is ${timeUnit}, but the history makes it the ${found}. Leave it out.`);
}

/** The problem with its history replaced by what the files give. A `driftError` of the user's own stays. */
export async function withHistory(spec: PortfolioSpec, load: HistoryLoader): Promise<PortfolioSpec> {
  const { history, cash: _, ...market } = spec.market;
  const { files, ...options } = isMap(history) ? history : { files: history };
  const reading = readingOptions(spec.market, options);
  const rate =
    market.rate === undefined
      ? undefined
      : await withExpressions((compile) => coefficientReader(spec, compile)(market.rate, 'market.rate', scalar).at(0));
  const use = spec.time === 'discrete' ? 'rows' : spec.goal === undefined ? 'target' : 'goal';
  const found = await load([files as string | string[]].flat(), reading, rate, use);
  const { assets, driftError, outlook } = found;
  const isRows = 'returns' in found;
  const returns = isRows
    ? { scenarios: found.returns.map((row) => ({ returns: row })) }
    : { drift: found.drift, covariance: found.covariance };
  return {
    ...spec,
    ...unitOf(spec, isRows ? found.timeUnit : 'year'),
    market: {
      ...(driftError && { driftError }),
      ...market,
      assets: [...assets],
      ...returns,
      ...(outlook && { outlook }),
    },
  };
}
