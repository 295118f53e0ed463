import { LIMITS, type Matrix, type PortfolioData, type PortfolioProblem } from '@conelq/model';
import { choleskyRows } from '@conelq/numerics';
import { integral } from '@conelq/solver';
import { cashAccount } from '../plan/cash.ts';

/** What happens between two trading dates. The lists are in the order in which assets are drawn. */
export interface Period {
  /** The mean of each log return, `∫(μ - Σᵢᵢ/2)dt`. */
  readonly logMean: readonly number[];
  /** The Cholesky factor of the log returns' covariance, `∫Σ dt`. */
  readonly factor: readonly Float64Array[];
  /** What one unit of cash grows to. */
  readonly interest: number;
  /** The period's contributions, with their interest. */
  readonly paidIn: number;
}

/** How prices are drawn. */
export interface Drawing {
  /** Evenly spaced times, from 0 to the horizon. */
  readonly grid: readonly number[];
  /** The assets, in the order in which they are drawn. */
  readonly order: readonly number[];
  /** The share of each drift's excess over the rate that prices really earn. */
  readonly premiumScale: number;
}

type Entry = (market: PortfolioData) => number;
/** The integral of an entry of the market over the k-th period. */
type Accumulate = (entry: Entry) => (k: number) => number;
type Returns = (k: number) => Pick<Period, 'logMean' | 'factor'>;

function logMeans({ order, premiumScale }: Drawing, accumulate: Accumulate): (k: number) => number[] {
  const means = order.map((i) =>
    accumulate(({ rate, drift, covariance }) => rate + premiumScale * (drift[i] - rate) - covariance[i][i] / 2),
  );
  return (k) => means.map((mean) => mean(k));
}

function factors({ order }: Drawing, accumulate: Accumulate): (k: number) => Float64Array[] {
  const rows = order.map((i, place) =>
    order.slice(0, place + 1).map((j) => accumulate(({ covariance }) => covariance[i][j])),
  );
  return (k) => choleskyRows(rows.map((row) => row.map((entry) => entry(k))));
}

function steadyFactor(covariance: Matrix, { grid, order }: Drawing): Float64Array[] {
  return choleskyRows(order.map((i) => order.map((j) => covariance[i][j] * grid[1])));
}

function constantReturns(problem: PortfolioProblem, drawing: Drawing): Returns {
  const today = problem.at(0);
  const logMean = logMeans(drawing, (entry) => () => entry(today) * drawing.grid[1])(0);
  const returns = { logMean, factor: steadyFactor(today.covariance, drawing) };
  return () => returns;
}

function varyingReturns(problem: PortfolioProblem, drawing: Drawing): Returns {
  const { grid, order } = drawing;
  // The integrals ask for much the same times, and the market is validated anew at each.
  const seen = new Map<number, PortfolioData>();
  let steadyCovariance: Matrix | undefined = problem.at(0).covariance;
  const marketAt = (t: number): PortfolioData => {
    const market = seen.get(t) ?? problem.at(t);
    if (market.covariance !== steadyCovariance) steadyCovariance = undefined;
    if (steadyCovariance || seen.size * order.length ** 2 < LIMITS.marketEntries) seen.set(t, market);
    return market;
  };
  const accumulate: Accumulate = (entry) => {
    const until = integral((t) => entry(marketAt(t)), problem);
    return (k) => until(grid[k + 1]) - until(grid[k]);
  };
  const logMeanOf = logMeans(drawing, accumulate);
  // Most often only the rate or the drifts vary. One factor then saves an integral for each pair of assets.
  const steady = steadyCovariance && steadyFactor(steadyCovariance, drawing);
  const factorOf = steady ? () => steady : factors(drawing, accumulate);
  return (k) => ({ logMean: logMeanOf(k), factor: factorOf(k) });
}

/** The exact law of prices and cash between each two neighbouring times of the grid. */
export function periodsOf(problem: PortfolioProblem, drawing: Drawing): Period[] {
  const { grid } = drawing;
  const cash = cashAccount(problem);
  const returns = (problem.constantMarket ? constantReturns : varyingReturns)(problem, drawing);
  return grid.slice(1).map((to, k) => ({
    ...returns(k),
    interest: cash.discount(to) / cash.discount(grid[k]),
    paidIn: cash.discount(to) * (cash.pending(grid[k]) - cash.pending(to)),
  }));
}
