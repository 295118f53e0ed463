import { count, percent, short } from '@conelq/model';
import type { Backtest, BacktestSummary } from '@conelq/portfolio';
import { outcomes, promises, worstWindow } from '../charts/history.ts';
import { amountsFor, BACKTESTED, STRATEGIES } from '../charts/vocabulary.ts';
import type { Table } from '../types.ts';
import { sentences, type View } from '../view.ts';

const NAMES = BACKTESTED.map((strategy) => STRATEGIES[strategy].name);

const years = (span: number): string => count(Number(short(span, 3)), 'year');

function summaryTable(title: string, { settings }: Backtest, summary: Backtest['summaryWhereReachable']): Table {
  const amount = amountsFor(settings);
  const figures: [string, (each: BacktestSummary) => string][] = [
    ['Promised mean', ({ promised }) => amount(promised)],
    ['Realised mean', ({ realised }) => amount(realised.mean)],
    ['Standard deviation', ({ realised }) => (realised.std === undefined ? 'none' : amount(realised.std))],
    ['Median', ({ realised }) => amount(realised.median)],
    ['Worst', ({ realised }) => amount(realised.worst)],
    ['Best', ({ realised }) => amount(realised.best)],
    ['Target met', ({ targetMet }) => String(targetMet)],
    ['Missed by under 1%', ({ nearMisses }) => String(nearMisses)],
    ['Ruined', ({ ruined }) => String(ruined)],
    ['Worst drawdown', ({ maxDrawdown }) => percent(maxDrawdown.worst)],
    ['Yearly turnover', ({ turnover }) => percent(turnover, 0)],
    ['Peak leverage', ({ peakLeverage }) => short(peakLeverage, 3)],
    ['Trading costs', ({ costs }) => amount(costs)],
  ];
  const rows =
    summary && figures.map(([name, text]) => [name, ...BACKTESTED.map((strategy) => text(summary[strategy]))]);
  return { title, header: ['Figure', ...NAMES], rows: rows ?? [] };
}

function settingsTable({ settings, assets }: Backtest): Table {
  const share = (value: number | 'none' = 'none'): string => (value === 'none' ? value : `${short(100 * value)}%`);
  return {
    title: 'Settings',
    header: ['Input', 'Value'],
    rows: [
      ['Assets', String(assets.length)],
      ['History behind each estimate', years(settings.window)],
      ['From one start to the next', years(settings.step)],
      ['Trading dates in a window', String(settings.rebalance)],
      ['Trading cost', share(settings.tradingCost)],
      ['Risk-free rate', share(settings.rate)],
      ['Cap on leverage', share(settings.maxLeverage)],
      ["Cap on one asset's share", share(settings.maxShare)],
      ['Short sales', settings.allowShort ? 'allowed' : 'not allowed'],
    ],
  };
}

function backtestText(backtest: Backtest): ReturnType<View['text']> {
  const { settings, windows, summary } = backtest;
  const { realised, promised, targetMet } = summary.plan;
  const amount = amountsFor(settings);
  const rows = windows.map(({ start, reachable, strategies }) => [
    { text: start, remark: reachable ? undefined : 'out of reach' },
    ...BACKTESTED.map((strategy) => amount(strategies[strategy].realised)),
  ]);
  const caption =
    backtest.unreachableWindows > 0
      ? '“Out of reach” marks windows whose estimates did not let the plan expect the target.'
      : undefined;
  const paid = `${amount(Math.abs(settings.contribution))} ${settings.contribution > 0 ? 'paid in' : 'taken out'}`;
  const flow = settings.contribution === 0 ? '' : `, with ${paid} each year`;
  return {
    answer: sentences(
      `Starting from ${amount(settings.wealth)}${flow}, the plan met its target of ${amount(settings.target)}`,
      `in ${targetMet} of ${count(windows.length, 'window')} of ${years(settings.years)},`,
      `between ${windows[0].start} and ${windows[windows.length - 1].end}.`,
    ),
    numbers: [
      ['Promised mean', amount(promised)],
      ['Realised mean', amount(realised.mean)],
      ['Worst outcome', amount(realised.worst)],
      ['Independent windows', String(backtest.independentWindows)],
    ],
    warnings: backtest.warnings,
    after: [
      summaryTable('All windows', backtest, summary),
      summaryTable('Windows with the target within reach', backtest, backtest.summaryWhereReachable),
      { title: 'Terminal wealth in each window', caption, header: ['Start', ...NAMES], rows },
      settingsTable(backtest),
    ],
  };
}

export function backtestView(backtest: Backtest): View {
  return {
    subject: 'Backtest',
    charts: [
      { id: 'outcomes', title: 'Terminal wealth by starting date', make: () => outcomes(backtest) },
      { id: 'promises', title: 'Promised and realised', make: () => promises(backtest) },
      { id: 'wealth-paths', title: "The plan's worst window", make: () => worstWindow(backtest) },
    ],
    text: () => backtestText(backtest),
  };
}
