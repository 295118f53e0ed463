import { CHOICES, ConelqError, type FindTerms, type GoalTerms, type PlanTerms } from '@conelq/api';
import { InvalidArgumentError, Option, type Command } from 'commander';
import {
  byAssetOption,
  choiceOption,
  givenFlags,
  moneyOption,
  numberOption,
  pairOf,
  positiveOption,
  yearsOption,
} from './options.ts';
import { wordOr } from './trading-options.ts';

type Payments = NonNullable<GoalTerms['payments']>;
type Weights = NonNullable<GoalTerms['maxWeight']>;

/** The flags that `addTermOptions` adds. */
export type TermFlags = Partial<PlanTerms & FindTerms & Omit<GoalTerms, 'payments'>> & { readonly payment?: Payments };

function paymentOption(text: string, earlier: Payments = []): Payments {
  const [time, amount] = pairOf(text, 'YEARS=AMOUNT, such as 8=-40_000');
  return [...earlier, { time: yearsOption(time), amount: moneyOption(amount) }];
}

function weightOption(text: string, earlier?: Weights): Weights {
  const named = text.includes('=');
  if (earlier === undefined && !named) return numberOption(text);
  if (named && typeof earlier !== 'number') return byAssetOption('Stocks=60%')(text, earlier);
  throw new InvalidArgumentError('Give one share for all the assets, or else name an asset each time.');
}

/** Adds `--find` and `--chance`. */
export function addFindOptions(command: Command): Command {
  return command
    .addOption(
      choiceOption('--find <term>', 'solve for this term, which need not be given, to get --chance', CHOICES.find),
    )
    .option('--chance <share>', 'the chance of reaching the goal that --find looks for (default: 90%)', numberOption);
}

/** Adds the flags of an investor's terms. Those for a goal come last. */
export function addTermOptions(command: Command): Command {
  const leverage = wordOr(['none'], positiveOption, 'a number above zero');
  const goal = new Option('--goal <money>', 'what you want to have at least at the end; 0 means "do not run out"');
  return command
    .optionsGroup('The plan:')
    .option('--wealth <money>', 'what you have today, such as 100_000', moneyOption)
    .addOption(goal.argParser(moneyOption).conflicts('target'))
    .option('--target <money>', 'in place of a goal, what you want to have on average at the end', moneyOption)
    .option('--years <years>', 'the horizon', yearsOption)
    .option(
      '--rate <rate>',
      'interest a year on cash and on debt, compounded continuously, such as 3% (default: 0)',
      numberOption,
    )
    .option('--inflation <rate>', "inflation a year, such as 2.5%; every amount is then in today's money", numberOption)
    .option('--contribution <money>', 'what you pay in each year, or take out if negative (default: 0)', moneyOption)
    .option(
      '--max-leverage <times>',
      'hold at most this times your wealth, or none (default: 1, no borrowing)',
      leverage,
    )
    .option('--allow-short', 'allow short sales; with --target this lifts the cap on leverage (default: long-only)')
    .option('--max-share <share>', 'the most of the risky holdings in one asset, such as 25%', numberOption)
    .optionsGroup('With --goal:')
    .addOption(
      choiceOption(
        '--measure <measure>',
        'what the plan optimises; shortfall by default, where a problem file has squared-shortfall',
        CHOICES.measure,
      ),
    )
    .option(
      '--payment <years=money>',
      'money paid in once, or taken out, such as 8=-40_000; may be repeated',
      paymentOption,
    )
    .option('--floor <money>', 'take less risk when there is a danger of ending below this', moneyOption)
    .option(
      '--max-weight <share>',
      'the most of your wealth in any asset, or as Stocks=60% in one; may be repeated',
      weightOption,
    )
    .option('--max-volatility <share>', 'the most yearly volatility of your wealth, such as 12%', numberOption);
}

/** Refuses a command line that lacks a term which is not being solved for. */
function requireTerms(flags: TermFlags): void {
  const needs = { wealth: flags.wealth, goal: flags.goal ?? flags.target, years: flags.years };
  const names = {
    wealth: "'--wealth <money>'",
    goal: "'--goal <money>' or '--target <money>'",
    years: "'--years <years>'",
  };
  const lacking = (['wealth', 'goal', 'years'] as const).find(
    (term) => needs[term] === undefined && flags.find !== term,
  );
  if (lacking) throw new ConelqError('USAGE', `required option ${names[lacking]} not specified. See --help.`);
}

/** The terms among a command's flags. */
export function termsOf(flags: TermFlags): PlanTerms & GoalTerms & FindTerms {
  requireTerms(flags);
  const { payment, ...terms } = givenFlags((command) => addFindOptions(addTermOptions(command)), flags);
  return { ...terms, ...(payment && { payments: payment }) } as PlanTerms;
}
