import { CommanderError } from 'commander';
import { reportFailure } from './failure.ts';
import { createProgram } from './program.ts';
import { columns, send } from './terminal/link.ts';

/** Runs the command line, on the thread that the supervisor started. */
export async function run(): Promise<void> {
  const program = createProgram();
  for (const command of [program, ...program.commands]) {
    command.configureOutput({
      writeOut: (stdout) => send({ stdout }),
      writeErr: (stderr) => send({ stderr }),
      getOutHelpWidth: columns,
      getErrHelpWidth: columns,
    });
  }
  try {
    await program.parseAsync();
  } catch (error) {
    const helped = error instanceof CommanderError && error.exitCode === 0;
    if (!helped) process.exitCode = reportFailure(error, process.argv.includes('--json'));
  }
}
