import { count, percent, short } from '@conelq/model';
import type { Backtest, BacktestOf, BacktestSummary } from '@conelq/portfolio';
import type { Data, Document, TableBlock } from '../document/document.ts';
import { amountsFor, BACKTESTED, exactPercent, inYears, sentences, STRATEGY_NAMES } from '../document/words.ts';
import { assumptionTable } from './plan/terms.ts';

const NAMES = BACKTESTED.map((strategy) => STRATEGY_NAMES[strategy]);
export const MOST_WINDOWS = 50;
const DATES = ['estimatedFrom', 'start', 'end'] as const;
const QUANTILES = ['p05', 'p25', 'median', 'p75', 'p95'] as const;
const FIGURES = [
  'reachable',
  'promised',
  'realised',
  'maxDrawdown',
  'turnover',
  'peakLeverage',
  'costs',
  'ruined',
] as const;

function summaryTable(title: string, { settings }: Backtest, summary: Backtest['summary']): TableBlock {
  const amount = amountsFor(settings);
  const row = (name: string, text: (each: BacktestSummary) => string): string[] => {
    return [name, ...BACKTESTED.map((strategy) => text(summary[strategy]))];
  };
  const rows = [
    row('Promised mean', ({ promised }) => amount(promised)),
    row('Realised mean', ({ realised }) => amount(realised.mean)),
    row('Standard deviation', ({ realised }) => (realised.std === undefined ? 'none' : amount(realised.std))),
    row('Median', ({ realised }) => amount(realised.median)),
    row('Worst', ({ realised }) => amount(realised.worst)),
    row('Best', ({ realised }) => amount(realised.best)),
    row('Target met', ({ targetMet }) => String(targetMet)),
    row('Missed by under 1%', ({ nearMisses }) => String(nearMisses)),
    row('Target out of reach', ({ unreachable }) => String(unreachable)),
    row('Ruined', ({ ruined }) => String(ruined)),
    row('Mean largest drawdown', ({ maxDrawdown }) => percent(maxDrawdown.mean)),
    row('Worst drawdown', ({ maxDrawdown }) => percent(maxDrawdown.worst)),
    row('Yearly turnover', ({ turnover }) => percent(turnover, 0)),
    row('Peak leverage', ({ peakLeverage }) => peakLeverage.toFixed(2)),
    row('Mean trading costs', ({ costs }) => amount(costs)),
  ];
  return { title, header: ['Figure', ...NAMES], rows };
}

function windowTable({ windows, settings, unreachableWindows }: Backtest): TableBlock {
  const amount = amountsFor(settings);
  const rows = windows.map(({ start, end, reachable, strategies }) => [
    {
      text: `${start} to ${end}`,
      remark: reachable ? undefined : `unreachable: at most ${amount(strategies.plan.promised)}`,
    },
    ...BACKTESTED.map((strategy) => amount(strategies[strategy].realised)),
  ]);
  const meaning = '“Unreachable” marks windows whose estimates did not let the plan expect the target.';
  const caption = unreachableWindows > 0 ? meaning : undefined;
  return {
    title: 'Terminal wealth in each window',
    caption,
    header: ['Window', ...NAMES],
    rows,
    mostRows: MOST_WINDOWS,
  };
}

export function calibrationTable({ outlookCalibration: score, calibration: model }: BacktestOf<'plan'>): TableBlock {
  const cell = (below: number, windows: number): string => `${below} of ${windows} (${percent(below / windows, 0)})`;
  const quantiles = score?.windows ? score.quantiles : [];
  return {
    title: 'Windows that ended below what the plan promised',
    header: ['Quantile', 'Of the outlook', 'If the estimates are exact'],
    rows: quantiles.map(({ probability, below }, k) => [
      exactPercent(probability),
      cell(below, score?.windows ?? 0),
      k === 0 && model.windows > 0 ? cell(model.below, model.windows) : '',
    ]),
    caption: 'If the odds were right, each share would be near its quantile. The outlook leaves out trading costs.',
  };
}

/** A row for each window and strategy. */
export function backtestData({ windows, summary }: BacktestOf<string>): Data {
  const rows = windows.flatMap((window) =>
    Object.keys(summary).map((name) => [
      ...DATES.map((key) => window[key]),
      name,
      ...FIGURES.map((key) => window.strategies[name][key]),
      ...QUANTILES.map((key) => (name === 'plan' ? window.outlook?.[key] : undefined)),
    ]),
  );
  return [[...DATES, 'strategy', ...FIGURES, ...QUANTILES.map((key) => `outlook.${key}`)], ...rows];
}

export function walkAssumptions({ window, step, rebalance, tradingCost }: Backtest['settings']): string[][] {
  return [
    [`estimates from the last ${inYears(window)}`, `--window ${short(window, 4)}`],
    [`${inYears(step)} between starts`, `--step ${short(step, 4)}`],
    [`${count(rebalance, 'trading date')} in each horizon`, `--rebalance ${rebalance}`],
    [`a trading cost of ${exactPercent(tradingCost)}`, `--trading-cost ${exactPercent(tradingCost)}`],
  ];
}

export function describeBacktest(backtest: Backtest): Document {
  const {
    settings,
    windows,
    summary,
    summaryWhereReachable,
    independentWindows,
    calibration,
    outlookCalibration: score,
  } = backtest;
  const { contribution } = settings;
  const { realised, promised, targetMet } = summary.plan;
  const amount = amountsFor(settings);
  const paid = `${amount(Math.abs(contribution))} ${contribution > 0 ? 'paid in' : 'taken out'}`;
  const flow = contribution === 0 ? '' : `, with ${paid} each year`;
  const overlap = independentWindows < windows.length ? `, or ${independentWindows} without overlap` : '';
  const far = calibration.below ? ` In ${calibration.farBelow} of them the gap was over 1% of the target.` : '';
  const caption = sentences(
    `The test has ${count(backtest.assets.length, 'asset')} and ${count(windows.length, 'window')}${overlap}.`,
    calibration.windows > 0 &&
      `In ${calibration.below} of ${count(calibration.windows, 'window')} the plan ended below the 5% quantile that takes the estimates as exact.${far}`,
  );
  const reached = `The ${count(windows.length - backtest.unreachableWindows, 'window')} with the target within the plan's reach`;
  return {
    subject: 'Backtest',
    answer: sentences(
      `Starting from ${amount(settings.wealth)}${flow}, the plan met its target of ${amount(settings.target)}`,
      `in ${targetMet} of ${count(windows.length, 'window')} of ${inYears(settings.years)},`,
      `on the prices from ${windows[0].start} to ${windows[windows.length - 1].end}.`,
      score !== undefined &&
        score.windows > 0 &&
        `It ended below its outlook's 5% quantile in ${score.below} of ${score.windows}, where right odds would give about ${short(0.05 * score.windows, 2)}.`,
    ),
    numbers: [
      ['Promised mean', amount(promised)],
      ['Realised mean', amount(realised.mean)],
      ['Worst outcome', amount(realised.worst)],
      ['Independent windows', String(independentWindows)],
    ],
    warnings: backtest.warnings,
    blocks: [
      { id: 'outcomes', title: 'Terminal wealth by starting date', make: (draw) => draw.outcomes(backtest) },
      { id: 'calibration', title: 'How well the odds held', make: (draw) => draw.calibration(backtest) },
      { id: 'outlook-fan', title: 'The outlook and the outcome', make: (draw) => draw.outlooks(backtest) },
      {
        id: 'promises',
        title: 'The promise if the estimates are exact, and the outcome',
        make: (draw) => draw.promises(backtest),
      },
      { id: 'wealth-paths', title: "The plan's worst window", make: (draw) => draw.worstWindow(backtest) },
      { ...summaryTable('All windows', backtest, summary), caption },
      ...(summaryWhereReachable ? [summaryTable(reached, backtest, summaryWhereReachable)] : []),
      calibrationTable(backtest),
      windowTable(backtest),
      assumptionTable(settings, walkAssumptions(settings)),
    ],
    data: () => backtestData(backtest),
  };
}
