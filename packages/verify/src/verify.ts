import { fieldError, listNames, type Problem, unexpected } from '@conelq/model';
import { assumptionsOf } from './assumptions.ts';
import { type RunOptions, type Settled, settled } from './options.ts';
import type { Verification } from './result.ts';
import { runSteps, verdict } from './run.ts';
import { ownSolver, solutionWork, type Work } from './solution-steps.ts';
import { requireSubject, type Subject } from './subject.ts';
import { PROOFS, proofSteps } from './symbolic/index.ts';

/** Options of {@link verify}. */
export interface VerifyOptions<Input extends Problem = Problem> extends RunOptions<Input> {
  /** A solution from elsewhere to check. Without `solver`, the lemmas that compare related problems are skipped. */
  readonly solution?: Subject;
}

/** The theorems that the solution of a problem rests on. */
function theoremsOf(problem: Problem): typeof PROOFS {
  const own = problem.horizon === 'infinite' ? 'stationary' : problem.kind;
  return PROOFS.filter(({ kind, topic }) => kind === 'theorem' && (topic === 'lq' || topic === own));
}

async function workOn(problem: Problem, given: Subject | undefined, options: Settled): Promise<Work> {
  const subject = requireSubject(problem, given ?? (await options.solver?.(problem)));
  return solutionWork(problem, subject, options);
}

/**
 * Gathers evidence that a solution is right. Given a problem, it solves that first; given a result of `solve`, it
 * checks that result. The checks compute from the problem's own data, and never use the solver's QP or stepper.
 */
export async function verify<Input extends Problem>(
  target: Input | (Subject & { readonly problem: Input }),
  options: VerifyOptions<Input> = {},
): Promise<Verification> {
  const solved = 'problem' in Object(target) ? (target as Subject & { readonly problem: Problem }) : undefined;
  const problem = solved?.problem ?? (target as Problem);
  if (typeof problem?.at !== 'function') {
    const expected = 'a result of solve, or a problem from .build() or from await parseProblem(content)';
    throw unexpected('The argument of verify', expected, target);
  }
  const given = settled(options, ['solution']) as Settled;
  const run = { ...given, solver: given.solver ?? (options.solution === undefined ? ownSolver : undefined) };
  const work = await workOn(problem, options.solution ?? solved, run);
  const steps = [...work.steps, ...(run.suites.includes('proofs') ? proofSteps(theoremsOf(problem)) : [])];
  if (steps.length === 0) {
    throw fieldError(
      'UNSUPPORTED',
      'suites',
      `has ${listNames(run.suites)}, with no check for this problem. Add others.`,
    );
  }
  const checks = await runSteps(steps, run);
  const { certificate } = work;
  return { ...verdict(checks, run.seed), ...(certificate && { certificate }), assumptions: assumptionsOf(problem) };
}
