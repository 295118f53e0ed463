import { ConelqError } from '@conelq/api';
import { CommanderError } from 'commander';
import { send } from './terminal/link.ts';
import { bug, failureOutput } from './terminal/print.ts';

function typed(error: unknown): ConelqError | undefined {
  if (error instanceof ConelqError) return error;
  if (!(error instanceof CommanderError)) return undefined;
  const cause = error.code === 'commander.help' ? 'No command was given' : error.message.replace(/^error: /, '');
  return new ConelqError('USAGE', `${cause.replaceAll('\n', ' ').replace(/\.$/, '')}. See --help.`);
}

/** Prints a failure, without a stack trace, and returns its exit code. */
export function reportFailure(error: unknown, json: boolean): number {
  const failure = typed(error) ?? bug(error);
  send(failureOutput(failure, json));
  return failure.exitCode;
}
