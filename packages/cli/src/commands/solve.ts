import { requireSolution, solve } from '@conelq/api';
import { Command } from 'commander';
import { basename } from 'node:path';
import { reportFailure } from '../failure.ts';
import { readProblem, solutionFile } from '../files/documents.ts';
import { numbersOption } from '../options.ts';
import { addOutputOptions, deliver, type OutputFlags } from '../output.ts';
import { withProgress } from '../terminal/progress.ts';
import { withAction } from './action.ts';

interface SolveFlags extends OutputFlags {
  readonly at?: number[];
}

async function run(file: string, flags: SolveFlags): Promise<void> {
  const { problem, notes, timeUnit } = await readProblem(file);
  const solution = await withProgress('Solving', () => solve(problem, { at: flags.at }));
  await deliver(flags, solution, { title: basename(file), notes, timeUnit, files: solutionFile(flags.out, solution) });
  try {
    requireSolution(solution);
  } catch (failure) {
    // Standard output already has the result, so this failure goes to standard error even under --json.
    process.exitCode = reportFailure(failure, false);
  }
}

export function solveCommand(): Command {
  const command = new Command('solve')
    .description('solve a linear-quadratic or portfolio problem')
    .argument('<file>', 'the problem, in YAML or JSON')
    .option('--at <times>', 'also give the solution at these times, such as 0.02,0.05', numbersOption)
    .option('--out <file>', 'save the solution for `conelq policy`');
  return withAction(addOutputOptions(command, { csv: "G and K over time, or today's holdings,", report: true }), run, [
    'solve examples/example1.yaml --at 0.05,0.09',
    'solve examples/example1-stationary.yaml --json',
    'solve examples/example2.yaml --out solution.json --report plan.html',
  ]);
}
