import { short } from '@conelq/model';
import { bisectLeft, variance } from 'd3-array';
import { option } from '../reading/option-name.ts';
import { DECIMAL_VOLATILITY, HIGHEST_CASH_RATE, LEVEL_PERSISTENCE, PERSISTENT } from '../series/kind.ts';
import { mean, persistence, share, SIGMA_PER_MEDIAN, steps } from '../series/statistics.ts';
import { listing, naming, type Suspect } from './check.ts';

const WILD_VOLATILITY = 3;
/** Log returns that differ by less than this differ by rounding alone. */
const ROUNDING = 1e-12;
/** Unlike those of cash, a risky asset's returns are negative at least this often. */
const LOSING_SHARE = 0.2;
/** Rounding is named when it overstates a volatility by this factor. It then leaves over this share of prices unchanged. */
const OVERSTATED = 1.04;
const UNCHANGED = 0.02;
const FEWEST_TO_JUDGE_ROUNDING = 20;
const FEWEST_TO_JUDGE_COUNTS = 30;
/** Nearly all moves of rounded prices are this close to a whole number of ticks, as a split adjustment leaves them. */
const ON_THE_GRID = { within: 0.1, share: 0.9 };

const isConstant = ({ returns }: Suspect): boolean =>
  returns.every((change) => Math.abs(change - returns[0]) < ROUNDING);

export const isStale = (asset: Suspect): boolean =>
  asset.deviation === 0 && !isConstant(asset) && share(asset.returns, (change) => change === 0) > 0.5;

export const constant = naming(
  isConstant,
  `constant, and so apparently free of risk. Leave it out with ${option('assets')}.`,
);

export const stale = naming(
  isStale,
  `unchanged on most dates, which understates its correlations. Try ${option('resample')}.`,
);

export const wild = naming(
  ({ volatility }) => volatility > WILD_VOLATILITY,
  `volatility is over ${100 * WILD_VOLATILITY}% a year. Check ${option('values')} and ${option('column')}.`,
);

export const decimalsAmongPercent = naming(
  ({ track, returns, volatility }) =>
    track.kind === 'percent' &&
    100 * volatility < DECIMAL_VOLATILITY &&
    share(returns, (change) => change < 0) > LOSING_SHARE &&
    persistence(returns) < PERSISTENT,
  `read as percent, its returns are a hundredth of a risky asset's. If they are decimals, set ${option('values')}; ` +
    'a file must write all its returns alike.',
);

export const levelsAsReturns = naming(
  ({ track, returns, deviation }, { frequency }) =>
    track.kind !== 'prices' &&
    (deviation / SIGMA_PER_MEDIAN) * frequency.perYear > HIGHEST_CASH_RATE &&
    persistence(returns) > LEVEL_PERSISTENCE,
  `each return is close to the one before, as with yields or cumulative returns. Check ${option('values')}.`,
);

/** Dates in a spelling of their own, such as 240131, and serial numbers pass for a price that never falls. */
export const countsAsPrice = naming(
  ({ track, returns }) =>
    track.kind === 'prices' &&
    returns.length >= FEWEST_TO_JUDGE_COUNTS &&
    returns.every((change) => change > 0) &&
    track.levels.every((level) => Math.abs(Math.log(Math.round(Math.exp(level))) - level) < ROUNDING),
  `whole numbers that always rise, as dates and row numbers do. If it is no price, leave it out with ${option('assets')}.`,
);

/** Rounding a price p to a tick t adds an error of variance (t/p)²/12 to its logarithm, and a return has two. */
export const roundedPrices = listing('rounded prices', ({ track, returns }, { starts, ends, perYear, frequency }) => {
  if (
    track.kind !== 'prices' ||
    returns.length < FEWEST_TO_JUDGE_ROUNDING ||
    share(returns, (change) => change === 0) < UNCHANGED
  )
    return [];
  const [first, last] = [starts[0], ends[ends.length - 1]].map((day) => bisectLeft(track.days, day));
  const prices = track.levels.slice(first, last + 1).map(Math.exp);
  const moves = steps(prices).flatMap((move) => Math.abs(move) || []);
  const tick = moves.reduce((least, move) => Math.min(least, move), Infinity);
  const isWhole = (move: number): boolean => Math.abs(move / tick - Math.round(move / tick)) < ON_THE_GRID.within;
  const seen = variance(returns) ?? 0;
  const real = seen - mean(prices.map((price) => (tick / price) ** 2 / 6));
  if (moves.length < FEWEST_TO_JUDGE_ROUNDING / 2 || share(moves, isWhole) < ON_THE_GRID.share) return [];
  if (seen < OVERSTATED ** 2 * real) return [];
  const yearly = (spread: number): string => `${short(100 * Math.sqrt(spread * (perYear ?? frequency.perYear)), 3)}%`;
  // The rounding errors of neighbours are independent only while a price usually moves by a good part of a tick.
  const effect = real > seen / 2 ? `from about ${yearly(real)} to ${yearly(seen)}` : `to ${yearly(seen)}`;
  return [
    `${track.name}: its prices are rounded to ${short(tick, 3)}, which raises its volatility ${effect} a year. ` +
      `Get more decimals, or take longer returns with ${option('resample')}.`,
  ];
});
