import { count, grouped, percent, short } from '@conelq/model';
import type { Outlook, Plan, PlanSimulation, TerminalWealth, WealthDistribution } from '@conelq/portfolio';
import { bisectLeft, cumsum, pairs, range, sum, tickStep } from 'd3-array';
import { amountsFor, BENCHMARKS, CERTAIN, sentences, targetOf } from '../document/words.ts';
import type { Axis } from '../drawing/axis.ts';
import { bars } from '../drawing/bars.ts';
import { graph, type Layer, type Point, zip } from '../drawing/graph.ts';
import type { Drawing, Figure, Reason } from '../drawing/sheet.ts';
import { BLUE, MID_BLUE, REFERENCE, VERMILION } from '../drawing/style.ts';
import { evenly } from './sampling.ts';
import { moneyAxis, STRATEGIES } from './vocabulary.ts';

const RANGES = 10;
/** Outcomes within this share of each other are too close for ranges of their own. */
const NARROWEST = 0.01;
/** A simulated histogram with more than this share in one interval would look empty beside it. */
const SPIKE = 0.3;
const COLOURS = 'Blue bars reach the target, and orange ones miss it.';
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

/** The ends of about ten equal ranges of wealth that hold most outcomes. One of them is the target. */
function rangeEdges({ expectedShortfall05, p95 }: TerminalWealth, target: number): number[] {
  const [low, high] = [Math.min(expectedShortfall05, target), Math.max(p95, target)];
  const step = tickStep(low, Math.max(high, low + NARROWEST * Math.abs(target)), RANGES);
  const [first, last] = [low, high].map((end) => Math.floor((end - target) / step));
  return step > 0 ? range(Math.min(first + 1, 0), last + 1).map((k) => target + k * step) : [target];
}

/** The chance of each range, of which the first and the last are open. */
function sharesOf(edges: readonly number[], law: Pick<WealthDistribution, 'probabilityBelow'>): number[] {
  return pairs([0, ...edges.map((edge) => law.probabilityBelow(edge)), 1], (before, after) => after - before);
}

/** A plan with almost no risk ends within rounding of its target, where only its own figure tells the sides apart. */
function modelLaw(plan: Plan): Pick<WealthDistribution, 'probabilityBelow'> {
  const [law, target] = [plan.wealthAt(plan.horizon), targetOf(plan)];
  const { probabilityBelowTarget } = plan.terminalWealth;
  return { probabilityBelow: (wealth) => (wealth === target ? probabilityBelowTarget : law.probabilityBelow(wealth)) };
}

/** A histogram on its side, best outcome first. Each bar has its figure, so that a spike hides none of the others. */
function rangeBars(
  plan: Plan,
  edges: readonly number[],
  shares: readonly number[],
  text: (k: number) => string,
): Drawing {
  const ends = edges.map(amountsFor(plan.problem));
  const rows = shares.map((value, k) => ({
    name: k === 0 ? `Under ${ends[0]}` : k === ends.length ? `${ends[k - 1]} or more` : `${ends[k - 1]} to ${ends[k]}`,
    value,
    text: text(k),
    colour: k > 0 && edges[k - 1] >= targetOf(plan) ? BLUE : VERMILION,
  }));
  return bars({ name: 'Chance of ending in each range of wealth', type: 'percent' }, rows.reverse());
}

export function outlookRanges(plan: Plan, outlook: Outlook): Figure {
  const edges = rangeEdges(outlook.terminalWealth, targetOf(plan));
  const ends = outlook.outcomes();
  const drawn = { probabilityBelow: (wealth: number) => bisectLeft(ends, wealth) / ends.length };
  const [shares, exact] = [drawn, modelLaw(plan)].map((law) => sharesOf(edges, law));
  return {
    caption: `The bars allow for error in the estimates. In brackets is the chance if they are exact. ${COLOURS}`,
    drawing: rangeBars(plan, edges, shares, (k) => `${percent(shares[k])} (${percent(exact[k])})`),
  };
}

export function terminalWealth(plan: Plan): Figure | Reason {
  const { problem, lambda, terminalWealth: end } = plan;
  const law = plan.wealthAt(plan.horizon);
  if (Math.max(lambda, end.p95) - end.p05 <= NARROWEST * Math.abs(lambda)) return shortfallTail(plan, law);
  const edges = rangeEdges(end, targetOf(plan));
  const shares = sharesOf(edges, modelLaw(plan));
  return {
    caption: sentences(
      plan.tails
        ? `Simulated, from ${count(plan.tails.paths, 'path')}.`
        : `Wealth ends no higher than λ = ${amountsFor(problem)(lambda)}, and the long tail is on the side of losses.`,
      COLOURS,
    ),
    drawing: rangeBars(plan, edges, shares, (k) => percent(shares[k])),
  };
}

/** Each strategy's histogram, summed from the left. Half of the few paths that it leaves out are taken to lie below it. */
function chancesBelow(run: PlanSimulation): Figure {
  const curve = (strategy: string, shares: readonly number[]): Layer => {
    const below = cumsum([(1 - sum(shares)) / 2, ...shares]);
    return { shape: 'line', ...STRATEGIES[strategy], points: zip(run.histogramEdges, [...below]) };
  };
  const others = BENCHMARKS.flatMap((name) => {
    const other = run.benchmarks?.[name];
    return other?.reachable ? [curve(name, other.histogram)] : [];
  });
  return {
    caption: `Where ${count(run.paths, 'path')} ended. Lower is better. The plan's line is steep where its outcomes crowd.`,
    drawing: graph(
      moneyAxis('Terminal wealth', { tight: true }),
      { name: 'Chance of ending below', type: 'percent', include: [0, 1] },
      [curve('plan', run.histogram), ...others, { shape: 'vertical', name: 'Target', pen: REFERENCE, at: run.target }],
    ),
  };
}

export function simulatedTerminalWealth(run: PlanSimulation): Figure | Reason {
  const { histogramEdges: edges, benchmarks } = run;
  if (run.exact.terminalWealth.std === 0 && run.trading.traded === 0) return CERTAIN;
  if (sum(run.histogram) === 0) return `${count(run.paths, 'path')} are too few to show a distribution.`;
  if (run.histogram.some((share) => share > SPIKE)) return chancesBelow(run);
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
