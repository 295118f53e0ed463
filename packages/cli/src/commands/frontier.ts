import { ConelqError, frontier, type FrontierOptions } from '@conelq/api';
import { Command, InvalidArgumentError, Option } from 'commander';
import { basename } from 'node:path';
import { readProblem } from '../files/documents.ts';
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
  if (problem.kind !== 'portfolio') {
    const message = `${file}: a frontier needs a problem of kind portfolio, but this one is of kind lq. Use conelq solve.`;
    throw new ConelqError('UNSUPPORTED', message, { field: 'kind' });
  }
  const { points, from, to, targets, std, benchmarks, outlook } = flags;
  const result = await withProgress('Solving', (onProgress) =>
    frontier(problem, { points, from, to, targets, std, benchmarks, outlook, onProgress }),
  );
  if (result.riskNote) warn(result.riskNote);
  await deliver(flags, result, { title: basename(file), notes, timeUnit });
}

export function frontierCommand(): Command {
  const targets = new Option('--targets <amounts>', 'list these targets or goals, such as 150_000,200_000');
  const std = new Option('--std <amounts>', 'find the target whose plan has this standard deviation; one or several');
  const command = new Command('frontier')
    .description('list the least variance for each target, or the chance of each goal, beside simpler strategies')
    .argument('<file>', 'a portfolio problem or a saved plan; its target or goal only sets the default range')
    .option('--points <count>', 'how many evenly spaced targets or goals to list (default: 11)', integerOption(2))
    .option('--from <amount>', 'the first target (default: what cash alone gives)', moneyOption)
    .option('--to <amount>', "the last target (default: twice as far above the first as the file's)", moneyOption)
    .addOption(targets.argParser(amountsOption).conflicts(RANGE))
    .addOption(std.argParser(amountsOption).conflicts([...RANGE, 'targets']))
    .option('--no-benchmarks', 'leave out the simpler strategies')
    .option('--no-outlook', 'leave out the figures that allow for error in the estimates');
  return withAction(addOutputOptions(command, { csv: 'the points', report: true }), run, [
    'frontier examples/example2.yaml',
    'frontier examples/example2.yaml --std 10',
    'frontier examples/example2.yaml --to 200 --points 100 --csv frontier.csv --report frontier.html',
  ]);
}
