import { sum } from '../kernels/vectors.ts';
import { terminalFigures } from '../plans/course.ts';
import type { CourseTrial, PlanTrial } from '../plans/plan-trial.ts';
import { penaltyOf } from '../plans/uncapped.ts';
import { benchmarksReader } from './benchmarks.ts';
import { holdingsReader } from './holdings.ts';
import {
  flag,
  group,
  label,
  NO_CLAIM,
  number,
  type Reader,
  type Remark,
  samples,
  type Sized,
  statementReaders,
} from './readers.ts';

/** The cash that an answer's own `holdings` leave, if it gives them all. */
export function restOf({ problem, money }: PlanTrial, holdings: unknown): Reader | undefined {
  const invested = sum(problem.assets.map((asset) => Object(holdings)[asset]));
  return Number.isFinite(invested) ? number(() => ({ value: problem.wealth - invested, size: money })) : undefined;
}

/** The keys that plans of every family have, from the course that the plan's policy takes. */
export function planReaders(trial: CourseTrial): Record<string, Reader> {
  const { problem, savings, money, course, holdings, cashOnly } = trial;
  const { assets, horizon, wealth } = problem;
  const amount = (compute: () => number, remark?: Remark): Reader =>
    number(() => ({ value: compute(), size: Math.max(Math.abs(compute()), money) }), remark);
  const terminal = Object.entries(terminalFigures(savings.paidIn)).map(([name, [unit, read]]) => [
    name,
    number(() => course().figure(horizon, unit, read)),
  ]);
  return {
    ...statementReaders(problem),
    assets: label(assets),
    lambda: amount(
      () => course().lambda,
      (claimed) => course().consequence?.(claimed),
    ),
    holdings: holdingsReader(trial, () => holdings(0, wealth)),
    cash: amount(() => wealth - sum(holdings(0, wealth))),
    cashOnly: flag(() => cashOnly),
    riskFreeWealth: amount(() => savings.riskFreeWealth),
    expectedPenalty: number(() => penaltyOf(trial)),
    terminalWealth: group(Object.fromEntries(terminal)),
    benchmarks: benchmarksReader(trial),
    samples: samples(horizon, (t) => {
      const mean = (): Sized<number> => course().figure(t, 'money', (law) => law.mean);
      return {
        mean: number(mean),
        std: number(() => course().figure(t, 'deviation', (law) => law.std)),
        // Where the mean comes from a grid, the holdings there are known no better than it is.
        holdings: holdingsReader(
          trial,
          () => holdings(t, mean().value),
          () => (mean().error ? (mean().size ?? 0) : 0),
        ),
      };
    }),
    riskNote: NO_CLAIM,
    benchmarksNote: NO_CLAIM,
    outlookNote: NO_CLAIM,
    // Hidden members that conelq's advice works with, and no part of the answer.
    planner: NO_CLAIM,
    prospectWith: NO_CLAIM,
  };
}
