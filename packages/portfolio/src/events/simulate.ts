import { requireKnownOptions, type EventsPlanProblem, type PortfolioData, type Vector } from '@conelq/model';
import { branchOf, Experiment, SAMPLING_KEYS, type Findings } from '@conelq/solver';
import { percentSlip } from '../advice/slips.ts';
import { plannerOf, type Planner } from '../mean-variance/planner.ts';
import { aimOf } from '../mean-variance/solve.ts';
import type { Plan } from '../plan/types.ts';
import { requireTradingCost } from '../simulation/account.ts';
import { overshootWarnings } from '../simulation/overshoot.ts';
import { histogramEdges, requirePremiumScale, strategiesOf } from '../simulation/simulate.ts';
import type { PlanSimulation, PlanSimulationOptions } from '../simulation/types.ts';
import type { RegimeGains } from './gains.ts';
import { datesOf, tradingPaths, type Followed } from './walk.ts';

/** The warning of the first regime in which the plan trades too seldom. A discrete plan is made for its dates. */
function overshoot({ problem, policy }: Followed, grid: Vector): string[] {
  if (!policy || problem.time === 'discrete') return [];
  const warnings = problem.regimes.flatMap((regime, place) => {
    const loopAt = policy.follow(branchOf(place, -1));
    return overshootWarnings(regime, { grid, gains: grid.slice(0, -1).map((t) => ({ below: loopAt(t).K })) }, false);
  });
  return warnings.slice(0, 1);
}

/** Paths of a plan that knows the regime on each trading date, on prices with the market's own jumps or scenarios. */
export function eventsTradingExperiment(plan: Plan, options: PlanSimulationOptions): Experiment<PlanSimulation> {
  requireKnownOptions(options, [...SAMPLING_KEYS, 'rebalance', 'tradingCost', 'premiumScale']);
  const { cash, method } = plannerOf(plan) as Planner;
  const problem = plan.problem as EventsPlanProblem;
  const policy = plan.cashOnly ? undefined : (method.gains as RegimeGains).policy();
  const followed = { problem, cash, lambda: plan.lambda, policy };
  const dates = datesOf(problem, options.rebalance);
  const tradingCost = requireTradingCost(options.tradingCost);
  const premiumScale = requirePremiumScale(options.premiumScale);
  const driftOf = ({ rate, drift }: PortfolioData, asset: number): number => {
    const riskFree = problem.time === 'discrete' ? Math.expm1(rate) : rate;
    return drift[asset] + (premiumScale - 1) * (drift[asset] - riskFree);
  };
  const target = aimOf(plan);

  function conclude(findings: Findings): PlanSimulation {
    const edges = histogramEdges(findings.outcomes);
    const { terminalWealth, tails, riskNote } = plan;
    const relativeSpread = policy && terminalWealth.std / (plan.lambda - terminalWealth.mean);
    return {
      ...findings.run,
      problemKind: 'portfolio',
      ...(plan.time && { time: plan.time }),
      wealth: problem.wealth,
      target,
      rebalance: dates.length - 1,
      tradingCost,
      premiumScale,
      ...strategiesOf({ target, paidIn: cash.paidIn }, findings, edges)[0],
      exact: { terminalWealth: { ...terminalWealth }, ...(tails && { tails: 'simulated' }) },
      ...(plan.outlook ? { outlook: plan.outlook } : { outlookNote: plan.outlookNote }),
      benchmarksNote: plan.benchmarksNote,
      warnings: [
        ...percentSlip('--trading-cost', tradingCost),
        ...(riskNote ? [riskNote] : []),
        ...overshoot(followed, dates),
        ...findings.outcomes[0].doubts('terminal wealth under the plan', relativeSpread),
      ],
      histogramEdges: edges,
      samplePaths: findings.samplePaths.map(([wealth, invested, places]) => ({
        plan: wealth,
        invested,
        ...(plan.regime && { regime: places.map((place) => problem.regimes[place].name) }),
      })),
      bands: findings.bands,
    };
  }

  return new Experiment({ ...tradingPaths(followed, { dates, driftOf }, tradingCost), conclude }, options);
}
