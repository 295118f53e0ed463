import { frontier, type Frontier, type FrontierOptions } from '@conelq/api';
import { ConelqError } from '@conelq/model';
import { Command, Option } from 'commander';
import { basename } from 'node:path';
import { readProblem } from '../files/documents.ts';
import { examples, integerOption, numberOption, numbersOption } from '../options.ts';
import { addOutputOptions, deliver, type OutputFlags } from '../output.ts';
import { frontierRows, frontierSummary } from '../summary/frontier.ts';

const RANGE = ['points', 'from', 'to'];

async function run(file: string, flags: FrontierOptions & OutputFlags): Promise<void> {
  const { problem, notes, timeUnit } = await readProblem(file);
  if (problem.kind !== 'portfolio') {
    const message = `${file}: a frontier needs a problem of kind portfolio, but this one is of kind lq. Use conelq solve.`;
    throw new ConelqError('UNSUPPORTED', message, { field: 'kind' });
  }
  const { points, from, to, targets, std, benchmarks } = flags;
  const result: Frontier = frontier(problem, { points, from, to, targets, std, benchmarks });
  await deliver(flags, {
    result,
    summary: () => frontierSummary(result, problem),
    rows: () => frontierRows(result),
    page: { title: basename(file), notes, timeUnit },
  });
}

export function frontierCommand(): Command {
  const targets = new Option('--targets <amounts>', 'list these targets, such as 150_000,200_000');
  const std = new Option('--std <amounts>', 'find the target whose plan has this standard deviation; one or several');
  const command = new Command('frontier')
    .description('list the least risk for each target, beside buy and hold and constant mix')
    .argument('<file>', 'a portfolio problem, in YAML or JSON; its target only sets the default range')
    .option('--points <count>', 'how many evenly spaced targets to list (default: 11)', integerOption(2))
    .option('--from <amount>', 'the first target (default: what cash alone gives)', numberOption)
    .option('--to <amount>', "the last target (default: twice as far above the first as the file's)", numberOption)
    .addOption(targets.argParser(numbersOption).conflicts(RANGE))
    .addOption(std.argParser(numbersOption).conflicts([...RANGE, 'targets']))
    .option('--no-benchmarks', 'leave out buy and hold and constant mix');
  return addOutputOptions(command, { csv: 'the points', report: true })
    .addHelpText(
      'after',
      examples(
        'frontier examples/example2.yaml',
        'frontier examples/example2.yaml --std 10',
        'frontier examples/example2.yaml --to 200 --points 100 --csv frontier.csv --report frontier.html',
      ),
    )
    .action(run);
}
