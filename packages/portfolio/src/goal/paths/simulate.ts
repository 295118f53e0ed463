import { requireKnownOptions } from '@conelq/model';
import { Experiment, SAMPLING_KEYS, withHidden, type Findings } from '@conelq/solver';
import { percentSlip } from '../../advice/slips.ts';
import { requireTradingCost } from '../../simulation/account.ts';
import { tradingDates } from '../../simulation/rebalancing.ts';
import { histogramEdges, requirePremiumScale, strategiesOf } from '../../simulation/simulate.ts';
import type { PlanSimulationOptions } from '../../simulation/types.ts';
import { AVERAGES } from '../../simulation/walk.ts';
import { NO_BUY_AND_HOLD, RIVALS } from '../plan/benchmarks.ts';
import { workingsOf } from '../plan/workings.ts';
import { ledgerOf } from '../strategy/ledger.ts';
import { onOtherDates } from '../strategy/strategy.ts';
import type { GoalPlan, GoalSimulation } from '../types.ts';
import { sampledFigures, shareBelow } from './figures.ts';
import { assetsHeld, goalWalk } from './trading.ts';

/** A step of one path costs about this many draws: in all, for each asset held and for each pair of them. */
const WORK = { fixed: 20, asset: 4, pair: 0.015 };

function otherDates(plan: GoalPlan, rebalance: number): string[] {
  if (rebalance === plan.rebalance) return [];
  return [
    `The plan was made for ${plan.rebalance} trading dates and is followed here on ${rebalance}, which also moves its ` +
      'flows. For the best plan on those dates, solve again with that rebalance.',
  ];
}

/** Paths of a goal plan and its benchmarks on the same exactly drawn prices. */
export function goalExperiment(plan: GoalPlan, options: PlanSimulationOptions): Experiment<GoalSimulation> {
  requireKnownOptions(options, [...SAMPLING_KEYS, 'rebalance', 'tradingCost', 'premiumScale']);
  const { problem, horizon, terminalWealth } = plan;
  const rebalance = tradingDates(options.rebalance ?? plan.rebalance, horizon);
  const frictions = {
    tradingCost: requireTradingCost(options.tradingCost),
    premiumScale: requirePremiumScale(options.premiumScale),
  };
  const { ledger: own, policy, rivals } = workingsOf(plan);
  const ledger = ledgerOf(problem, { rebalance });
  const strategies = [policy, ...RIVALS.map((name) => rivals()[name].strategy)].map((each) =>
    onOtherDates(each, own, ledger),
  );
  const held = assetsHeld(strategies);

  function conclude(findings: Findings): GoalSimulation {
    const edges = histogramEdges(findings.outcomes);
    const [followed, ...others] = strategiesOf({ target: problem.goal, paidIn: ledger.paidIn }, findings, edges).map(
      (strategy, s) => ({ goal: sampledFigures(ledger, findings.outcomes[s].sorted), ...strategy }),
    );
    const [constantMix, glidePath] = RIVALS.map((name, r) => {
      const { mean, std, goal } = plan.benchmarks[name];
      return { reachable: true as const, ...others[r], exact: { mean, std, goal } };
    });
    const { floor, wealth, goal: target } = problem;
    return {
      ...findings.run,
      ...{ problemKind: 'portfolio' as const, wealth, target, rebalance, ...frictions },
      ...followed,
      ...(floor !== undefined && { probabilityBelowFloor: shareBelow(ledger, findings.outcomes[0].sorted, floor) }),
      exact: { terminalWealth, goal: plan.goal },
      ...(plan.outlook ? { outlook: plan.outlook } : { outlookNote: plan.outlookNote }),
      benchmarks: withHidden({ constantMix, glidePath }, NO_BUY_AND_HOLD),
      warnings: [...percentSlip('--trading-cost', frictions.tradingCost), ...otherDates(plan, rebalance)],
      histogramEdges: edges,
      samplePaths: findings.samplePaths.map(([wealth, constantMix, glidePath, invested]) => ({
        plan: wealth,
        invested,
        constantMix,
        glidePath,
      })),
      bands: findings.bands,
    };
  }

  const { length } = strategies;
  const work = WORK.fixed + WORK.asset * held.length + WORK.pair * held.length ** 2;
  const quantities = { outcomes: length, averages: AVERAGES.length * length, series: length + 1 };
  const walk = goalWalk(problem, ledger, strategies, held, frictions);
  return new Experiment({ grid: ledger.times, work, quantities, walk, conclude }, options);
}
