import { ConelqError } from '@conelq/api';
import type { Command } from 'commander';

/** The library's names for those options whose flag is not simply their name. */
const ALIASES: readonly (readonly [field: RegExp, option: string])[] = [
  [/^t$/, 'time'],
  [/^payments\b/, 'payment'],
  [/^expect\./, 'expect'],
  [/^constraints\.maxWeight\b/, 'maxWeight'],
  [/^constraints\.maxVolatility$/, 'maxVolatility'],
  [/^prior\.sharpe$/, 'priorSharpe'],
  [/^prior\.sharpeDoubt$/, 'priorSharpeDoubt'],
  [/^prior\.ownDoubt$/, 'priorOwnDoubt'],
];

/** The flag for a field of the library, with the part of its value that is meant, if the command has one. */
function flagFor(command: Command, field: string): string | undefined {
  const alias = ALIASES.find(([pattern]) => pattern.test(field))?.[1];
  const name = alias ?? field.replace(/\[\d+\]$/, '');
  const flag = command.options.find((option) => option.attributeName() === name)?.long;
  const part = /^payments\[\d+\]\.(\w+)$/.exec(field)?.[1];
  const asset = /^(?:expect|constraints\.maxWeight)\.(.+)$/s.exec(field)?.[1];
  if (flag && part) return `The ${part} of a ${flag}`;
  return flag && asset ? `${flag} for ${asset}` : flag;
}

/** Runs `work`. An error that opens with the library's name for one of the command's options gets the flag instead. */
export async function namingFlags<Result>(command: Command, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof ConelqError)) throw error;
    const { field = '' } = error.details;
    const flag = error.message.startsWith(`${field} `) && flagFor(command, field);
    if (!flag) throw error;
    throw new ConelqError(error.code, flag + error.message.slice(field.length), error.details);
  }
}
