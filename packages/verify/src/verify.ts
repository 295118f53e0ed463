import { fieldError, type Problem } from '@conelq/model';
import { candidateWork } from './candidate/index.ts';
import type { Verification } from './evidence/result.ts';
import { statementOf } from './evidence/statement.ts';
import { ownSolver, solutionWork, verifierOf } from './families/index.ts';
import { type RunOptions, type Settled, settled } from './run/options.ts';
import { nothingToCheck, runSteps, verdict } from './run/run.ts';
import type { Work } from './run/step.ts';
import { requireProblem, type Subject } from './run/subject.ts';
import { PROOFS, proofSteps } from './symbolic/index.ts';

/** Options of {@link verify}. */
export interface VerifyOptions<Input extends Problem = Problem> extends RunOptions<Input> {
  /** A solution from elsewhere to check. Without `solver`, the lemmas that compare related problems are skipped. */
  readonly solution?: Subject;
  /**
   * Figures from a paper or another program, under any of the keys of `solve`'s result. Each is recomputed from the
   * problem's data and becomes one check, in place of the usual ones.
   */
  readonly candidate?: object;
}

/** A solution that knows its problem, as every result of `solve` does. */
export type Solved = Subject & {
  /** The problem that was solved. */
  readonly problem: Problem;
};

async function workOn(problem: Problem, given: Subject | undefined, run: Settled): Promise<Work> {
  const work = solutionWork(problem, given === undefined ? await run.solver?.(problem) : given, run);
  const topics = run.suites.includes('proofs') ? verifierOf(problem).theorems : [];
  const proofs = proofSteps(PROOFS.filter(({ kind, topic }) => kind === 'theorem' && topics.includes(topic)));
  if (work.steps.length + proofs.length === 0) throw nothingToCheck(run.suites);
  return { ...work, steps: [...work.steps, ...proofs] };
}

function requireAlone(options: VerifyOptions): void {
  const other = (['solution', 'solver', 'suites'] as const).find((key) => options[key] !== undefined);
  if (other) throw fieldError('UNSUPPORTED', 'candidate', `and ${other} are both given. Keep one of them.`);
}

/**
 * Gathers evidence that a solution is right. Given a problem, it solves that first; given a result of `solve`, it
 * checks that result. The checks compute from the problem's own data, and never use the solver's QP or stepper.
 */
export function verify(target: Problem | Solved, options?: VerifyOptions): Promise<Verification>;
export function verify<Input extends Problem>(problem: Input, options: VerifyOptions<Input>): Promise<Verification>;
export async function verify(target: Problem | Solved, options: VerifyOptions = {}): Promise<Verification> {
  const solved = 'problem' in Object(target) ? (target as Solved) : undefined;
  const problem = solved?.problem ?? (target as Problem);
  requireProblem('The argument of verify', problem);
  const given = settled(options, ['solution', 'candidate']);
  const run = { ...given, solver: given.solver ?? (options.solution === undefined ? ownSolver : undefined) };
  const { candidate, solution = solved } = options;
  if (candidate !== undefined) requireAlone(options);
  const work = candidate === undefined ? await workOn(problem, solution, run) : candidateWork(problem, candidate, run);
  const checks = await runSteps(work.steps, run);
  const certificate = await work.certificate?.();
  const file = statementOf(problem);
  return {
    ...verdict(checks, run.seed),
    ...(certificate && { certificate }),
    assumptions: verifierOf(problem).assumptions(problem),
    ...(file && { problem: file }),
  };
}
