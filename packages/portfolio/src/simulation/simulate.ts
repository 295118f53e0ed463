import { requireKnownOptions, requireNumber } from '@conelq/model';
import { estimated, evenGrid, Experiment, quantileOf, SAMPLING_KEYS } from '@conelq/solver';
import type { Findings, Outcomes } from '@conelq/solver';
import { percentSlip } from '../advice/slips.ts';
import { aimOf } from '../mean-variance/solve.ts';
import { wealthFigures, type Marks } from '../outlook/figures.ts';
import { cashAccount } from '../plan/cash.ts';
import type { Benchmarks, Plan } from '../plan/types.ts';
import { requireTradingCost } from './account.ts';
import { overshootWarnings } from './overshoot.ts';
import { defaultDates, tradingDates } from './rebalancing.ts';
import { BENCHMARKS, tradingSetup, type TradingSetup } from './setup.ts';
import type { PlanSimulation, PlanSimulationOptions, SimulatedStrategy } from './types.ts';
import { AVERAGES, tradingWalk } from './walk.ts';

const HISTOGRAM = { intervals: 60, tailLeftOut: 0.005 };
/** Outcomes that are all the same get a histogram this share of their size to each side. */
const LEAST_HALF_WIDTH = 1e-6;
/** Besides its draws, a step of one path costs about this many: in all, for each asset and for each pair drawn. */
const WORK = { fixed: 4, asset: 0.3, pair: 0.015 };

const SUBJECTS = { plan: 'the plan', constantMix: 'constant mix', buyAndHold: 'buy and hold' };

export function requirePremiumScale(scale: unknown = 1): number {
  return requireNumber('premiumScale', scale, 'from -200% to 200% (50% is 0.5)', (s) => Math.abs(s) <= 2);
}

export function histogramEdges(outcomes: readonly Outcomes[]): number[] {
  const { intervals, tailLeftOut } = HISTOGRAM;
  const low = Math.min(...outcomes.map(({ sorted }) => quantileOf(sorted, tailLeftOut)));
  const high = Math.max(...outcomes.map(({ sorted }) => quantileOf(sorted, 1 - tailLeftOut)));
  const margin = LEAST_HALF_WIDTH * (Math.max(-low, high) || 1);
  return evenGrid(high - low + 2 * margin, intervals).map((offset) => low - margin + offset);
}

export function strategiesOf(marks: Marks, findings: Findings, edges: readonly number[]): SimulatedStrategy[] {
  return findings.outcomes.map((wealth, s) => {
    const [traded, costs, probabilityOfDebt] = AVERAGES.map((_, a) =>
      findings.averages[s * AVERAGES.length + a].mean(),
    );
    return {
      terminalWealth: wealthFigures(wealth, marks),
      trading: estimated({ traded, costs, probabilityOfDebt }),
      histogram: wealth.histogram(edges),
    };
  });
}

function comparison(
  { benchmarks, benchmarksNote, terminalWealth }: Plan,
  simulated: (name: keyof Benchmarks) => SimulatedStrategy,
): Pick<PlanSimulation, 'benchmarks' | 'benchmarksNote'> {
  if (!benchmarks) return { benchmarksNote };
  const [constantMix, buyAndHold] = BENCHMARKS.map((name) => {
    const theory = benchmarks[name];
    if (!theory.reachable) return theory;
    return { reachable: theory.reachable, ...simulated(name), exact: { mean: terminalWealth.mean, std: theory.std } };
  });
  return { benchmarks: { constantMix, buyAndHold } };
}

/** The deviation over the mean of the lognormal in a strategy's terminal wealth, where the theory has one. */
function relativeSpread(plan: Plan, { gains }: TradingSetup, name: keyof typeof SUBJECTS): number | undefined {
  const { terminalWealth, lambda, benchmarks, cashOnly } = plan;
  if (cashOnly || name === 'buyAndHold') return undefined;
  if (name === 'constantMix') {
    return benchmarks?.constantMix.reachable ? benchmarks.constantMix.std / terminalWealth.mean : undefined;
  }
  return gains && terminalWealth.std / (lambda - terminalWealth.mean);
}

/** Paths of a plan and its benchmarks on the same exactly drawn prices, with trades on the rebalancing dates only. */
export function tradingExperiment(plan: Plan, options: PlanSimulationOptions): Experiment<PlanSimulation> {
  requireKnownOptions(options, [...SAMPLING_KEYS, 'rebalance', 'tradingCost', 'premiumScale']);
  const { horizon, wealth, maxLeverage } = plan.problem;
  const target = aimOf(plan);
  const rebalance = tradingDates(options.rebalance ?? defaultDates(horizon), horizon);
  const tradingCost = requireTradingCost(options.tradingCost);
  const premiumScale = requirePremiumScale(options.premiumScale);
  const setup = tradingSetup(plan, rebalance, { tradingCost, maxLeverage }, premiumScale);
  const { grid, order, likely, rivals } = setup;
  const names = ['plan', ...rivals.map(({ name }) => name)] as const;

  function conclude(findings: Findings): PlanSimulation {
    const edges = histogramEdges(findings.outcomes);
    const strategies = strategiesOf({ target, paidIn: cashAccount(plan.problem).paidIn }, findings, edges);
    return {
      ...findings.run,
      problemKind: 'portfolio',
      wealth,
      target,
      rebalance,
      tradingCost,
      premiumScale,
      ...strategies[0],
      exact: { terminalWealth: plan.terminalWealth },
      ...(plan.outlook ? { outlook: plan.outlook } : { outlookNote: plan.outlookNote }),
      ...comparison(plan, (name) => strategies[names.indexOf(name)]),
      warnings: [
        ...percentSlip('--trading-cost', tradingCost),
        ...(plan.riskNote ? [plan.riskNote] : []),
        ...overshootWarnings(plan.problem, setup),
        ...findings.outcomes.flatMap((outcomes, s) =>
          outcomes.doubts(`terminal wealth under ${SUBJECTS[names[s]]}`, relativeSpread(plan, setup, names[s])),
        ),
      ],
      histogramEdges: edges,
      samplePaths: findings.samplePaths.map((series) => ({
        plan: series[0],
        invested: series[names.length],
        ...Object.fromEntries(rivals.map(({ name }, r) => [name, series[r + 1]])),
      })),
      bands: findings.bands,
    };
  }

  const work = WORK.fixed + likely + WORK.asset * order.length + WORK.pair * likely ** 2;
  const quantities = { outcomes: names.length, averages: AVERAGES.length * names.length, series: names.length + 1 };
  return new Experiment({ grid, work, quantities, walk: tradingWalk(setup, plan.control), conclude }, options);
}
