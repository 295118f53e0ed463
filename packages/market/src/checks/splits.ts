import { quadraticMean } from '../series/statistics.ts';
import { listing, type Suspect } from './check.ts';
import { describeMove } from './moves.ts';

// Shares really do fall by a fifth or a third in a day, so the size of a fall proves nothing. But news is traded
// heavily and leaves the price restless, and a split does neither. Larger splits are named as jumps.

const RATIOS = [
  [3, 2],
  [4, 3],
  [5, 4],
];
/** In usual deviations: how near a fall is to a ratio, and how much the price moves over the next few returns. */
const NEAR = 2.5;
const AFTERMATH = { returns: 5, size: 2 };
/** On news of this size, trade is at least this many times the usual. */
const HEAVY_TRADE = 2.5;
/** The least fall in usual deviations, on a day of light trade and in a file that gives no volume. */
const LEAST_FALL = { light: 8, unknown: 20 };
/** Among more assets than this, some real fall is likely to pass without the evidence of volume. */
const MANY_ASSETS = 50;
/** A price as it was traded has at most six decimals. One with more has been adjusted. */
const FINEST_TICK = { size: 1e-6, within: 0.01 };

function isAsTraded({ track }: Suspect): boolean {
  const ticks = track.levels.map((level) => Math.exp(level) / FINEST_TICK.size);
  return ticks.every((count) => Math.abs(count - Math.round(count)) < FINEST_TICK.within);
}

function ratioAt({ returns, deviation }: Suspect, k: number): number[] | undefined {
  const miss = ([after, before]: number[]): number => Math.abs(returns[k] + Math.log(after / before));
  const [nearest] = RATIOS.toSorted((a, b) => miss(a) - miss(b));
  const isCalm = quadraticMean(returns.slice(k + 1, k + 1 + AFTERMATH.returns)) < AFTERMATH.size * deviation;
  return isCalm && miss(nearest) < NEAR * deviation ? nearest : undefined;
}

export const smallSplits = listing('falls', (asset, evidence) => {
  const { track, returns, deviation } = asset;
  if (track.kind !== 'prices' || track.isAdjusted) return [];
  const found: string[] = [];
  returns.forEach((change, k) => {
    if (change >= -LEAST_FALL.light * deviation) return;
    const trade = track.tradeOnFalls?.get(evidence.ends[k]);
    const isRare = change < -LEAST_FALL.unknown * deviation && evidence.assets.length <= MANY_ASSETS;
    const ratio = (trade === undefined ? isRare && isAsTraded(asset) : trade < HEAVY_TRADE) && ratioAt(asset, k);
    if (!ratio) return;
    found.push(
      `${describeMove(asset, evidence, k)}, as in a ${ratio.join('-for-')} split, and is calm afterwards. If it is ` +
        'one, use adjusted prices.',
    );
  });
  return found;
});
