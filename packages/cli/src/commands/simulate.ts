import { solve, type SimulationOptions } from '@conelq/api';
import { experimentOf } from '@conelq/api/simulate';
import { grouped, LIMITS } from '@conelq/model';
import { requireCount } from '@conelq/solver';
import { Command } from 'commander';
import { basename } from 'node:path';
import { readProblem } from '../files/documents.ts';
import { namingFlags } from '../flag-names.ts';
import { percentSlip } from '../investing/terms.ts';
import { examples, integerOption, numberOption, positiveOption } from '../options.ts';
import { addOutputOptions, deliver, type OutputFlags } from '../output.ts';
import { warn } from '../terminal/print.ts';
import { withProgress } from '../terminal/progress.ts';
import { addTradingOptions } from '../trading-options.ts';

interface SimulateFlags extends OutputFlags, SimulationOptions {
  readonly workers?: number;
}

async function run(file: string, flags: SimulateFlags): Promise<void> {
  const { paths, seed, samplePaths, rebalance, tradingCost, premiumScale, x0, steps, time, workers } = flags;
  if (workers !== undefined) requireCount('workers', workers, 1, LIMITS.workers);
  const { runOnThreads } = await import('../threads.ts');
  const { simulationRows, simulationSummary } = await import('../summary/simulation.ts');
  const { problem, notes, timeUnit, solution = solve(problem) } = await readProblem(file);
  const experiment = experimentOf(solution, {
    paths,
    seed,
    samplePaths,
    rebalance,
    tradingCost,
    premiumScale,
    x0,
    steps,
    time,
  });
  const doubts = percentSlip('--trading-cost', tradingCost);
  if (solution.kind === 'portfolio' && solution.riskNote) doubts.push(solution.riskNote);
  doubts.forEach((doubt) => warn(doubt));
  const result = await withProgress('Simulating', (report) => runOnThreads(experiment, solution, workers, report));
  result.warnings.forEach((warning) => warn(warning));
  await deliver(flags, {
    result,
    summary: () => simulationSummary(result),
    rows: () => simulationRows(result),
    page: { title: `Simulation of ${basename(file)}`, notes: [...notes, ...doubts], timeUnit },
  });
}

export function simulateCommand(): Command {
  const command = new Command('simulate')
    .description('follow the optimal policy on random paths, and compare with the theory')
    .argument('<file>', 'the problem, in YAML or JSON, or a saved solution')
    .option('--paths <number>', `how many paths, up to ${grouped(LIMITS.paths)} (default: 10,000)`, integerOption(2))
    .option('--seed <number>', 'the same seed gives the same result (default: 1)', numberOption)
    .option('--sample-paths <number>', 'how many paths to list whole (default: 5)', integerOption(0))
    .option(
      '--workers <number>',
      'threads; the result is the same for any number (default: the cores, up to 8)',
      integerOption(1),
    );
  addOutputOptions(command, { csv: 'the sample paths', report: true });
  return addTradingOptions(command.optionsGroup('For a portfolio:'), '12 for each unit of time')
    .option(
      '--premium-scale <share>',
      'let assets earn only this share of their assumed return over cash, such as 50% (default: 100%)',
      numberOption,
    )
    .optionsGroup('For a linear-quadratic problem:')
    .option('--x0 <state>', "the initial state (default: the problem's, or else 1)", numberOption)
    .option('--steps <number>', 'steps in a path (default: 200, or more if the state moves fast)', integerOption(1))
    .option('--time <time>', 'how long to run on an infinite horizon (default: for 99.9% of the cost)', positiveOption)
    .addHelpText(
      'after',
      examples(
        'simulate examples/three-assets.yaml --rebalance monthly --trading-cost 0.1%',
        'simulate examples/example1.yaml --paths 100_000 --seed 7 --json',
      ),
    )
    .action((file: string, flags: SimulateFlags) => namingFlags(command, () => run(file, flags)));
}
