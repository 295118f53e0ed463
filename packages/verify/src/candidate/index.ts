import { ConelqError, ERROR_CODES, fieldError, type LqProblem, type Problem } from '@conelq/model';
import type { Plan } from '@conelq/portfolio';
import { certify } from '../certificate/index.ts';
import { Inconclusive, judged } from '../check.ts';
import type { Settled } from '../options.ts';
import { isCapped } from '../plans/plan-trial.ts';
import type { Certificate, Check } from '../result.ts';
import { ownSolver, type Work } from '../solution-steps.ts';
import { guardedStep, preparedSteps, type Step } from '../step.ts';
import type { StationarySubject, Subject } from '../subject.ts';
import { TOLERANCES } from '../tolerances.ts';
import { type Comparer, NoSuchFigure } from './figures.ts';
import { lqFigures } from './lq-figures.ts';
import { planFigures } from './plan-figures.ts';
import { isRounded } from './rounding.ts';

const ROOT = 'candidate';
const ROUNDED = '; it is right to the digits given, which need a larger tolerance';
const NO_SOLUTION = ERROR_CODES.INFEASIBLE.exit;

/**
 * conelq's own answer, if it finds one. A problem that has no solution has no right candidate, so that error stands.
 */
function ownAnswer(problem: Problem): Subject | undefined {
  try {
    return ownSolver(problem);
  } catch (error) {
    if (error instanceof ConelqError && ERROR_CODES[error.code].exit !== NO_SOLUTION) return undefined;
    throw error;
  }
}

function stepOf({ field, compare }: Comparer, tolerance: number, source: string): Step {
  const claim = { name: `Candidate: ${field.slice(ROOT.length + 1)}`, method: 'numerical', tolerance } as const;
  return guardedStep({ ...claim, suite: 'optimality' }, async (): Promise<Check[]> => {
    try {
      const { residual, detail, ...figures } = compare();
      const rounded = residual > tolerance && isRounded(figures.claimed, figures.computed);
      return [{ ...judged(claim, { residual, detail: `${detail}${source}${rounded ? ROUNDED : ''}` }), ...figures }];
    } catch (error) {
      if (error instanceof NoSuchFigure) return [judged(claim, { residual: Infinity, detail: error.message })];
      throw error;
    }
  });
}

function figureSteps(problem: Problem, candidate: unknown, own: Subject | undefined, tolerance?: number): Step[] {
  const ownPlan = (): Plan => {
    if (own) return own as Plan;
    throw new Inconclusive("Under a cap the reference is conelq's own plan, and there is none: see conelq solve.");
  };
  const read = problem.kind === 'lq' ? lqFigures(problem) : planFigures(problem, ownPlan);
  const comparers = read(candidate, ROOT, () => own);
  if (comparers.length === 0) {
    const example = problem.kind === 'lq' ? 'positive.G' : 'lambda';
    throw fieldError(
      'MISSING_FIELD',
      ROOT,
      `has no figure to check. Give it a key of solve's result, such as ${example}.`,
    );
  }
  const usual = isCapped(problem) ? TOLERANCES.grid : TOLERANCES.candidate;
  const source = isCapped(problem) ? " (under a cap, the plan is conelq's own)" : '';
  return comparers.map((comparer) => stepOf(comparer, tolerance ?? usual, source));
}

/** One check for each figure of a candidate. A key that no result has is an error, and so is having no figure. */
export function candidateWork(problem: Problem, candidate: unknown, { tolerance }: Settled): Work {
  const own = ownAnswer(problem);
  const steps = preparedSteps('Candidate', () => figureSteps(problem, candidate, own, tolerance));
  if (problem.horizon !== 'infinite' || !own) return { steps };
  const certificate = async (): Promise<Certificate> =>
    (await certify(problem as LqProblem<'infinite'>, own as StationarySubject)).certificate;
  return { steps, certificate };
}
