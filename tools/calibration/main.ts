/** Walks forward over a century of US returns, and counts the five-year windows that end below each promised quantile. */
import type { Backtest, BacktestOptions } from '@conelq/api';
import type { History, PriceFile } from '@conelq/market';
import { percent } from '@conelq/model';
import { normalSampler } from '@conelq/numerics';
import { Command } from 'commander';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { built } from '../bench/built.ts';
import { printTable } from '../bench/tables.ts';

const SIZES = [4, 12, 30];
const QUANTILES = [0.05, 0.25, 0.5];
/** The largest share of windows that may end below the outlook's 5% quantile. */
const ALLOWED = 0.08;
const WEALTH = 100;
const SOUND = { drift: 'prior', covariance: 'correlation' } as const;

const { data, sets, target, seed } = new Command('npm run calibration --')
  .option('--data <folder>', 'holds market/, with the price files', process.env.CONELQ_DATA ?? '.')
  .option('--sets <count>', 'how many random sets of industries of each size', Number, 3)
  .option('--target <amount>', `the target for a wealth of ${WEALTH}, over what bills give`, Number, 120)
  .option('--seed <number>', 'chooses the sets', Number, 1)
  .parse()
  .opts<{ data: string; sets: number; target: number; seed: number }>();

const [{ backtest }, { readHistory }] = await Promise.all([built('index'), built('market')]);
const load = (name: string): PriceFile => ({ name, bytes: readFileSync(join(data, 'market', name)) });
const french = ['48_Industry_Portfolios.CSV', 'F-F_Research_Data_Factors.CSV'].map(load);

/** The industries that have a return for every month of the file. */
async function oldestIndustries(): Promise<string[]> {
  const { assets } = await readHistory([french[0]]);
  const alone = await Promise.all(assets.map((asset) => readHistory([french[0]], { assets: [asset] })));
  const months = Math.max(...alone.map(({ returns }) => returns.length));
  return assets.filter((_, i) => alone[i].returns.length === months);
}

function randomSet(names: readonly string[], size: number, stream: number): string[] {
  const draw = normalSampler(seed, stream);
  const ranked = names.map((name) => ({ name, rank: draw() })).sort((a, b) => a.rank - b.rank);
  return ranked.slice(0, size).map(({ name }) => name);
}

type Tally = readonly [below: number, windows: number];

const shareOf = (tallies: readonly Tally[]): number =>
  tallies.reduce((total, [below]) => total + below, 0) / tallies.reduce((total, [, windows]) => total + windows, 0);
const ofModel = ({ calibration }: Backtest): Tally => [calibration.below, calibration.windows];

function ofOutlook({ outlookCalibration: score }: Backtest, probability: number): Tally {
  return [score?.quantiles.find((each) => each.probability === probability)?.below ?? NaN, score?.windows ?? NaN];
}

function trial(name: string, histories: readonly History[], estimators: Partial<BacktestOptions>): string[] {
  const runs = histories.map((history) => backtest(history, { wealth: WEALTH, target, years: 5, ...estimators }));
  const shares = QUANTILES.map((probability) => shareOf(runs.map((run) => ofOutlook(run, probability))));
  const worst = Math.max(...runs.map((run) => shareOf([ofOutlook(run, QUANTILES[0])])));
  if (estimators === SOUND && !(shares[0] <= ALLOWED)) process.exitCode = 1;
  const windows = runs.reduce((total, run) => total + ofOutlook(run, QUANTILES[0])[1], 0);
  return [name, String(windows), ...[...shares, worst, shareOf(runs.map(ofModel))].map((share) => percent(share))];
}

const industries = await oldestIndustries();
const markets = new Map<string, History[]>();
for (const size of SIZES) {
  const chosen = Array.from({ length: sets }, (_, k) => randomSet(industries, size, size * sets + k));
  const histories = chosen.map((assets) => readHistory(french, { assets, cash: 'RF' }));
  markets.set(`${size} industries`, await Promise.all(histories));
}
const broad = { assets: ['stocks', 'long_govt', 'long_corp'], cash: 'bills' };
markets.set('Stocks and bonds', [await readHistory([load('us_monthly_1926_2022.csv')], broad)]);

const header = [
  'Market',
  'Windows',
  'Below 5%',
  'Below 25%',
  'Below 50%',
  'Below 5%, worst set',
  "Below the model's 5%",
];
for (const [heading, estimators] of [
  [`prior and correlation, from ${industries.length} industries`, SOUND],
  ['The default estimators', {}],
] as const) {
  printTable(
    heading,
    header,
    [...markets].map(([name, histories]) => trial(name, histories, estimators)),
  );
}
