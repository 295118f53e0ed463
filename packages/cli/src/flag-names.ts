import { ConelqError } from '@conelq/api';
import type { Command } from 'commander';

/**
 * Runs `work`. An error that opens with the library's name for one of the command's options, or for an entry
 * of one, gets the flag instead.
 */
export async function namingFlags<Result>(command: Command, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof ConelqError)) throw error;
    const { field } = error.details;
    const name = String(field).replace(/\[\d+\]$/, '');
    const flag = command.options.find((option) => option.attributeName() === name)?.long;
    if (!flag || !error.message.startsWith(`${field} `)) throw error;
    throw new ConelqError(error.code, error.message.replace(/^\S+/, flag), error.details);
  }
}
