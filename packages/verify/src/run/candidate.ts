import { ConelqError, ERROR_CODES, type Problem } from '@conelq/model';
import { failureText } from '../evidence/failure-text.ts';
import { ownSolver, solutionWork } from '../families/index.ts';
import { requireMap } from '../figures/readers.ts';
import { candidateSteps } from '../figures/steps.ts';
import { once } from '../kernels/memo.ts';
import { attempt, Inconclusive } from './check.ts';
import type { Settled } from './options.ts';
import { runSteps } from './run.ts';
import { refining, type Step, undecidedStep, type Work } from './step.ts';
import type { Subject } from './subject.ts';

const NO_SOLUTION = ERROR_CODES.INFEASIBLE.exit;

/** A problem that has no solution has no right candidate, so that error stands. Any other only leaves it unexamined. */
function ownAnswer(problem: Problem): Subject {
  try {
    return ownSolver(problem);
  } catch (error) {
    if (!(error instanceof ConelqError) || error.exitCode === NO_SOLUTION) throw error;
    throw new Inconclusive(`There is no answer to compare it with: ${error.message}`);
  }
}

/** Why the answer that these steps examine is no reference, if it is not one. */
async function doubtOf(steps: readonly Step[], signal?: AbortSignal): Promise<string | undefined> {
  const checks = await runSteps(
    steps.filter(({ claims, suite }) => claims && suite !== 'figures'),
    { signal },
  );
  const weak = checks.find(({ status }) => status !== 'passed');
  return (
    weak && `conelq's own answer is no reference, as "${weak.name}" was not passed: ${weak.reason ?? failureText(weak)}`
  );
}

/** A candidate's figures follow from an optimal policy. conelq's own serves, once it has been shown to be one. */
export function candidateWork(problem: Problem, candidate: unknown, run: Settled): Work {
  const claims = Object.keys(requireMap('candidate', candidate));
  const undecided = (reason: string): Work => ({
    steps: [undecidedStep({ name: 'Candidate', suite: 'figures', claims }, reason)],
  });
  const own = attempt(() => ownAnswer(problem));
  if (own instanceof Inconclusive) return undecided(own.message);
  const { steps, figures, certificate, refine } = solutionWork(problem, own, { ...run, tolerance: undefined });
  if (!figures) return undecided('The data changes too fast for its integrals to be checked.');
  const doubt = once(() => doubtOf(steps, run.signal));
  const quick = !steps.some(({ suite, slow }) => suite === 'certificate' && slow);
  return {
    steps: candidateSteps(candidate, figures, { own, doubt, tolerance: run.tolerance }).map((step) =>
      refining(step, refine),
    ),
    ...(quick && { certificate }),
  };
}
