import { short } from '@conelq/model';
import { isoDate } from '../cells/calendar.ts';
import { option } from '../reading/option-name.ts';
import { listing, MOST_OF_A_KIND, type Evidence, type Suspect } from './check.ts';
import { isStale } from './values.ts';

/** A move is extreme past this many of the asset's usual deviations. */
const EXTREME = 8;
/** A spike is a log return past the first figure, of which the next return leaves less than the second share. */
const SPIKE = 0.2;
const UNREVERSED = 0.2;
/** A two-for-one split is a log return of -0.69. */
const JUMP = 0.6;
/** Among returns, which hold no splits, it takes a tripling or a fall by two thirds. */
const HUGE = Math.log(3);
/** A standstill counts from this many returns and this share of them all, in an asset that is otherwise this volatile. */
const STANDSTILL = { returns: 6, share: 0.05, volatility: 0.02 };

function percent(change: number): string {
  const size = 100 * Math.expm1(change);
  return Number.isFinite(size) ? `${change > 0 ? '+' : ''}${short(size, 3)}%` : 'up beyond measure';
}

/** The first few extreme returns that `reverse` at once, or the first few that do not and are past `least`. */
function extremes({ returns, deviation }: Suspect, least: number, reverse: boolean): number[] {
  const found: number[] = [];
  for (let k = 0; k < returns.length && found.length <= MOST_OF_A_KIND; k++) {
    const size = Math.abs(returns[k]);
    if (size < SPIKE || size < EXTREME * deviation) continue;
    const reverses = Math.abs(returns[k] + returns[k + 1]) < UNREVERSED * size;
    if (reverses === reverse && size >= least) found.push(k);
    if (reverses) k++;
  }
  return found;
}

export function describeMove({ track, returns }: Suspect, { ends, keyOf }: Evidence, k: number): string {
  const day = track.days.findLast((own) => keyOf(own) === keyOf(ends[k])) ?? ends[k];
  return `${track.place(day)}: ${track.name} moves ${percent(returns[k])} on ${isoDate(day)}`;
}

export const spikes = listing('spikes', (asset, evidence) =>
  extremes(asset, SPIKE, true).map(
    (k) =>
      `${describeMove(asset, evidence, k)} and then ${percent(asset.returns[k + 1])}. A spike that reverses is ` +
      'usually a bad value; it was kept.',
  ),
);

export const jumps = listing('jumps', (asset, evidence) =>
  (asset.track.kind === 'prices' ? extremes(asset, JUMP, false) : []).map(
    (k) => `${describeMove(asset, evidence, k)}. If that is a split or a change of unit, use adjusted prices.`,
  ),
);

export const hugeReturns = listing('huge returns', (asset, evidence) =>
  (asset.track.kind === 'prices' ? [] : extremes(asset, HUGE, false)).map(
    (k) => `${describeMove(asset, evidence, k)}. If that is a code for no value, list it in ${option('missing')}.`,
  ),
);

/** A long run without a move is how a gap looks once it is filled with zero returns, or with the nearest price. */
export const standstills = listing('standstills', (asset, { starts, ends }) => {
  const { track, returns, volatility } = asset;
  let [run, longest, last] = [0, 0, 0];
  returns.forEach((change, k) => {
    run = change === 0 ? run + 1 : 0;
    if (run > longest) [longest, last] = [run, k];
  });
  if (longest < Math.max(STANDSTILL.returns, STANDSTILL.share * returns.length)) return [];
  if (isStale(asset) || volatility <= STANDSTILL.volatility) return [];
  return [
    `${track.name} does not move from ${isoDate(starts[last - longest + 1])} to ${isoDate(ends[last])}, which ` +
      `understates its risk. If a gap was filled in, blank those cells, or cut them off with ${option('from')} or ${option('to')}.`,
  ];
});
