// Prints examples/prices.csv: npx tsx tools/examples/prices.ts > examples/prices.csv
import { choleskyRows, correlate, normalSampler } from '@conelq/numerics';

const SEED = 4;
const FIRST_YEAR = 2000;
const MONTHS = 25 * 12;

/** A made-up market, with yearly rates. `correlations` are with the assets before it. */
const ASSETS = [
  { name: 'Stocks', drift: 0.085, volatility: 0.16, correlations: [] },
  { name: 'Emerging', drift: 0.1, volatility: 0.23, correlations: [0.7] },
  { name: 'Property', drift: 0.07, volatility: 0.17, correlations: [0.55, 0.4] },
  { name: 'Bonds', drift: 0.045, volatility: 0.05, correlations: [0, -0.05, 0.15] },
  { name: 'Gold', drift: 0.055, volatility: 0.15, correlations: [0, 0.2, 0.1, 0.2] },
];

const factor = choleskyRows(ASSETS.map(({ correlations }) => [...correlations, 1]));
const draw = normalSampler(SEED);

console.log('# Simulated prices of made-up assets (geometric Brownian motion). They are not market data.');
console.log(['Date', ...ASSETS.map(({ name }) => name)].join(','));
let prices = ASSETS.map(() => 100);
for (let month = 0; month <= MONTHS; month++) {
  const date = new Date(Date.UTC(FIRST_YEAR, month, 0)).toISOString().slice(0, 10);
  console.log([date, ...prices.map((price) => price.toFixed(2))].join(','));
  const shocks = Float64Array.from(ASSETS, () => draw());
  correlate(factor, shocks);
  prices = ASSETS.map(({ drift, volatility }, i) => {
    const logReturn = (drift - volatility ** 2 / 2) / 12 + (volatility / Math.sqrt(12)) * shocks[i];
    return prices[i] * Math.exp(logReturn);
  });
}
