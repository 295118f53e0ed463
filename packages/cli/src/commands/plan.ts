import type { PlanTerms } from '@conelq/portfolio';
import { Command } from 'commander';
import { namingFlags } from '../flag-names.ts';
import { addHistoryOptions, type HistoryFlags } from '../history-options.ts';
import { examples } from '../options.ts';
import { addOutputOptions, type OutputFlags } from '../output.ts';
import { addTermOptions } from '../trading-options.ts';

export interface PlanFlags extends PlanTerms, HistoryFlags, OutputFlags {
  readonly saveProblem?: string;
  readonly out?: string;
}

export function planCommand(): Command {
  const command = new Command('plan').description('go from price files to what to hold today, in one step');
  addTermOptions(command)
    .optionsGroup('The output:')
    .option('--out <file>', 'save the plan for `conelq policy` and `conelq simulate`')
    .option('--save-problem <file>', 'write the equivalent problem file: JSON if it ends in .json, or else YAML');
  addOutputOptions(command, { csv: "today's holdings", report: true });
  return addHistoryOptions(command)
    .addHelpText(
      'after',
      examples(
        'plan examples/prices.csv --wealth 100_000 --target 130_000 --years 5',
        'plan examples/prices.csv --wealth 20_000 --contribution 6_000 --target 110_000 --years 10 --rate 3%',
        'plan examples/prices.csv --wealth 100 --target 130 --years 5 --max-share 40% --out plan.json',
      ),
    )
    .action((files: string[], flags: PlanFlags) =>
      namingFlags(command, async () => (await import('../investing/plan.ts')).runPlan(files, flags)),
    );
}
