import { CHOICES, type PlanTerms } from '@conelq/api';
import { InvalidArgumentError, type Command } from 'commander';
import { integerOption, moneyOption, numberOption, positiveOption, yearsOption } from './options.ts';

/** The parser of an option that takes one of some words, or else what `parse` takes, which `otherwise` describes. */
function wordOr<Word extends string>(words: readonly Word[], parse: (text: string) => number, otherwise: string) {
  return (text: string): Word | number => {
    try {
      return words.find((word) => word === text.toLowerCase()) ?? parse(text);
    } catch {
      throw new InvalidArgumentError(`Expected ${otherwise}, or ${words.join(', ')}.`);
    }
  };
}

/** Adds the flags of `PlanTerms`. */
export function addTermOptions(command: Command): Command {
  const leverage = wordOr(['none'], positiveOption, 'a number above zero');
  return command
    .optionsGroup('The plan:')
    .requiredOption('--wealth <money>', 'what you have today, such as 100_000', moneyOption)
    .requiredOption('--target <money>', 'what you want to have on average at the end', moneyOption)
    .requiredOption('--years <years>', 'the horizon', yearsOption)
    .option(
      '--rate <rate>',
      'interest a year on cash and on debt, compounded continuously, such as 3% (default: 0)',
      numberOption,
    )
    .option('--contribution <money>', 'what you pay in each year, as a steady flow (default: 0)', moneyOption)
    .option(
      '--max-leverage <times>',
      'hold at most this times your wealth, or none (default: 1, no borrowing)',
      leverage,
    )
    .option('--allow-short', 'allow short sales; this lifts the cap on leverage (default: long-only)')
    .option('--max-share <share>', 'the most of the risky holdings in one asset, such as 25%', numberOption);
}

/** The terms among a command's flags. */
export function termsOf(flags: PlanTerms): PlanTerms {
  const { wealth, target, years, rate, contribution, maxLeverage, allowShort, maxShare } = flags;
  return { wealth, target, years, rate, contribution, maxLeverage, allowShort, maxShare };
}

/** Adds `--rebalance` and `--trading-cost`. */
export function addTradingOptions(command: Command, defaultDates: string): Command {
  const words = CHOICES.rebalance;
  const dates = wordOr(words, integerOption(1), 'a number of trading dates');
  return command
    .option(
      '--rebalance <dates>',
      `the number of trading dates in the horizon, or ${words.join(', ')} (default: ${defaultDates})`,
      dates,
    )
    .option(
      '--trading-cost <share>',
      'the share of each purchase and sale that is lost, such as 0.1% (default: 0)',
      numberOption,
    );
}
