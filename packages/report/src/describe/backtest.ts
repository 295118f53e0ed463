import { count, percent, short } from '@conelq/model';
import type { Backtest, BacktestSummary } from '@conelq/portfolio';
import type { Data, Document, TableBlock } from '../document/document.ts';
import { amountsFor, BACKTESTED, exactPercent, inYears, sentences, STRATEGY_NAMES } from '../document/words.ts';
import { assumptionTable } from './plan/terms.ts';

const NAMES = BACKTESTED.map((strategy) => STRATEGY_NAMES[strategy]);
const MOST_WINDOWS = 50;
const DATES = ['estimatedFrom', 'start', 'end'] as const;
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

/** A row for each window and strategy. */
function backtestData({ windows }: Backtest): Data {
  const rows = windows.flatMap((window) =>
    BACKTESTED.map((name) => [
      ...DATES.map((key) => window[key]),
      name,
      ...FIGURES.map((key) => window.strategies[name][key]),
    ]),
  );
  return [[...DATES, 'strategy', ...FIGURES], ...rows];
}

export function describeBacktest(backtest: Backtest): Document {
  const { settings, windows, summary, summaryWhereReachable, independentWindows, calibration } = backtest;
  const { contribution, window, step, rebalance, tradingCost } = settings;
  const { realised, promised, targetMet } = summary.plan;
  const amount = amountsFor(settings);
  const paid = `${amount(Math.abs(contribution))} ${contribution > 0 ? 'paid in' : 'taken out'}`;
  const flow = contribution === 0 ? '' : `, with ${paid} each year`;
  const overlap = independentWindows < windows.length ? `, or ${independentWindows} without overlap` : '';
  const far = calibration.below ? `, and in ${calibration.farBelow} by over 1% of the target` : '';
  const caption = sentences(
    `The test has ${count(backtest.assets.length, 'asset')} and ${count(windows.length, 'window')}${overlap}.`,
    calibration.windows > 0 &&
      `The plan ended below its promised 5% quantile in ${calibration.below} of ${count(calibration.windows, 'window')}${far}.`,
  );
  const reached = `The ${count(windows.length - backtest.unreachableWindows, 'window')} with the target within the plan's reach`;
  return {
    subject: 'Backtest',
    answer: sentences(
      `Starting from ${amount(settings.wealth)}${flow}, the plan met its target of ${amount(settings.target)}`,
      `in ${targetMet} of ${count(windows.length, 'window')} of ${inYears(settings.years)},`,
      `on real prices from ${windows[0].start} to ${windows[windows.length - 1].end}.`,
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
      { id: 'promises', title: 'Promised and realised', make: (draw) => draw.promises(backtest) },
      { id: 'wealth-paths', title: "The plan's worst window", make: (draw) => draw.worstWindow(backtest) },
      { ...summaryTable('All windows', backtest, summary), caption },
      ...(summaryWhereReachable ? [summaryTable(reached, backtest, summaryWhereReachable)] : []),
      windowTable(backtest),
      assumptionTable(settings, [
        [`estimates from the last ${inYears(window)}`, `--window ${short(window, 4)}`],
        [`${inYears(step)} between starts`, `--step ${short(step, 4)}`],
        [`${count(rebalance, 'trading date')} in each horizon`, `--rebalance ${rebalance}`],
        [`a trading cost of ${exactPercent(tradingCost)}`, `--trading-cost ${exactPercent(tradingCost)}`],
      ]),
    ],
    data: () => backtestData(backtest),
  };
}
