import { buildProblem, denseRow, type LqProblem, parseProblem } from '@conelq/model';
import { expect } from 'vitest';
import {
  solveEventsFinite,
  solveEventsStationary,
  solveFinite,
  solveStationary,
  type StationarySolution,
} from '../src/index.ts';
import { dot, largest } from '../../numerics/test/known-optimum.ts';

export * from '../../numerics/test/support.ts';

const SOLVERS = {
  finite: solveFinite,
  stationary: solveStationary,
  'events-finite': solveEventsFinite,
  'events-stationary': solveEventsStationary,
};

export const solveLq = (problem: LqProblem<any>, options?: object): any =>
  SOLVERS[problem.family](problem as any, options);

export const problemOf = async (file: object) => (await parseProblem({ kind: 'lq', ...file })) as LqProblem<any>;
/** Unlike a file, `content` may hold functions of t. */
export const built = (content: object) => buildProblem({ kind: 'lq', ...content }) as LqProblem<any>;
export const finite = (content: object) => solveFinite(built(content) as LqProblem<number>);
export const stationary = (content: object) =>
  solveStationary(built({ ...content, horizon: 'infinite' }) as LqProblem<'infinite'>) as StationarySolution &
    Record<'positive' | 'negative', any>;

export const solved = (content: object, options?: object) => solveLq(built(content), options);

export const BRANCHES = ['positive', 'negative'] as const;

export function expectAllowed(problem: LqProblem<any>, t: number, K: readonly number[]) {
  for (const row of problem.at(t).rows) {
    const excess = dot(denseRow(row, K.length), K) - row.limit;
    expect(row.equality ? Math.abs(excess) : excess).toBeLessThanOrEqual(1e-10 * Math.max(1, largest(K)));
  }
}
