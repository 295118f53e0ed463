import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { solutionWork } from '../src/families/index.ts';
import { settled } from '../src/run/options.ts';
import { runSteps } from '../src/run/run.ts';

export const familyFile = (name: string) =>
  JSON.parse(readFileSync(join(import.meta.dirname, '../../../test/fixtures/family', `${name}.json`), 'utf8'));

export const workOn = (problem: any, subject: any) => solutionWork(problem, subject, settled({}, []));

/** The checks of the steps whose name matches, which spares the time of all the others. */
export const checksNamed = (problem: any, subject: any, pattern: RegExp) =>
  runSteps(
    workOn(problem, subject).steps.filter(({ name }) => pattern.test(name)),
    {},
  );

export const failures = async (problem: any, subject: any, pattern: RegExp) =>
  (await checksNamed(problem, subject, pattern)).filter(({ status }) => status === 'failed').map(({ name }) => name);

/** A solution with some members replaced, and its hidden ones kept. */
export const replaced = (solution: any, members: object) =>
  Object.defineProperties(
    {},
    { ...Object.getOwnPropertyDescriptors(solution), ...Object.getOwnPropertyDescriptors(members) },
  );

/** Two regimes in discrete time, with jumps of sign, an uncertain drift, a penalty and a contribution. */
export const REGIME_PLAN = {
  kind: 'portfolio',
  time: 'discrete',
  horizon: 5,
  wealth: 100,
  target: 150,
  contribution: 2,
  penalty: 0.002,
  market: {
    rate: 0.02,
    assets: ['Stocks', 'Gold'],
    driftError: 4e-4,
    regimes: {
      bull: {
        scenarios: [
          { returns: [0.3, -0.1] },
          { returns: [-0.12, 0.04] },
          { returns: [0.1, 0.02] },
          { returns: [0.02, -0.03] },
        ],
        switchTo: { bear: 0.2 },
      },
      bear: {
        scenarios: [
          { probability: 0.5, returns: [-0.2, 0.15] },
          { probability: 0.45, returns: [0.1, -0.05] },
          { probability: 0.05, returns: [1.5, 0.9], next: 'bull' },
        ],
        switchTo: { bull: 0.3 },
      },
    },
  },
  constraints: { longOnly: true },
};

/** `wild` has no solution below zero, so the control in `safe` must keep its jump from landing there. */
export const HALF_SOLVABLE = {
  kind: 'lq',
  horizon: 'infinite',
  x0: 2,
  dynamics: { A: -1, B: [1] },
  cost: { R: 1, q: 1 },
  regimes: {
    safe: { jumps: [{ rate: 0.5, E: -1.5, F: [1], next: 'wild' }], dynamics: { A: -2 } },
    wild: { dynamics: { A: 0.5 }, constraints: { lower: -3, upper: 0.2 } },
  },
};

/** Small returns over many steps. */
export const LONG_PLAN = {
  ...REGIME_PLAN,
  horizon: 200,
  contribution: 0.05,
  penalty: 1e-5,
  market: {
    rate: 0.0005,
    assets: ['Stocks'],
    driftError: 1e-6,
    regimes: {
      bull: { scenarios: [{ returns: [0.034] }, { returns: [-0.029] }], switchTo: { bear: 0.02 } },
      bear: { scenarios: [{ returns: [0.04] }, { returns: [-0.043] }], switchTo: { bull: 0.1 } },
    },
  },
};
