import { LIMITS, solve, type SimulationOptions } from '@conelq/api';
import { Command } from 'commander';
import { basename } from 'node:path';
import { readProblem } from '../files/documents.ts';
import { integerOption, numberOption, positiveOption, seedOption, workersOption } from '../options.ts';
import { addOutputOptions, deliver, type OutputFlags } from '../output.ts';
import { withProgress } from '../terminal/progress.ts';
import { simulateOnThreads } from '../threads/simulation.ts';
import { addTradingOptions } from '../trading-options.ts';
import { withAction } from './action.ts';

interface SimulateFlags extends Omit<OutputFlags, 'out'>, SimulationOptions {
  readonly workers?: number;
}

async function run(file: string, { json, csv, report, workers, ...options }: SimulateFlags): Promise<void> {
  const { problem, notes, timeUnit, solution: saved } = await readProblem(file);
  const solution = saved ?? (await withProgress('Solving', () => solve(problem)));
  const result = await withProgress('Simulating', (onProgress) =>
    simulateOnThreads(solution, { ...options, onProgress }, workers),
  );
  await deliver({ json, csv, report }, result, { title: `Simulation of ${basename(file)}`, notes, timeUnit });
}

export function simulateCommand(): Command {
  const command = new Command('simulate')
    .description('follow the optimal policy on random paths, and compare with the theory')
    .argument('<file>', 'the problem, in YAML or JSON, or a saved solution')
    .option(
      '--paths <number>',
      `how many paths, up to ${LIMITS.paths / 1e6} million (default: 10,000)`,
      integerOption(2),
    )
    .addOption(seedOption('result'))
    .option('--sample-paths <number>', 'how many paths to list whole (default: 5)', integerOption(0))
    .addOption(workersOption());
  addOutputOptions(command, { csv: 'the sample paths', report: true });
  addTradingOptions(command.optionsGroup('For a portfolio:'), '12 for each unit of time')
    .option(
      '--premium-scale <share>',
      'let assets earn only this share of their assumed return over cash, such as 50% (default: 100%)',
      numberOption,
    )
    .optionsGroup('For a linear-quadratic problem:')
    .option('--x0 <state>', "the initial state (default: the problem's, or else 1)", numberOption)
    .option('--steps <number>', 'steps in a path (default: 200, or more if the state moves fast)', integerOption(1))
    .option('--time <time>', 'how long to run on an infinite horizon (default: for 99.9% of the cost)', positiveOption);
  return withAction(command, run, [
    'simulate examples/three-assets.yaml --rebalance monthly --trading-cost 0.1%',
    'simulate examples/example1.yaml --paths 100_000 --seed 7 --json',
  ]);
}
