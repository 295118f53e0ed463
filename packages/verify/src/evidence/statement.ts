import { ConelqError, type Problem, type ProblemFile } from '@conelq/model';
import { memoised } from '../kernels/memo.ts';

/** A larger problem would bury the evidence that it comes with. */
const MOST = { controls: 50, characters: 100_000 };

/** Nothing for a problem with a function as a coefficient, which no file can hold. */
export const fileOf = memoised((problem: Problem): ProblemFile | undefined => {
  try {
    return problem.toJSON();
  } catch (error) {
    if (error instanceof ConelqError) return undefined;
    throw error;
  }
});

/** The problem as a file, if it is small and a file can hold it. */
export function statementOf(problem: Problem): ProblemFile | undefined {
  const file = ('controls' in problem ? problem.controls : problem.assets).length <= MOST.controls && fileOf(problem);
  return file && JSON.stringify(file).length <= MOST.characters ? file : undefined;
}
