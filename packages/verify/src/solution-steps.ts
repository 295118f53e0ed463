import type { LqProblem, Problem } from '@conelq/model';
import { solvePortfolio } from '@conelq/portfolio';
import { normalCdf, normalSampler, solveLq } from '@conelq/solver';
import { certify } from './certificate/index.ts';
import { finiteSteps, stationarySteps } from './numerical/index.ts';
import type { Settled } from './options.ts';
import { planSteps } from './plans/index.ts';
import type { Certificate } from './result.ts';
import { guardedStep, once, preparedSteps, type Step } from './step.ts';
import type { FiniteSubject, PlanSubject, StationarySubject, Subject } from './subject.ts';

/** conelq's own solver, as the subject under test. */
export function ownSolver(problem: Problem): Subject {
  return problem.kind === 'lq' ? solveLq(problem) : solvePortfolio(problem);
}

/** Steps to run, and what they leave beside their checks. */
export interface Work {
  readonly steps: readonly Step[];
  certificate?(): Promise<Certificate>;
}

/** The checks of one solution in the chosen suites, without the proofs, which do not depend on it. */
export function solutionWork(problem: Problem, subject: Subject, { solver, tolerance, seed, suites }: Settled): Work {
  const normal = normalSampler(seed);
  const setting = { solver, tolerance, seed, random: () => normalCdf(normal()) };
  const chosen = (steps: readonly Step[]): Step[] => steps.filter(({ suite }) => suites.includes(suite));
  if (problem.kind === 'portfolio') {
    return { steps: chosen(preparedSteps('Portfolio', () => planSteps(problem, subject as PlanSubject, setting))) };
  }
  if (problem.horizon !== 'infinite') return { steps: chosen(finiteSteps(problem, subject as FiniteSubject, setting)) };

  const stationary = subject as StationarySubject;
  const steps = chosen(stationarySteps(problem, stationary, setting));
  if (!suites.includes('certificate')) return { steps };
  const certified = once(() => certify(problem as LqProblem<'infinite'>, stationary, tolerance));
  const exact = guardedStep(
    { name: 'Certificate', suite: 'certificate', method: 'exact certificate' },
    async () => (await certified()).checks,
  );
  // A solution that cannot be read has already failed that step, and leaves nothing proved.
  return {
    steps: [...steps, exact],
    certificate: () =>
      certified().then(
        ({ certificate }) => certificate,
        () => ({}),
      ),
  };
}
