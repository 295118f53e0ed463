import { estimate, readHistory } from '@conelq/market';
import type { EstimateOptions, History, PriceFile, ReadOptions } from '@conelq/market';
import { fieldError, percent, short, type LoadedRows, type TimeUnit } from '@conelq/model';

const UNITS = new Map<number, TimeUnit>([
  [1, 'year'],
  [4, 'quarter'],
  [12, 'month'],
  [52, 'week'],
  [252, 'day'],
  [365, 'day'],
]);

/** A rate for one row that comes to more than this a year was probably meant for a year. */
const HIGH_YEARLY_RATE = 0.11;

function doubtRate(rate: number, periodsPerYear: number): string[] {
  if (periodsPerYear <= 1 || rate * periodsPerYear < HIGH_YEARLY_RATE) return [];
  const found = `market.rate is for one row of the history, so ${short(rate)} is ${percent(rate * periodsPerYear, 0)} a year`;
  return [`${found}. For ${percent(rate)} a year, write ${short(rate / periodsPerYear, 4)}.`];
}

/** A history's rows as the scenarios of a plan in discrete time. `rate` is for one row, and so is all that it gives. */
export async function rowsFromHistory(
  files: readonly PriceFile[],
  { covariance, drift, estimator, prior, ...reading }: ReadOptions & EstimateOptions,
  rate = 0,
): Promise<LoadedRows & Pick<History, 'summary' | 'warnings'>> {
  if (covariance ?? drift) {
    const remedy = "has no use in discrete time, where the history's own rows are the scenarios. Leave it out.";
    throw fieldError('UNSUPPORTED', `market.history.${covariance ? 'covariance' : 'drift'}`, remedy);
  }
  const history = await readHistory(files, reading);
  const { assets, periodsPerYear, summary } = history;
  const addedBack = history.cash === undefined ? 0 : rate;
  const yearly = rate * periodsPerYear;
  const methods = estimator ? { estimator } : ({ drift: 'prior', covariance: 'correlation' } as const);
  const market = estimate(history, { ...methods, prior, rate: yearly }).forPlan?.(yearly);
  return {
    assets,
    returns: history.returns.map((row) => row.map((log) => Math.expm1(log + addedBack))),
    timeUnit: UNITS.get(periodsPerYear),
    driftError: market?.driftError.map((row) => row.map((entry) => entry / periodsPerYear ** 2)),
    outlook: market && { drift: (market.outlook ?? market).drift.map((mu) => Math.expm1(mu / periodsPerYear)) },
    summary,
    warnings: [...history.warnings, ...doubtRate(rate, periodsPerYear)],
  };
}
