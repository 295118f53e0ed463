import { buildProblem, type PortfolioProblem } from '@conelq/model';
import { expect } from 'vitest';
import { caseFile } from '../../../test/support/cases.ts';
import { solvePortfolio } from '../src/index.ts';

/** A case with some of its keys replaced. `market` and `constraints` are merged key by key. */
export function variant(name: string, changes: any = {}) {
  const file = caseFile(name);
  const market = { ...file.market, ...changes.market };
  const constraints = { ...file.constraints, ...changes.constraints };
  return buildProblem({ ...file, ...changes, market, constraints }) as PortfolioProblem;
}

export const planOf = (name: string, changes?: any) => solvePortfolio(variant(name, changes));

/** The three-asset covariance with every squared Sharpe ratio multiplied by `factor`. */
export const calmer = (factor: number) => ({
  covariance: caseFile('three-assets').market.covariance.map((row: number[]) => row.map((entry) => entry / factor)),
});

export function expectClose(actual: number, expected: number, tolerance: number, scale = Math.abs(expected)) {
  expect(Math.abs(actual - expected), `${actual} against ${expected}`).toBeLessThanOrEqual(tolerance * scale);
}

export function errorOf(action: () => unknown) {
  try {
    action();
  } catch (error: any) {
    return error;
  }
  throw new Error('Expected an error.');
}

export function expectAllFinite(result: unknown) {
  JSON.stringify(result, (key, value) => {
    if (typeof value === 'number') expect(Number.isFinite(value), key).toBe(true);
    return value;
  });
}

export const sum = (values: readonly number[]) => values.reduce((total, value) => total + value, 0);

export const dot = (a: readonly number[], b: readonly number[]) => sum(a.map((entry, i) => entry * b[i]));

export const quadratic = (matrix: readonly (readonly number[])[], x: readonly number[]) =>
  sum(matrix.map((row, i) => x[i] * dot(row, x)));
