import { ConelqError } from '@conelq/api';
import { CommanderError } from 'commander';
import { plain } from './terminal/print.ts';

/** EX_SOFTWARE: a fault of conelq itself, which no input should cause. */
const INTERNAL_EXIT = 70;

function typed(error: unknown): ConelqError | undefined {
  if (error instanceof ConelqError) return error;
  if (!(error instanceof CommanderError)) return undefined;
  const cause = error.code === 'commander.help' ? 'No command was given' : error.message.replace(/^error: /, '');
  return new ConelqError('USAGE', `${cause.replaceAll('\n', ' ').replace(/\.$/, '')}. See --help.`);
}

/** Prints a failure, without a stack trace, and returns its exit code. */
export function reportFailure(error: unknown, json: boolean): number {
  const known = typed(error);
  const code = known?.code ?? 'INTERNAL';
  const message = known?.message ?? `conelq has a bug (${String(error)}). Please report it, with the input.`;
  if (json) process.stdout.write(`${JSON.stringify({ error: { code, message, ...known?.details } }, null, 2)}\n`);
  else process.stderr.write(`error: ${plain(message)} [${code}]\n`);
  return known?.exitCode ?? INTERNAL_EXIT;
}
