import type { Family } from '@conelq/model';
import type { Context, Document } from '../document/document.ts';
import type { PolicyPoint, Results } from '../document/types.ts';
import { describeEventsFinite, describeEventsStationary } from './events/lq.ts';
import { describeEventsPlan } from './events/plan.ts';
import { describeGoal } from './goal/plan.ts';
import { describeFinite, describeStationary } from './lq.ts';
import { describeCapped } from './plan/capped.ts';
import { describeCone } from './plan/cone.ts';
import { describeControl, describeGoalHoldings, describeHoldings } from './policy.ts';
import { describeLqSimulation } from './simulation/lq.ts';
import { describePlanSimulation } from './simulation/plan.ts';

/** Each function of a row is only ever given a result of the row's own family. */
interface Descriptions {
  solution(solution: Results['solution'], context: Context): Document;
  policy(point: PolicyPoint): Document;
}

const FAMILIES: Readonly<Record<Family, Descriptions>> = {
  finite: { solution: describeFinite, policy: describeControl },
  stationary: { solution: describeStationary, policy: describeControl },
  cone: { solution: describeCone, policy: describeHoldings },
  capped: { solution: describeCapped, policy: describeHoldings },
  'events-finite': { solution: describeEventsFinite, policy: describeControl },
  'events-stationary': { solution: describeEventsStationary, policy: describeControl },
  'events-plan': { solution: describeEventsPlan, policy: describeHoldings },
  goal: { solution: describeGoal, policy: describeGoalHoldings },
};

/** A simulation is plain data, whose shape is told by the kind of its problem. */
const SIMULATIONS: Record<
  Results['simulation']['problemKind'],
  { describe(run: Results['simulation'], context: Context): Document }
> = {
  lq: { describe: describeLqSimulation },
  portfolio: { describe: describePlanSimulation },
};

export function describeSolution(solution: Results['solution'], context: Context): Document {
  const { family, warnings, timeUnit: own } = solution.problem;
  const timeUnit = context.timeUnit ?? (own ? `${own}s` : solution.time && 'steps');
  const document = FAMILIES[family].solution(solution, { ...context, timeUnit });
  return { ...document, timeUnit, warnings: [...warnings, ...(document.warnings ?? [])] };
}

export function describePolicy(point: PolicyPoint): Document {
  const { family, warnings } = point.solution.problem;
  const document = FAMILIES[family].policy(point);
  return { ...document, warnings: [...warnings, ...(document.warnings ?? [])] };
}

export const describeSimulation = (run: Results['simulation'], context: Context): Document =>
  SIMULATIONS[run.problemKind].describe(run, context);
