import { interpolate, intervalOf } from '@conelq/numerics';
import type { WealthLaw } from '../mean-variance/strategy.ts';
import { certainWealth } from '../wealth/certain.ts';
import { reflectedLognormal } from '../wealth/lognormal.ts';
import type { Chain } from './chain.ts';
import { earlyLaw, type Motion } from './early-law.ts';
import { extrapolate, type Refined } from './refine.ts';

/** Tails with less chance than this are too coarsely resolved to extrapolate. */
const RESOLVED = 1e-6;
/** Wealth is too narrow for the grid within this many cells of its start, if its deviation is under this share of it. */
const NARROW_CELLS = 1.5;
const NARROW_SHARE = 0.1;
/** A saver's wealth is too small for the grid while its mean and its deviation are under these numbers of cells. */
const SMALL_CELLS = { mean: 12, deviation: 4 };

/** A law whose quantile function is the broken line through (`chances[k]`, `levels[k]`). */
interface Quantiles {
  readonly chances: Float64Array;
  readonly levels: Float64Array;
}

/**
 * The law of `y - 1` in one chain. For quantiles, each inner node's chance is spread evenly to halfway to its
 * neighbours. The chances of 0 and of λ, where the chain stays, are not spread.
 */
function chainLaw(chain: Chain, t: number): Quantiles & { mean: number; std: number; belowMean: number } {
  const { nodes, origin } = chain;
  const mass = chain.massAt(t);
  const last = nodes.length - 1;
  const edges = Float64Array.from({ length: last + 2 }, (_, i) =>
    i <= 1 ? nodes[0] : i >= last ? nodes[last] : (nodes[i - 1] + nodes[i]) / 2,
  );
  const chances = new Float64Array(last + 2);
  mass.forEach((chance, i) => (chances[i + 1] = Math.min(chances[i] + chance, 1)));
  chances[last + 1] = 1;
  const { mean, std } = chain.momentsOf(mass);
  const belowMean = mean < nodes[last] ? interpolate(edges, chances, mean) : 0;
  return { chances, levels: edges.map((edge) => origin + edge), mean: origin + mean, std, belowMean };
}

/** Extrapolates each quantile, and keeps the result rising and between `lowest` and `highest`. */
function extrapolateQuantiles(coarse: Quantiles, fine: Quantiles, lowest: number, highest: number): Quantiles {
  let floor = lowest;
  const levels = fine.chances.map((chance, k) => {
    const level = extrapolate(interpolate(coarse.chances, coarse.levels, chance), fine.levels[k]);
    const known = chance > RESOLVED && chance < 1 - RESOLVED;
    return (floor = Math.min(Math.max(known ? level : fine.levels[k], floor), highest));
  });
  return { chances: fine.chances, levels };
}

/** The methods of a law with these quantiles of some measure of wealth, given the ways to wealth and back. */
function tailsOf(
  { chances, levels }: Quantiles,
  toWealth: (level: number) => number,
  fromWealth: (wealth: number) => number,
): Pick<WealthLaw, 'quantile' | 'probabilityBelow' | 'expectedShortfall'> {
  return {
    quantile: (probability) => toWealth(interpolate(chances, levels, probability)),
    probabilityBelow: (level) => (level <= 0 ? 0 : interpolate(levels, chances, fromWealth(level))),
    expectedShortfall(probability) {
      const cell = intervalOf(chances, probability);
      let area = ((probability - chances[cell]) * (levels[cell] + interpolate(chances, levels, probability))) / 2;
      for (let k = 0; k < cell; k++) area += ((chances[k + 1] - chances[k]) * (levels[k] + levels[k + 1])) / 2;
      return toWealth(area / probability);
    },
  };
}

function smallLaw(motion: Motion, t: number, worth: number): WealthLaw {
  const law = earlyLaw(motion, t);
  if (law.std === 0) return certainWealth(worth * law.mean);
  return {
    mean: worth * law.mean,
    std: worth * law.std,
    probabilityBelowMean: interpolate(law.levels, law.chances, law.mean),
    ...tailsOf(
      law,
      (own) => worth * own,
      (wealth) => wealth / worth,
    ),
  };
}

/** The law of wealth at time `t`, when that is `worth·(y - pending)` and so never negative. A saver's has a `motion`. */
export function cappedLaw(refined: Refined, t: number, worth: number, pending: number, motion?: Motion): WealthLaw {
  const [coarse, fine] = [chainLaw(refined.coarse, t), chainLaw(refined.fine, t)];
  const { chances, levels } = extrapolateQuantiles(coarse, fine, pending - 1, refined.limit.headroom);
  const toWealth = (gain: number): number => Math.max(worth * (gain + (1 - pending)), 0);
  const gain = extrapolate(coarse.mean, fine.mean);
  const spread = Math.max(extrapolate(coarse.std, fine.std), 0);
  const { widths, start } = refined.coarse.grid;
  if (motion && gain + 1 - pending < SMALL_CELLS.mean * widths[start] && spread < SMALL_CELLS.deviation * widths[start])
    return smallLaw(motion, t, worth);
  if (Math.abs(gain) + spread < NARROW_CELLS * widths[start] && spread < NARROW_SHARE * (gain + 1 - pending)) {
    // So soon after today the chain has its moments right but not its shape, which is still that of a plan without a cap.
    const gap = refined.limit.headroom - gain;
    return reflectedLognormal(toWealth(gain), Math.log(worth * gap), Math.log1p((spread / gap) ** 2));
  }
  return {
    mean: toWealth(gain),
    std: worth * spread,
    probabilityBelowMean: Math.min(Math.max(extrapolate(coarse.belowMean, fine.belowMean), 0), 1),
    ...tailsOf({ chances, levels }, toWealth, (wealth) => wealth / worth - (1 - pending)),
  };
}
