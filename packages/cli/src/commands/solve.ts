import { solve, type Solution } from '@conelq/api';
import { ConelqError } from '@conelq/model';
import { Command } from 'commander';
import { basename } from 'node:path';
import { namingFlags } from '../flag-names.ts';
import { reportFailure } from '../failure.ts';
import { readProblem, solutionFile } from '../files/documents.ts';
import { examples, numbersOption } from '../options.ts';
import { addOutputOptions, deliver, type OutputFlags } from '../output.ts';
import { finiteSummary, stationarySummary } from '../summary/lq.ts';
import { planBindingLines, planSummary } from '../summary/plan.ts';
import { solutionRows } from '../summary/solution-rows.ts';

interface SolveFlags extends OutputFlags {
  readonly at?: number[];
  readonly out?: string;
}

function summary(solution: Solution): string[] {
  if (solution.kind === 'portfolio') return [...planSummary(solution), ...planBindingLines(solution)];
  return solution.horizon === 'infinite' ? stationarySummary(solution) : finiteSummary(solution);
}

/** The error for a missing stationary solution on x0's branch, or on either branch when there is no x0. */
function missingBranch(solution: Solution): ConelqError | undefined {
  if (solution.horizon !== 'infinite') return undefined;
  const { x0 } = solution.problem;
  const missing = [
    ...(solution.positive.exists || (x0 ?? 0) < 0 ? [] : ['x ≥ 0']),
    ...(solution.negative.exists || (x0 ?? -1) >= 0 ? [] : ['x < 0']),
  ];
  if (missing.length === 0) return undefined;
  const message = `No allowed gain stabilises the state for ${missing.join(' or ')}. Loosen the constraints, or give a finite horizon.`;
  return new ConelqError('NO_STATIONARY_SOLUTION', message);
}

async function run(file: string, flags: SolveFlags): Promise<void> {
  const { problem, notes, timeUnit } = await readProblem(file);
  const solution = solve(problem, { at: flags.at });
  await deliver(flags, {
    result: solution,
    summary: () => summary(solution),
    rows: () => solutionRows(solution),
    page: { title: basename(file), notes, timeUnit },
    files: solutionFile(flags.out, solution),
  });
  // Standard output already has the result, so this failure goes to standard error even under --json.
  const failure = missingBranch(solution);
  if (failure) process.exitCode = reportFailure(failure, false);
}

export function solveCommand(): Command {
  const command = new Command('solve')
    .description('solve a linear-quadratic or portfolio problem')
    .argument('<file>', 'the problem, in YAML or JSON')
    .option('--at <times>', 'also give the solution at these times, such as 0.02,0.05', numbersOption)
    .option('--out <file>', 'save the solution for `conelq policy`');
  return addOutputOptions(command, { csv: "G and K over time, or today's holdings,", report: true })
    .addHelpText(
      'after',
      examples(
        'solve examples/example1.yaml --at 0.05,0.09',
        'solve examples/example1-stationary.yaml --json',
        'solve examples/example2.yaml --out solution.json --report plan.html',
      ),
    )
    .action((file: string, flags: SolveFlags) => namingFlags(command, () => run(file, flags)));
}
