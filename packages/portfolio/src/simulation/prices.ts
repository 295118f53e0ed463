import { LIMITS, type PortfolioData, type PortfolioProblem } from '@conelq/model';
import { choleskyRows, integral } from '@conelq/solver';
import { cashAccount } from '../cash.ts';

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

type Returns = Pick<Period, 'logMean' | 'factor'>;
/** The integral over one period of an entry of the market. */
type Accumulated = (from: number, to: number) => number;

function returnsOver(
  order: readonly number[],
  accumulate: (entry: (market: PortfolioData) => number) => Accumulated,
): (from: number, to: number) => Returns {
  const means = order.map((i) => accumulate(({ drift, covariance }) => drift[i] - covariance[i][i] / 2));
  const covariances = order.map((i, k) =>
    order.slice(0, k + 1).map((j) => accumulate(({ covariance }) => covariance[i][j])),
  );
  return (from, to) => ({
    logMean: means.map((mean) => mean(from, to)),
    factor: choleskyRows(covariances.map((row) => row.map((entry) => entry(from, to)))),
  });
}

function varyingReturns(problem: PortfolioProblem, order: readonly number[], grid: readonly number[]): Returns[] {
  // The integrals ask for much the same times, and the market is validated anew at each.
  const seen = new Map<number, PortfolioData>();
  const marketAt = (t: number): PortfolioData => {
    const market = seen.get(t) ?? problem.at(t);
    if (seen.size * order.length ** 2 < LIMITS.marketEntries) seen.set(t, market);
    return market;
  };
  const over = returnsOver(order, (entry) => {
    const until = integral((t) => entry(marketAt(t)), problem);
    return (from, to) => until(to) - until(from);
  });
  return grid.slice(1).map((to, k) => over(grid[k], to));
}

/** The exact law of prices and cash between each two neighbouring times of an even `grid`. */
export function periodsOf(problem: PortfolioProblem, order: readonly number[], grid: readonly number[]): Period[] {
  const cash = cashAccount(problem);
  const today = problem.at(0);
  const returns = problem.constantMarket
    ? [returnsOver(order, (entry) => (from, to) => entry(today) * (to - from))(grid[0], grid[1])]
    : varyingReturns(problem, order, grid);
  return grid.slice(1).map((to, k) => ({
    ...(returns[k] ?? returns[0]),
    interest: cash.discount(to) / cash.discount(grid[k]),
    paidIn: cash.discount(to) * (cash.pending(grid[k]) - cash.pending(to)),
  }));
}
