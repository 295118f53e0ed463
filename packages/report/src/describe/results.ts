import { fieldError, isMap, unexpected } from '@conelq/model';
import type { Context, Document } from '../document/document.ts';
import type { Reportable, Results } from '../document/types.ts';
import { describeBacktest } from './backtest.ts';
import { describeEstimate } from './estimate.ts';
import { describePolicy, describeSimulation, describeSolution } from './families.ts';
import { describeFrontier } from './frontier.ts';
import { describeGoalBacktest } from './goal/backtest.ts';
import { describeGoalFrontier } from './goal/frontier.ts';
import { describeGoalSimulation } from './goal/simulation.ts';
import { describeAdvice } from './plan/advice.ts';
import { describeVerification } from './verification.ts';

interface Kind<Result> {
  /** Tells by a result's keys, since a result may have come through JSON, and not all have a `kind`. */
  matches(result: Record<string, unknown>): boolean;
  describe(result: Result, context: Context): Document;
}

const EXPECTED =
  'what solve, advise, policyAt, estimate, frontier, simulate, backtest or verify returned ' +
  '(a solution itself, not a copy of it)';

/** A problem has the same `kind` as its solution, and so has a copy of a solution, which has lost its methods. */
const isSolution = ({ control }: Record<string, unknown>): boolean => typeof control === 'function';

/** The first row that matches describes a result. */
const KINDS: { readonly [Name in keyof Results]: Kind<Results[Name]> } = {
  goalBacktest: {
    matches: ({ kind, settings }) => kind === 'backtest' && isMap(settings) && 'goal' in settings,
    describe: describeGoalBacktest,
  },
  goalFrontier: {
    matches: ({ kind, measure }) => kind === 'frontier' && measure !== undefined,
    describe: describeGoalFrontier,
  },
  goalSimulation: {
    matches: ({ kind, goal }) => kind === 'simulation' && isMap(goal),
    describe: describeGoalSimulation,
  },
  // A goal plan is described in an investor's words wherever it came from.
  advice: {
    matches: (result) => isSolution(result) && 'stress' in result && !('goal' in result),
    describe: describeAdvice,
  },
  solution: { matches: isSolution, describe: describeSolution },
  policy: { matches: ({ solution }) => isMap(solution) && isSolution(solution), describe: describePolicy },
  estimate: { matches: ({ driftStandardErrors }) => Array.isArray(driftStandardErrors), describe: describeEstimate },
  frontier: { matches: ({ kind, points }) => kind === 'frontier' && Array.isArray(points), describe: describeFrontier },
  simulation: { matches: ({ kind, bands }) => kind === 'simulation' && isMap(bands), describe: describeSimulation },
  backtest: {
    matches: ({ kind, windows }) => kind === 'backtest' && Array.isArray(windows),
    describe: describeBacktest,
  },
  verification: {
    matches: ({ checks, counts }) => Array.isArray(checks) && isMap(counts),
    describe: describeVerification,
  },
};

export function describe(result: Reportable, context: Context): Document {
  if (result instanceof Promise) throw fieldError('INVALID_VALUE', 'result', 'is a promise: await it first.');
  const kind = Object.values<Kind<Reportable>>(KINDS).find(({ matches }) => isMap(result) && matches(result));
  if (!kind) throw unexpected('result', EXPECTED, result);
  return kind.describe(result, context);
}
