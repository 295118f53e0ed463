import { CHOICES } from '@conelq/api';
import type { EstimateOptions } from '@conelq/api/market';
import type { Command } from 'commander';
import { byAssetOption, choiceOption, givenFlags, numberOption } from './options.ts';

type Estimators = Pick<EstimateOptions, 'covariance' | 'drift' | 'expect' | 'prior'>;

/** The flags that `addEstimatorOptions` adds. */
export interface EstimatorFlags extends Omit<Estimators, 'prior'> {
  readonly priorSharpe?: number;
  readonly priorSharpeDoubt?: number;
  readonly priorOwnDoubt?: number;
}

export function addEstimatorOptions(command: Command): Command {
  const how = (usual: string, forGoal: string): string =>
    `how to estimate it; ${usual} by default, or ${forGoal} for a goal`;
  return command
    .optionsGroup('The estimates:')
    .addOption(choiceOption('--covariance <estimator>', how('ledoit-wolf', 'correlation'), CHOICES.covariance))
    .addOption(choiceOption('--drift <estimator>', how('sample', 'prior'), CHOICES.drift))
    .option(
      '--expect <asset=drift>',
      "your own view of an asset's yearly drift, such as SPY=7%; may be repeated",
      byAssetOption('SPY=7%'),
    )
    .option(
      '--prior-sharpe <ratio>',
      "the prior's Sharpe ratio for a broad mix of the assets (default: 0.35)",
      numberOption,
    )
    .option('--prior-sharpe-doubt <ratio>', 'its standard deviation (default: 0.15)', numberOption)
    .option(
      '--prior-own-doubt <ratio>',
      'the same for each bet apart from that mix (default: 0.1, or less past 50 assets)',
      numberOption,
    );
}

/** The options of `estimate` among a command's flags. */
export function estimatorsOf(flags: EstimatorFlags): Estimators {
  const {
    priorSharpe: sharpe,
    priorSharpeDoubt: sharpeDoubt,
    priorOwnDoubt: ownDoubt,
    ...rest
  } = givenFlags(addEstimatorOptions, flags);
  return (sharpe ?? sharpeDoubt ?? ownDoubt) === undefined
    ? rest
    : { ...rest, prior: { sharpe, sharpeDoubt, ownDoubt } };
}
