import type { Joined } from '../series/join.ts';
import { medianSize, SIGMA_PER_MEDIAN } from '../series/statistics.ts';
import type { Track } from '../series/track.ts';
import type { Check } from './check.ts';
import { changingCurrency, differentCurrencies } from './currencies.ts';
import * as dates from './dates.ts';
import { laggingSeries } from './lags.ts';
import * as moves from './moves.ts';
import * as names from './names.ts';
import { smallSplits } from './splits.ts';
import * as values from './values.ts';

/** Every suspicion about a joined history, in the order of their warnings. */
const CHECKS: readonly Check[] = [
  dates.weekendOnOtherDays,
  dates.monthsAsJanuaryDays,
  dates.differentDaysOfThePeriod,
  dates.weeksDatedAtWeekends,
  laggingSeries,
  dates.lateStart,
  dates.earlyEnd,
  dates.sparseAsset,
  dates.unevenSpacing,
  dates.briefPeriods,
  differentCurrencies,
  changingCurrency,
  moves.spikes,
  moves.jumps,
  smallSplits,
  moves.hugeReturns,
  moves.standstills,
  values.roundedPrices,
  values.constant,
  values.stale,
  values.wild,
  values.decimalsAmongPercent,
  values.levelsAsReturns,
  values.countsAsPrice,
  names.excessReturns,
  names.inflationAsAsset,
  names.rateAsPrice,
  names.volatilityAsAsset,
];

/** Whatever in the returns or their dates deserves a look before they are trusted. The first `risky` tracks are assets. */
export function inspect(tracks: readonly Track[], joined: Joined, risky: number, perYear?: number): string[] {
  const assets = tracks.slice(0, risky).map((track, i) => {
    const returns = joined.returns[i];
    const deviation = SIGMA_PER_MEDIAN * medianSize(returns);
    return { track, returns, deviation, volatility: deviation * Math.sqrt(joined.frequency.perYear) };
  });
  return CHECKS.flatMap((check) => check({ ...joined, tracks, assets, perYear }));
}
