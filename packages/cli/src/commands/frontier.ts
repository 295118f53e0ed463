import { frontier, type FrontierOptions, type PortfolioProblem } from '@conelq/api';
import { Command, InvalidArgumentError, Option } from 'commander';
import { basename } from 'node:path';
import { namingFile, readProblem } from '../files/documents.ts';
import { integerOption, moneyOption } from '../options.ts';
import { addOutputOptions, deliver, type OutputFlags } from '../output.ts';
import { warn } from '../terminal/print.ts';
import { withProgress } from '../terminal/progress.ts';
import { withAction } from './action.ts';

const RANGE = ['points', 'from', 'to'];

/** A list of amounts, in which 150,000 would otherwise be 150 and 0. */
function amountsOption(text: string, earlier: readonly number[] = []): number[] {
  if (!/\d,0\d/.test(text)) return [...earlier, ...text.split(',').map(moneyOption)];
  throw new InvalidArgumentError('A comma stands between two amounts. Write thousands as 150_000.');
}

async function run(file: string, flags: FrontierOptions & OutputFlags): Promise<void> {
  const { problem, notes, timeUnit } = await readProblem(file);
  const { points, from, to, targets, std, benchmarks } = flags;
  const result = await withProgress('Solving', (onProgress) =>
    namingFile(file, () =>
      frontier(problem as PortfolioProblem, { points, from, to, targets, std, benchmarks, onProgress }),
    ),
  );
  if (result.riskNote) warn(result.riskNote);
  await deliver(flags, result, { title: basename(file), notes, timeUnit });
}

export function frontierCommand(): Command {
  const targets = new Option('--targets <amounts>', 'list these targets, such as 150_000,200_000');
  const std = new Option('--std <amounts>', 'find the target whose plan has this standard deviation; one or several');
  const command = new Command('frontier')
    .description('list the least variance for each target, beside buy and hold and constant mix')
    .argument('<file>', 'a portfolio problem or a saved plan; its target only sets the default range')
    .option('--points <count>', 'how many evenly spaced targets to list (default: 11)', integerOption(2))
    .option('--from <amount>', 'the first target (default: what cash alone gives)', moneyOption)
    .option('--to <amount>', "the last target (default: twice as far above the first as the file's)", moneyOption)
    .addOption(targets.argParser(amountsOption).conflicts(RANGE))
    .addOption(std.argParser(amountsOption).conflicts([...RANGE, 'targets']))
    .option('--no-benchmarks', 'leave out buy and hold and constant mix');
  return withAction(addOutputOptions(command, { csv: 'the points', report: true }), run, [
    'frontier examples/example2.yaml',
    'frontier examples/example2.yaml --std 10',
    'frontier examples/example2.yaml --to 200 --points 100 --csv frontier.csv --report frontier.html',
  ]);
}
