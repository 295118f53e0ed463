import type { BacktestOptions } from '@conelq/api';
import { Command } from 'commander';
import { estimatorsOf } from '../estimator-options.ts';
import { addHistoryOptions, readHistoryFiles, type HistoryFlags } from '../history-options.ts';
import { seedOption, workersOption, yearsOption } from '../options.ts';
import { addOutputOptions, deliver, fileNames, type OutputFlags } from '../output.ts';
import { withProgress } from '../terminal/progress.ts';
import { addTermOptions, termsOf, type TermFlags } from '../term-options.ts';
import { backtestOnThreads } from '../threads/backtest.ts';
import { addTradingOptions } from '../trading-options.ts';
import { withAction } from './action.ts';

type BacktestFlags = Pick<BacktestOptions, 'window' | 'step' | 'rebalance' | 'tradingCost' | 'seed'> &
  TermFlags &
  HistoryFlags &
  OutputFlags & { readonly workers?: number };

async function run(files: string[], flags: BacktestFlags): Promise<void> {
  const terms = termsOf(flags);
  const { history, notes } = await readHistoryFiles(files, flags);
  const { window, step, rebalance, tradingCost, seed, workers } = flags;
  const options = { ...terms, ...estimatorsOf(flags), window, step, rebalance, tradingCost, seed };
  const result = await withProgress('Backtesting', (onProgress) =>
    backtestOnThreads(history, { ...options, onProgress }, workers),
  );
  await deliver(flags, result, { title: `Backtest on ${fileNames(files)}`, notes, timeUnit: 'years' });
}

export function backtestCommand(): Command {
  const command = new Command('backtest').description('replay plans on real prices, each from what was known then');
  addTermOptions(command)
    .optionsGroup('The walk through history:')
    .option(
      '--window <years>',
      'the history behind each estimate (default: 10, or less when the history is short)',
      yearsOption,
    )
    .option('--step <years>', 'the time between two starts (default: 1, or the horizon if shorter)', yearsOption);
  addTradingOptions(command, 'monthly')
    .addOption(seedOption('outlooks'))
    .addOption(workersOption())
    .optionsGroup('The output:');
  addOutputOptions(command, { csv: 'each window and strategy', report: true });
  return withAction(addHistoryOptions(command), run, [
    'backtest examples/prices.csv --wealth 100_000 --target 115_000 --years 3',
    'backtest examples/prices.csv --wealth 20_000 --contribution 6_000 --goal 60_000 --years 5',
    'backtest examples/prices.csv --wealth 100 --target 110 --years 2 --window 5 --trading-cost 0.1%',
  ]);
}
