import { expect } from 'vitest';
import { ConelqError, denseRow, type Problem } from '../src/index.ts';

/** The error that `action` throws or rejects with, which must be a ConelqError. */
export async function failure(action: () => unknown) {
  try {
    await action();
  } catch (error) {
    expect(error).toBeInstanceOf(ConelqError);
    return error as ConelqError;
  }
  return expect.unreachable('no error was thrown');
}

/** Everything that a solver can learn from a problem, at some times. */
export function observed(problem: Problem, times = [0]) {
  const plain = Object.entries(problem).filter(([key, value]) => typeof value !== 'function' && key !== 'constraints');
  const labels = problem.constraints.map(({ label }) => label);
  return { ...Object.fromEntries(plain), labels, data: times.map((t) => problem.at(t)) };
}

/** Each constraint as its weights followed by its limit. */
export function denseRows(problem: Problem, t = 0) {
  const size = (problem.kind === 'lq' ? problem.controls : problem.assets).length;
  return problem.at(t).rows.map((row) => [...denseRow(row, size), row.limit]);
}

export const LQ = {
  kind: 'lq',
  horizon: 1,
  controls: ['a', 'b'],
  dynamics: { A: 0.1, B: [1, 2], C: [0.3], D: [[1], [0.5]] },
  cost: { R: 1, q: 1 },
} as const;

export const PORTFOLIO = {
  kind: 'portfolio',
  horizon: 10,
  wealth: 100,
  target: 150,
  market: {
    rate: 0.02,
    assets: ['Stocks', 'Bonds'],
    drift: [0.08, 0.03],
    covariance: [
      [0.04, 0.001],
      [0.001, 0.004],
    ],
  },
} as const;

/** A copy of `file` with the value at each dotted path replaced. */
export function changed(file: object, changes: Record<string, unknown>) {
  const copy = structuredClone(file) as any;
  for (const [path, value] of Object.entries(changes)) {
    const keys = path.split('.');
    keys.slice(0, -1).reduce((node, key) => (node[key] ??= {}), copy)[keys.at(-1)!] = value;
  }
  return copy;
}
