import { count, money, percent, short } from '@conelq/model';
import type { Backtest, BacktestSummary, BacktestWindow, ByStrategy } from '@conelq/portfolio';
import type { Cell } from '../files/csv.ts';
import { exactPercent, inYears, termRows } from '../investing/terms.ts';
import { table } from '../terminal/table.ts';

const STRATEGIES = [
  ['plan', 'plan'],
  ['constantMix', 'constant mix'],
  ['buyAndHold', 'buy and hold'],
  ['equalWeights', 'equal weights'],
] as const;
const NAMES = STRATEGIES.map(([, name]) => name);
/** More windows than this are left to `--csv` and `--json`. */
const MOST_WINDOWS = 50;

type Amount = (figure: number) => string;

function summaryTable(summary: ByStrategy<BacktestSummary>, amount: Amount, tradingCost: number): string[] {
  const row = (label: string, show: (one: BacktestSummary) => string): string[] => [
    label,
    ...STRATEGIES.map(([key]) => show(summary[key])),
  ];
  const tally = (label: string, key: 'nearMisses' | 'unreachable' | 'ruined'): string[][] =>
    STRATEGIES.some(([name]) => summary[name][key] > 0) ? [row(label, (one) => String(one[key]))] : [];
  return table([
    ['', ...NAMES],
    row('promised wealth, mean', ({ promised }) => amount(promised)),
    row('realised wealth, mean', ({ realised }) => amount(realised.mean)),
    row('  standard deviation', ({ realised }) => (realised.std === undefined ? '-' : amount(realised.std))),
    ...(['worst', 'median', 'best'] as const).map((key) => row(`  ${key}`, ({ realised }) => amount(realised[key]))),
    row('windows that met the target', ({ targetMet }) => String(targetMet)),
    ...tally('  missed it by under 1%', 'nearMisses'),
    ...tally('windows with it out of reach', 'unreachable'),
    ...tally('windows with ruin', 'ruined'),
    row('largest drawdown, mean', ({ maxDrawdown }) => percent(maxDrawdown.mean)),
    row('  worst', ({ maxDrawdown }) => percent(maxDrawdown.worst)),
    row('turnover a year', ({ turnover }) => percent(turnover, 0)),
    row('peak leverage', ({ peakLeverage }) => peakLeverage.toFixed(2)),
    ...(tradingCost > 0 ? [row('trading costs, mean', ({ costs }) => amount(costs))] : []),
  ]);
}

function windowTable(windows: readonly BacktestWindow[], amount: Amount): string[] {
  if (windows.length > MOST_WINDOWS) return [`--csv and --json list all ${count(windows.length, 'window')}.`];
  const rows = windows.map(({ start, end, strategies, reachable }) => [
    `${start} to ${end}`,
    ...STRATEGIES.map(([key]) => amount(strategies[key].realised)),
    reachable ? '' : `unreachable: at most ${amount(strategies.plan.promised)}`,
  ]);
  return ['Realised wealth in each window', ...table([['', ...NAMES, ''], ...rows])];
}

function calibrationLines({ windows, below, farBelow }: Backtest['calibration']): string[] {
  const far = below ? `, and in ${farBelow} by over 1% of the target` : '';
  return windows
    ? [`The plan ended below its promised 5% quantile in ${below} of ${count(windows, 'window')}${far}.`]
    : [];
}

export function backtestSummary(result: Backtest): string[] {
  const { settings, windows, summary, summaryWhereReachable, unreachableWindows, independentWindows } = result;
  const { wealth, target, years, window, step, rebalance, tradingCost } = settings;
  const amount: Amount = (figure) => money(figure, Math.max(wealth, target));
  const reached = `The ${count(windows.length - unreachableWindows, 'window')} with the target within the plan's reach`;
  const overlap = independentWindows < windows.length ? `, or ${independentWindows} without overlap` : '';
  const assumptions = [
    ...termRows(settings),
    [`estimates from the last ${inYears(window)}`, `--window ${short(window, 4)}`],
    [`${inYears(step)} between starts`, `--step ${short(step, 4)}`],
    [`${count(rebalance, 'trading date')} in each horizon`, `--rebalance ${rebalance}`],
    [`a trading cost of ${exactPercent(tradingCost)}`, `--trading-cost ${exactPercent(tradingCost)}`],
  ];
  return [
    `From ${amount(wealth)} towards ${amount(target)} in ${inYears(years)}, ` +
      `on real prices from ${windows[0].start} to ${windows.at(-1)?.end}.`,
    ...['', 'Assumptions', ...table(assumptions, 2)],
    ...['', count(windows.length, 'window') + overlap],
    ...summaryTable(summary, amount, tradingCost),
    ...calibrationLines(result.calibration),
    ...(summaryWhereReachable ? ['', reached, ...summaryTable(summaryWhereReachable, amount, tradingCost)] : []),
    ...['', ...windowTable(windows, amount)],
  ];
}

/** A row for each window and strategy. */
export function backtestRows({ windows }: Backtest): Cell[][] {
  const dates = ['estimatedFrom', 'start', 'end'] as const;
  const figures = [
    'reachable',
    'promised',
    'realised',
    'maxDrawdown',
    'turnover',
    'peakLeverage',
    'costs',
    'ruined',
  ] as const;
  const rows = windows.flatMap((window) =>
    STRATEGIES.map(([name]) => [
      ...dates.map((key) => window[key]),
      name,
      ...figures.map((key) => window.strategies[name][key]),
    ]),
  );
  return [[...dates, 'strategy', ...figures], ...rows];
}
