import { ConelqError, justBefore, type Row, type Timeline } from '@conelq/model';
import { ActiveSetSolver, RowSet } from '@conelq/numerics';
import { qpFailures } from '../gain/qp-failures.ts';
import { longestStep, type Period, stretchesOf } from '../time/stretches.ts';
import { atTime } from './branch-problem.ts';

/** How many times the rows are tried in the length of the solver's longest step. */
const LOOKS_PER_STEP = 8;
const BISECTIONS = 60;

type Constrained = Period & Timeline<{ readonly rows: readonly Row[] }>;

const isConflict = (error: unknown): error is ConelqError =>
  error instanceof ConelqError && error.code === 'INFEASIBLE';

/** Rising times before `until` at which to try the rows: both sides of each break, and evenly between. */
function timesBefore(period: Period, size: number, until: number): number[] {
  const spacing = longestStep(period, size) / LOOKS_PER_STEP;
  const times = stretchesOf(period).flatMap(({ start, end }) => {
    const parts = period.variation === 'continuous' ? Math.ceil((end - start) / spacing) : 1;
    return [...Array.from({ length: parts }, (_, i) => start + ((end - start) * i) / parts), justBefore(end)];
  });
  return times.filter((t) => t < until);
}

/** A function that gives the conflict among the rows at a time, if there is one. */
function conflictFinder(problem: Constrained, size: number): (t: number) => ConelqError | undefined {
  const qp = new ActiveSetSolver(size, qpFailures(problem.constraints));
  for (let j = 0; j < size; j++) qp.set.hessian[j * size + j] = 1;
  let consistent: readonly Row[] | undefined;
  return (t) => {
    const { rows } = problem.at(t);
    try {
      if (rows !== consistent) qp.load(new RowSet(rows, size));
      if (rows !== consistent) atTime(problem, t, () => qp.minimise());
      consistent = rows;
      return undefined;
    } catch (error) {
      if (isConflict(error)) return error;
      throw error;
    }
  };
}

/**
 * The error to throw in place of `error`. The solver goes back in time and so meets a conflict between constraints at
 * its end; this finds the time at which the first conflict begins.
 */
export function atOnset(error: unknown, problem: Constrained, size: number): unknown {
  if (!isConflict(error) || typeof error.details.time !== 'number') return error;
  const conflictAt = conflictFinder(problem, size);
  let earliest = error,
    low = 0,
    high = error.details.time;
  const look = (t: number): boolean => {
    const conflict = conflictAt(t);
    if (conflict) [earliest, high] = [conflict, t];
    else low = t;
    return conflict !== undefined;
  };
  timesBefore(problem, size, high).some(look);
  for (let i = 0; i < BISECTIONS && low < justBefore(high); i++) look((low + high) / 2);
  return earliest;
}
