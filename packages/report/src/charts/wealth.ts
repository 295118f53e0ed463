import { count } from '@conelq/model';
import type { Outlook, Plan, PlanSimulation } from '@conelq/portfolio';
import { amountsFor, BENCHMARKS, sentences, targetOf } from '../document/words.ts';
import type { Axis } from '../drawing/axis.ts';
import { graph, zip, type Layer } from '../drawing/graph.ts';
import type { Figure, Reason } from '../drawing/sheet.ts';
import { INK, REFERENCE, SERIES } from '../drawing/style.ts';
import { fanLayers, quantileBands } from './fan.ts';
import { wealthTimes } from './sampling.ts';
import { moneyAxis, STRATEGIES } from './vocabulary.ts';

export const targetDot = (horizon: number, target: number): Layer => {
  return { shape: 'dots', name: 'Target', pen: { colour: INK }, points: [[horizon, target]] };
};

export function wealthFan(plan: Plan, time: Axis): Figure {
  const times = wealthTimes(plan.problem);
  const laws = times.map((t) => plan.wealthAt(t));
  const { areas, median } = fanLayers(times, quantileBands(laws));
  const mean: Layer = { shape: 'line', name: 'Mean', pen: REFERENCE, points: times.map((t, k) => [t, laws[k].mean]) };
  const points = times.map((t) => [t, plan.safeWealth(t)] as const);
  const safe: Layer = { shape: 'line', name: 'Safe wealth', pen: SERIES[1], points };
  const lambda = amountsFor(plan.problem)(plan.lambda);
  const layers = plan.cashOnly ? [median] : [...areas, median, mean, safe];
  return {
    caption: plan.cashOnly
      ? 'All of the wealth is in cash, so its path is certain.'
      : sentences(
          'Nine outcomes in ten lie in the outer band at each time. Wealth stays below the safe wealth,',
          `from which cash alone would end at λ = ${lambda}, the most that the plan aims for.`,
        ),
    drawing: graph(time, moneyAxis('Wealth'), [...layers, targetDot(plan.horizon, targetOf(plan))]),
  };
}

export function outlookFan(
  outlook: Outlook,
  { horizon, target }: Pick<Plan['problem'], 'horizon' | 'target'>,
  time: Axis,
): Figure {
  const bands = outlook.bands();
  const { areas, median } = fanLayers(bands.times, bands);
  return {
    caption: `Of ${count(bands.paths, 'simulated future')}, nine in ten lie in the outer band at each time.`,
    drawing: graph(time, moneyAxis('Wealth'), [...areas, median, targetDot(horizon, target)]),
  };
}

export function simulatedFan(run: PlanSimulation, time: Axis): Figure {
  const { areas, median } = fanLayers(run.times, run.bands);
  return {
    caption: `Quantiles of the plan's wealth at each time, from the first ${count(run.bands.paths, 'path')}.`,
    drawing: graph(time, moneyAxis('Wealth'), [...areas, median, targetDot(run.horizon, run.target)]),
  };
}

export function wealthPaths(run: PlanSimulation, time: Axis): Figure | Reason {
  const [path] = run.samplePaths;
  if (!path) return 'The simulation kept no sample paths.';
  const lines = (['plan', ...BENCHMARKS] as const).flatMap((strategy): Layer[] => {
    const { name, pen } = STRATEGIES[strategy];
    const wealth = path[strategy];
    return wealth ? [{ shape: 'line', name, pen: { ...pen, width: 1.5 }, points: zip(run.times, wealth) }] : [];
  });
  const unreachable = BENCHMARKS.filter((name) => run.benchmarks?.[name].reachable === false);
  return {
    caption: sentences(
      `One simulated path of prices, with seed ${run.seed} and ${count(run.rebalance, 'trading date')}.`,
      'One path shows how a strategy behaves, and not which is better.',
      run.benchmarksNote,
      ...unreachable.map((name) => `${STRATEGIES[name].name} cannot reach the target.`),
    ),
    drawing: graph(time, moneyAxis('Wealth'), [...lines, targetDot(run.horizon, run.target)]),
  };
}
