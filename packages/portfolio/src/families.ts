import { unexpected, type GoalProblem, type PlanFamily, type PortfolioProblem } from '@conelq/model';
import type { Experiment, SolveOptions } from '@conelq/solver';
import { cappedMethod } from './capped/method.ts';
import { coneMethod } from './cone/method.ts';
import { eventsMethod } from './events/method.ts';
import { eventsTradingExperiment } from './events/simulate.ts';
import { plannerFrontier } from './frontier/frontier.ts';
import { checkOptions } from './frontier/options.ts';
import type { Frontier, FrontierOptions } from './frontier/types.ts';
import { goalFrontier } from './goal/explore/frontier.ts';
import { goalExperiment } from './goal/paths/simulate.ts';
import { goalPlan } from './goal/plan/plan.ts';
import type { GoalFrontier, GoalPlan } from './goal/types.ts';
import { Planner, plannerOf } from './mean-variance/planner.ts';
import { planOf } from './mean-variance/solve.ts';
import type { Method } from './mean-variance/strategy.ts';
import type { Plan } from './plan/types.ts';
import { tradingExperiment } from './simulation/simulate.ts';
import type { PlanSimulation, PlanSimulationOptions } from './simulation/types.ts';

/** What a family of plans does in its own way. */
interface Planning {
  solve(problem: PortfolioProblem, options: SolveOptions): Plan;
  /** `plan` is the problem's own plan, if that is known and its work can be used again. */
  frontier(problem: PortfolioProblem, options: FrontierOptions, plan?: Plan): Frontier;
  experiment(plan: Plan, options: PlanSimulationOptions): Experiment<PlanSimulation>;
}

function meanVariance(method: Method): Planning {
  return {
    solve: (problem, options) => planOf(new Planner(problem, method), options),
    frontier: (problem, options, plan) => plannerFrontier(plannerOf(plan) ?? new Planner(problem, method), options),
    experiment: tradingExperiment,
  };
}

const FAMILIES: Record<PlanFamily, Planning> = {
  cone: meanVariance(coneMethod),
  capped: meanVariance(cappedMethod),
  'events-plan': { ...meanVariance(eventsMethod), experiment: eventsTradingExperiment },
  goal: {
    solve: (problem, options) => goalPlan(problem as GoalProblem, options),
    frontier: (problem, options, plan) => goalFrontier(problem as GoalProblem, options, plan),
    experiment: (plan, options) => goalExperiment(plan as GoalPlan, options),
  },
};

/** Finds the best plan. Throws `UNREACHABLE_TARGET`, with the highest reachable target, if there is none. */
export function solvePortfolio<Asset extends string>(
  problem: PortfolioProblem<Asset>,
  options: SolveOptions = {},
): Plan<Asset> {
  return FAMILIES[problem.family].solve(problem, options) as Plan<Asset>;
}

/** The chance and the expected shortfall of the best plan for each of several goals. */
export function frontier(source: GoalProblem | GoalPlan, options?: FrontierOptions): GoalFrontier;
/**
 * The efficient frontier: the least standard deviation of terminal wealth for each expected terminal wealth, beside
 * buy and hold and constant mix. The problem's own target only sets the default range, and need not be reachable.
 * A target that cash alone meets gives the all-cash point. Given a plan, the frontier reuses its work.
 */
export function frontier(source: PortfolioProblem | Plan, options?: FrontierOptions): Frontier;
export function frontier(source: PortfolioProblem | Plan, options: FrontierOptions = {}): Frontier {
  checkOptions(options);
  const plan = 'problem' in Object(source) ? (source as Plan) : undefined;
  const problem = plan?.problem ?? (source as PortfolioProblem);
  if (Object.hasOwn(FAMILIES, problem?.family)) return FAMILIES[problem.family].frontier(problem, options, plan);
  throw unexpected('problem', 'a portfolio problem from portfolio() or parseProblem, or a plan from solve', source);
}

export function planExperiment(plan: Plan, options: PlanSimulationOptions): Experiment<PlanSimulation> {
  return FAMILIES[plan.family].experiment(plan, options);
}
