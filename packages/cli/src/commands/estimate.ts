import { Command } from 'commander';
import { estimatorsOf } from '../estimator-options.ts';
import { addHistoryOptions, readHistoryFiles, type HistoryFlags } from '../history-options.ts';
import { numberOption } from '../options.ts';
import { addOutputOptions, deliver, type OutputFlags } from '../output.ts';
import { withProgress } from '../terminal/progress.ts';
import { withAction } from './action.ts';

interface EstimateFlags extends HistoryFlags, OutputFlags {
  readonly rate?: number;
  readonly inflation?: number;
}

async function run(files: string[], flags: EstimateFlags): Promise<void> {
  const { estimate } = await import('@conelq/api/market');
  const { history } = await readHistoryFiles(files, flags);
  const { rate, inflation } = flags;
  const market = await withProgress('Estimating', () => estimate(history, { ...estimatorsOf(flags), rate, inflation }));
  const keys = { summary: history.summary, warnings: [...history.warnings, ...market.warnings] };
  await deliver(flags, market, { keys });
}

export function estimateCommand(): Command {
  const command = new Command('estimate')
    .description('estimate yearly drift and covariance from price files, as they were downloaded')
    .option(
      '--rate <rate>',
      'the risk-free rate, such as 3%, for the prior and for judging the Sharpe ratio (default: 0)',
      numberOption,
    )
    .option('--inflation <rate>', 'inflation a year, such as 2.5%, to take off every drift', numberOption);
  addOutputOptions(command, { csv: "each asset's drift, standard error, volatility and covariances" });
  return withAction(addHistoryOptions(command), run, [
    'estimate examples/prices.csv',
    'estimate examples/prices.csv --assets Stocks,Bonds --from 2010 --covariance sample --json',
    'estimate examples/prices.csv --drift prior --covariance correlation --expect Stocks=7% --csv market.csv',
  ]);
}
