import type { Command } from 'commander';
import { namingFlags } from '../flag-names.ts';
import { examples } from '../options.ts';

/** Ends a command's definition: it runs `run`, whose errors name its flags, and its help closes with these examples. */
export function withAction(command: Command, run: Parameters<Command['action']>[0], lines: readonly string[]): Command {
  return command
    .addHelpText('after', examples(...lines))
    .action((given, flags) => namingFlags(command, async () => run.call(command, given, flags)));
}
