import { ConelqError, ERROR_CODES, fieldError, type Problem } from '@conelq/model';
import type { Check } from '../evidence/result.ts';
import { ownSolver, verifierOf } from '../families/index.ts';
import { judged } from '../run/check.ts';
import type { Settled } from '../run/options.ts';
import { guardedStep, preparedWork, type Step, type Work } from '../run/step.ts';
import type { Subject } from '../run/subject.ts';
import { TOLERANCES } from '../run/tolerances.ts';
import { type Comparer, NoSuchFigure } from './figures.ts';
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

/** One check for each figure of a candidate. A key that no result has is an error, and so is having no figure. */
export function candidateWork(problem: Problem, candidate: unknown, run: Settled): Work {
  const own = ownAnswer(problem);
  return preparedWork('Candidate', () => {
    const { read, example, tolerance, source = '', certificate } = verifierOf(problem).figures(problem, own);
    const allowed = run.tolerance ?? tolerance ?? TOLERANCES.candidate;
    const steps = read(candidate, ROOT, () => own).map((comparer) => stepOf(comparer, allowed, source));
    if (steps.length > 0) return { steps, certificate };
    const complaint = `has no figure to check. Give it a key of solve's result, such as ${example}.`;
    throw fieldError('MISSING_FIELD', ROOT, complaint);
  });
}
