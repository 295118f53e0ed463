import { Command } from 'commander';
import manifest from '../../../package.json' with { type: 'json' };
import { backtestCommand } from './commands/backtest.ts';
import { estimateCommand } from './commands/estimate.ts';
import { frontierCommand } from './commands/frontier.ts';
import { planCommand } from './commands/plan.ts';
import { policyCommand } from './commands/policy.ts';
import { simulateCommand } from './commands/simulate.ts';
import { solveCommand } from './commands/solve.ts';
import { verifyCommand } from './commands/verify.ts';
import { requireValues } from './missing-value.ts';
import { examples } from './options.ts';

/** In the order of `--help`. A command imports anything heavy inside its action, so that the others start fast. */
const COMMANDS: readonly (() => Command)[] = [
  solveCommand,
  policyCommand,
  verifyCommand,
  estimateCommand,
  frontierCommand,
  planCommand,
  simulateCommand,
  backtestCommand,
];

const EXIT_CODES = `
Exit codes: 0 done, 1 a check failed, 2 bad input, 3 the problem has no solution,
4 a verification is inconclusive, 130 stopped by Ctrl-C.`;

/** The `conelq` command. Errors are thrown, not printed, so that one place reports them all. */
export function createProgram(): Command {
  const program = new Command('conelq')
    .description('Constrained stochastic linear-quadratic control and dynamic investing.')
    .version(manifest.version)
    .exitOverride()
    .hook('preSubcommand', ({ args }, command) => requireValues(command, args))
    .configureOutput({ outputError: () => undefined })
    .addHelpText(
      'after',
      examples(
        'solve examples/example2.yaml',
        'plan examples/prices.csv --wealth 100_000 --goal 130_000 --years 5',
        'plan --help',
      ),
    )
    .addHelpText('after', EXIT_CODES);
  for (const command of COMMANDS) program.addCommand(command().copyInheritedSettings(program));
  return program;
}
