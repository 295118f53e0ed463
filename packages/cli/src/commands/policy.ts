import { CHOICES, LIMITS, policyAt } from '@conelq/api';
import type { Account, ReadOptions } from '@conelq/api/market';
import { Command, Option } from 'commander';
import { readBytes } from '../files/access.ts';
import { namingFile, readSolution } from '../files/documents.ts';
import { moneyOption, numberOption } from '../options.ts';
import { addOutputOptions, deliver, type OutputFlags } from '../output.ts';
import { note, warn } from '../terminal/print.ts';
import { withAction } from './action.ts';

type Reading = Pick<ReadOptions, 'decimal' | 'encoding'>;

interface PolicyFlags extends OutputFlags, Reading, Omit<Parameters<typeof policyAt>[1], 'holdings'> {
  readonly holdings?: string;
}

async function readAccount(name: string, { decimal, encoding }: Reading): Promise<Account> {
  const { readHoldings } = await import('@conelq/api/market');
  const account = await readHoldings({ name, bytes: readBytes(name, LIMITS.fileBytes) }, { decimal, encoding });
  note(account.summary);
  account.warnings.forEach(warn);
  return account;
}

async function run(file: string, flags: PolicyFlags): Promise<void> {
  const { time, state, wealth, priceLevel, regime } = flags;
  const account = flags.holdings === undefined ? undefined : await readAccount(flags.holdings, flags);
  const solution = await readSolution(file);
  const point = { time, state, wealth, priceLevel, regime, holdings: account?.holdings };
  await deliver(flags, await namingFile(file, () => policyAt(solution, point)), { notes: account?.warnings });
}

export function policyCommand(): Command {
  const holdings = new Option(
    '--holdings <file>',
    'list the trades from what you hold: a CSV with the columns asset,value or asset,shares,price, and a row for cash',
  );
  const command = new Command('policy')
    .description('give the control of a saved solution at a time and state, or the trades to make')
    .argument('<solution>', 'a file saved by --out')
    .option('--time <t>', 'the time, from 0 to the horizon; not needed on an infinite one', numberOption)
    .option('--state <x>', 'the state, for a linear-quadratic problem', numberOption)
    .option(
      '--wealth <x>',
      'for a portfolio, the money in the account, after what was paid in or out so far',
      moneyOption,
    )
    .addOption(holdings.conflicts(['wealth', 'state']))
    .option(
      '--price-level <times>',
      'for a plan with inflation, consumer prices now over those at its start, such as 1.2',
      numberOption,
    )
    .option('--regime <name>', 'the regime at that time (default: the starting one)');
  addOutputOptions(command, { csv: 'the control, holdings or trades', report: true })
    .optionsGroup('When the holdings are not read as you meant:')
    .addOption(new Option('--decimal <mark>', 'the decimal mark').choices(CHOICES.decimal))
    .option('--encoding <name>', 'the text encoding, such as windows-1251 or shift_jis');
  return withAction(command, run, [
    'policy solution.json --time 0.05 --state -2',
    'policy plan.json --time 2.5 --wealth 120_000',
    'policy plan.json --time 2.5 --holdings holdings.csv',
  ]);
}
