import { policyAt } from '@conelq/api';
import { Command } from 'commander';
import { namingFile, readSolution } from '../files/documents.ts';
import { moneyOption, numberOption } from '../options.ts';
import { addOutputOptions, deliver, type OutputFlags } from '../output.ts';
import { withAction } from './action.ts';

async function run(file: string, flags: OutputFlags & Parameters<typeof policyAt>[1]): Promise<void> {
  const { time, state, wealth } = flags;
  const solution = await readSolution(file);
  await deliver(flags, await namingFile(file, () => policyAt(solution, { time, state, wealth })));
}

export function policyCommand(): Command {
  const command = new Command('policy')
    .description('give the control of a saved solution at a time and state')
    .argument('<solution>', 'a file saved by --out')
    .option('--time <t>', 'the time, from 0 to the horizon; not needed on an infinite one', numberOption)
    .option('--state <x>', 'the state, for a linear-quadratic problem', numberOption)
    .option('--wealth <x>', 'the wealth, for a portfolio', moneyOption);
  return withAction(addOutputOptions(command), run, [
    'policy solution.json --time 0.05 --state -2',
    'policy plan.json --time 2.5 --wealth 120_000',
  ]);
}
