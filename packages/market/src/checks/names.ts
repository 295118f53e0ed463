import { option } from '../reading/option-name.ts';
import { median } from '../series/statistics.ts';
import { naming, type Suspect } from './check.ts';

// Tables of prices often have a column that nobody can hold. Funds have such words in their names too, and CPI and
// SOFR are also tickers, so the numbers must fit as well.

const INFLATION =
  /^((us|uk|eu|euro|core|headline)[ _.-]?)?(inflation|infl|cpi(h|-?u|aucsl|aucns)?|hicp|rpi|vpi|ipca?|consumer[ _.]?prices?|inflaci[oó]n|inflazione|verbraucherpreisindex)([ _.-]?(rate|index|yoy|mom))*\W*$/i;
const RATE =
  /(^|[^a-z])(yield|rate|zins|zinssatz|taux)\W*$|^(d?gs\d+(mo)?|d?tb\d(ms)?|fedfunds|dff|sofr|sonia|estr|\^(tnx|irx|fvx|tyx))$|(eur|l)ibor/i;
const NO_RATE = /(high|enhanced|floating|variable|exchange|fx)[ _.-]?(yield|rate)|^rate$/i;
const VOLATILITY_INDEX = /^\^?(vix(cls)?|vstoxx|vdax|vxn)( index)?$/i;

/** Consumer prices are less volatile than this, and a rate in percent is lower than that. */
const [CONSUMER_VOLATILITY, HIGHEST_RATE] = [0.05, 15];

const isAsLowAsARate = ({ track }: Suspect): boolean =>
  track.kind === 'prices' && Math.exp(median(track.levels)) < HIGHEST_RATE;

export const inflationAsAsset = naming(
  (asset) => INFLATION.test(asset.track.name) && (asset.volatility < CONSUMER_VOLATILITY || isAsLowAsARate(asset)),
  `named like inflation, which cannot be bought, but read as an asset. Leave it out with ${option('assets')}.`,
);

export const rateAsPrice = naming(
  (asset) => RATE.test(asset.track.name) && !NO_RATE.test(asset.track.name) && isAsLowAsARate(asset),
  `named like a yield or an interest rate, whose changes are no returns, but read as a price. Leave it out with ${option('assets')}.`,
);

export const volatilityAsAsset = naming(
  ({ track }) => VOLATILITY_INDEX.test(track.name),
  `named like an index of volatility, which cannot be bought, but read as an asset. Leave it out with ${option('assets')}.`,
);

export const excessReturns = naming(
  ({ track }) => /-rf$|excess/i.test(track.name),
  'named like an excess return, from which a plan would take the rate again.',
);
