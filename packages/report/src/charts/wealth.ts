import { chance, count, grouped, short } from '@conelq/model';
import type { Plan, PlanSimulation } from '@conelq/portfolio';
import { nice, pairs, ticks, tickStep } from 'd3-array';
import type { Axis } from '../drawing/axis.ts';
import { graph, zip, type Layer } from '../drawing/graph.ts';
import { INK, MID_BLUE, REFERENCE, SERIES, VERMILION } from '../drawing/style.ts';
import { sentences, type Figure, type Reason } from '../view.ts';
import { fanLayers, quantileBands } from './fan.ts';
import { amountsFor } from './holdings.ts';
import { evenly } from './sampling.ts';
import { BENCHMARKS, moneyAxis, STRATEGIES } from './vocabulary.ts';

const FAN_INTERVALS = 40;
const BINS = 45;
/** The chance that a histogram may leave out on its left. */
const LEFT_OUT = 0.005;

const targetDot = (horizon: number, target: number): Layer => {
  return { shape: 'dots', name: 'Target', pen: { colour: INK }, points: [[horizon, target]] };
};

export function wealthFan(plan: Plan, time: Axis): Figure {
  // Quantiles spread like √t at first, so the times are closer together there.
  const times = evenly(0, 1, FAN_INTERVALS).map((share) => share ** 2 * plan.horizon);
  const laws = times.map((t) => plan.wealthAt(t));
  const { areas, median } = fanLayers(times, quantileBands(laws));
  const mean: Layer = { shape: 'line', name: 'Mean', pen: REFERENCE, points: times.map((t, k) => [t, laws[k].mean]) };
  const points = times.map((t) => [t, plan.safeWealth(t)] as const);
  const safe: Layer = { shape: 'line', name: 'Safe wealth', pen: SERIES[1], points };
  const layers = plan.cashOnly ? [median] : [...areas, median, mean, safe];
  return {
    caption: plan.cashOnly
      ? 'All of the wealth is in cash, so its path is certain.'
      : 'Nine outcomes in ten lie in the pale band at each time. Wealth stays below the safe wealth, which ends at λ.',
    drawing: graph(time, moneyAxis('Wealth'), [...layers, targetDot(plan.horizon, plan.problem.target)]),
  };
}

export function simulatedFan(run: PlanSimulation, time: Axis): Figure {
  const { areas, median } = fanLayers(run.times, run.bands);
  return {
    caption: `Quantiles of the plan's wealth at each time, from the first ${count(run.bands.paths, 'path')}.`,
    drawing: graph(time, moneyAxis('Wealth'), [...areas, median, targetDot(run.horizon, run.target)]),
  };
}

/** The outline of a histogram. */
function steps(edges: readonly number[], shares: readonly number[]): [number, number][] {
  return shares.flatMap((share, i): [number, number][] => [
    [edges[i], share],
    [edges[i + 1], share],
  ]);
}

function histogram(edges: readonly number[], shares: readonly number[], name?: string): Layer {
  return { shape: 'area', name, pen: { colour: MID_BLUE }, points: steps(edges, shares).map(([x, y]) => [x, 0, y]) };
}

function histogramAxes(edges: readonly number[]): [Axis, Axis] {
  const width = Number(short(edges[1] - edges[0], 3));
  const unit = `per ${Number.isInteger(width) && width < Number.MAX_SAFE_INTEGER ? grouped(width) : width} of wealth`;
  return [moneyAxis('Terminal wealth', { tight: true }), { name: 'Chance', unit, type: 'percent', include: [0] }];
}

export const CERTAIN = 'The plan holds only cash, so its outcome is certain.';

export function terminalWealth(plan: Plan): Figure {
  const { problem, lambda, terminalWealth: end } = plan;
  const amount = amountsFor(problem);
  const law = plan.wealthAt(plan.horizon);
  const [from, to] = nice(Math.min(law.quantile(LEFT_OUT), problem.target), lambda, BINS);
  const edges = ticks(from, to, Math.round((to - from) / tickStep(from, to, BINS)));
  const below = edges.map((edge) => (edge >= lambda ? 1 : law.probabilityBelow(edge)));
  const shares = pairs(below, (before, after) => after - before);
  return {
    caption: sentences(
      `Wealth ends no higher than λ = ${amount(lambda)}, and the long tail is on the side of losses.`,
      below[0] > 0 && `The chance of ending left of the chart is ${chance(below[0])}.`,
    ),
    drawing: graph(...histogramAxes(edges), [
      histogram(edges, shares),
      { shape: 'vertical', name: `5% quantile ${amount(end.p05)}`, pen: { colour: VERMILION }, at: end.p05 },
      { shape: 'vertical', name: `Target ${amount(problem.target)}`, pen: REFERENCE, at: problem.target },
    ]),
  };
}

export function simulatedTerminalWealth(run: PlanSimulation): Figure | Reason {
  const { histogramEdges: edges, benchmarks } = run;
  if (run.exact.terminalWealth.std === 0) return CERTAIN;
  const others = BENCHMARKS.flatMap((name): Layer[] => {
    const other = benchmarks?.[name];
    return other?.reachable ? [{ shape: 'line', ...STRATEGIES[name], points: steps(edges, other.histogram) }] : [];
  });
  return {
    caption: `Where ${count(run.paths, 'path')} ended, without the outer 0.5% on each side.`,
    drawing: graph(...histogramAxes(edges), [
      histogram(edges, run.histogram, STRATEGIES.plan.name),
      ...others,
      { shape: 'vertical', name: 'Target', pen: REFERENCE, at: run.target },
    ]),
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
