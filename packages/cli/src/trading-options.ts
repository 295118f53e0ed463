import { CHOICES } from '@conelq/api';
import { InvalidArgumentError, type Command } from 'commander';
import { integerOption, numberOption } from './options.ts';

/** The parser of an option that takes one of some words, or else what `parse` takes, which `otherwise` describes. */
export function wordOr<Word extends string>(
  words: readonly Word[],
  parse: (text: string) => number,
  otherwise: string,
) {
  return (text: string): Word | number => {
    try {
      return words.find((word) => word === text.toLowerCase()) ?? parse(text);
    } catch {
      throw new InvalidArgumentError(`Expected ${otherwise}, or ${words.join(', ')}.`);
    }
  };
}

export function addRebalanceOption(command: Command, defaultDates: string): Command {
  const words = CHOICES.rebalance;
  const description = `the number of trading dates in the horizon, or ${words.join(', ')} (default: ${defaultDates})`;
  return command.option(
    '--rebalance <dates>',
    description,
    wordOr(words, integerOption(1), 'a number of trading dates'),
  );
}

/** Adds `--rebalance` and `--trading-cost`. */
export function addTradingOptions(command: Command, defaultDates: string): Command {
  return addRebalanceOption(command, defaultDates).option(
    '--trading-cost <share>',
    'the share of each purchase and sale that is lost, such as 0.1% (default: 0)',
    numberOption,
  );
}
