import { advise, type SimulationOptions } from '@conelq/api';
import { Command } from 'commander';
import { estimatorsOf } from '../estimator-options.ts';
import { solutionFile } from '../files/documents.ts';
import { problemText } from '../files/problem-text.ts';
import { addHistoryOptions, readHistoryFiles, type HistoryFlags } from '../history-options.ts';
import { seedOption } from '../options.ts';
import { addOutputOptions, deliver, fileNames, type OutputFlags } from '../output.ts';
import { warn } from '../terminal/print.ts';
import { withProgress } from '../terminal/progress.ts';
import { addFindOptions, addTermOptions, termsOf, type TermFlags } from '../term-options.ts';
import { addRebalanceOption } from '../trading-options.ts';
import { withAction } from './action.ts';

interface PlanFlags extends TermFlags, Pick<SimulationOptions, 'rebalance' | 'seed'>, HistoryFlags, OutputFlags {
  readonly saveProblem?: string;
}

async function run(paths: string[], flags: PlanFlags): Promise<void> {
  const { rate, rebalance, seed } = flags;
  const terms = { ...termsOf(flags), ...(rebalance !== undefined && { rebalance }) };
  const { estimate, estimatorsFor } = await import('@conelq/api/market');
  const { history, notes } = await readHistoryFiles(paths, flags);
  const market = await withProgress('Estimating', () =>
    estimate(history, { ...estimatorsFor(terms), ...estimatorsOf(flags), rate }),
  );
  const advice = await withProgress(flags.find ? 'Searching' : 'Planning', (onProgress) =>
    advise(market, terms, {
      ...(seed !== undefined && { seed }),
      warnings: history.warnings,
      onWarning: warn,
      onProgress,
    }),
  );
  advice.problem.warnings.forEach(warn);
  const source = fileNames(paths);
  const files = solutionFile(flags.out, advice.plan);
  if (flags.saveProblem !== undefined) {
    const origin = `From conelq plan, with estimates from ${source}, ${market.from} to ${market.to}.`;
    const comments = [`${origin} The time unit is the year.`, ...market.warnings];
    files.unshift([flags.saveProblem, await problemText(flags.saveProblem, advice.problem.toJSON(), comments)]);
  }
  await deliver(flags, advice, { title: `Plan from ${source}`, notes, timeUnit: 'years', files });
}

export function planCommand(): Command {
  const command = new Command('plan').description('go from price files to what to hold today, in one step');
  addRebalanceOption(addFindOptions(addTermOptions(command)), 'monthly')
    .optionsGroup('The output:')
    .addOption(seedOption('outlook'))
    .option('--out <file>', 'save the plan for `conelq policy` and `conelq simulate`')
    .option('--save-problem <file>', 'write the equivalent problem file: JSON if it ends in .json, or else YAML');
  addOutputOptions(command, { csv: "today's holdings", report: true });
  return withAction(addHistoryOptions(command), run, [
    'plan examples/prices.csv --wealth 30_000 --contribution 12_000 --goal 500_000 --years 25 --out plan.json',
    'plan examples/prices.csv --wealth 500_000 --goal 0 --years 30 --find contribution --chance 90%',
    'plan examples/prices.csv --wealth 100_000 --target 130_000 --years 5',
    'plan examples/prices.csv --wealth 20_000 --contribution 6_000 --target 110_000 --years 10 --rate 3%',
    'plan examples/prices.csv --wealth 100 --target 130 --years 5 --max-share 40% --out plan.json',
  ]);
}
