import { ConelqError, type Problem, type ProblemFile } from '@conelq/model';

/** A larger problem would bury the evidence that it comes with. */
const MOST = { controls: 50, characters: 100_000 };

/** The problem as a file, if it is small and a file can hold it. */
export function statementOf(problem: Problem): ProblemFile | undefined {
  if ((problem.kind === 'lq' ? problem.controls : problem.assets).length > MOST.controls) return undefined;
  try {
    const file = problem.toJSON();
    return JSON.stringify(file).length <= MOST.characters ? file : undefined;
  } catch (error) {
    if (error instanceof ConelqError && error.code === 'UNSUPPORTED') return undefined;
    throw error;
  }
}
