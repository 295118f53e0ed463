import { chance, count, grouped, short } from '@conelq/model';
import type { Plan, PlanSimulation, WealthDistribution } from '@conelq/portfolio';
import { nice, pairs, sum, ticks, tickStep } from 'd3-array';
import { amountsFor, BENCHMARKS, CERTAIN, sentences } from '../document/words.ts';
import type { Axis } from '../drawing/axis.ts';
import { graph, type Layer, type Point } from '../drawing/graph.ts';
import type { Figure, Reason } from '../drawing/sheet.ts';
import { BLUE, MID_BLUE, REFERENCE, VERMILION } from '../drawing/style.ts';
import { evenly } from './sampling.ts';
import { moneyAxis, STRATEGIES } from './vocabulary.ts';

const BINS = 45;
/** The chance that a histogram may leave out on its left. */
const LEFT_OUT = 0.005;
/** A law with more than this chance in one bin is drawn by its tail, which a histogram would hide. */
const SPIKE = 0.7;
/** The tail is drawn down to this power of ten in chance. */
const TAIL = { leastPower: -4, intervals: 48 };
/** A shortfall under this share of λ is lost in rounding, or in a capped plan's grid. */
const UNRESOLVED = 1e-7;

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
  const unit = `in each step of ${Number.isSafeInteger(width) ? grouped(width) : width}`;
  return [moneyAxis('Terminal wealth', { tight: true }), { name: 'Chance', unit, type: 'percent', include: [0] }];
}

function shortfallTail({ lambda, problem }: Plan, law: WealthDistribution): Figure | Reason {
  const floor = UNRESOLVED * Math.abs(lambda);
  const chances = evenly(TAIL.leastPower, 0, TAIL.intervals)
    .slice(0, -1)
    .map((power) => 10 ** power);
  const points = chances.map((p): Point => [lambda - law.quantile(p), p]).filter(([shortfall]) => shortfall > floor);
  const crowd = `Nearly every outcome is at or just under λ = ${amountsFor(problem)(lambda)}`;
  if (points.length < 2) return `${crowd}, too close to it to draw.`;
  return {
    caption: `${crowd}, so this shows the rare ones that fall short of it. The risk is in them.`,
    drawing: graph(
      moneyAxis('Terminal shortfall from λ', { type: 'log' }),
      { name: 'Chance of a larger shortfall', type: 'log' },
      [{ shape: 'line', pen: { colour: BLUE }, points }],
    ),
  };
}

export function terminalWealth(plan: Plan): Figure | Reason {
  const { problem, lambda, terminalWealth: end } = plan;
  const amount = amountsFor(problem);
  const law = plan.wealthAt(plan.horizon);
  const lowest = Math.min(law.quantile(LEFT_OUT), problem.target);
  if (lambda - lowest <= UNRESOLVED * Math.abs(lambda)) return shortfallTail(plan, law);
  const [from, to] = nice(lowest, lambda, BINS);
  const edges = ticks(from, to, Math.round((to - from) / tickStep(from, to, BINS)));
  const below = edges.map((edge) => (edge >= lambda ? 1 : law.probabilityBelow(edge)));
  const shares = pairs(below, (before, after) => after - before);
  if (shares.some((share) => share > SPIKE)) return shortfallTail(plan, law);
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
  if (run.exact.terminalWealth.std === 0 && run.trading.traded === 0) return CERTAIN;
  if (sum(run.histogram) === 0) return `${count(run.paths, 'path')} are too few to show a distribution.`;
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
