import type { Frontier, FrontierPoint } from '@conelq/portfolio';
import { max } from 'd3-array';
import { BENCHMARKS, sentences } from '../document/words.ts';
import { graph, type Layer, type Point } from '../drawing/graph.ts';
import type { Figure } from '../drawing/sheet.ts';
import { INK } from '../drawing/style.ts';
import { moneyAxis, STRATEGIES } from './vocabulary.ts';

type Risk = Pick<FrontierPoint, 'target' | 'std' | 'p05'>;

/** Points are marked on a curve that has no more than this many. */
const FEW_POINTS = 5;
/** Deviations get a logarithmic axis when a benchmark's is this many times the plan's. */
const FAR_RISKIER = 50;

function risksOf({ points }: Frontier, strategy: (typeof BENCHMARKS)[number] | 'plan'): Risk[] {
  const risks = points.flatMap(({ target, benchmarks, ...own }) => {
    const risk = strategy === 'plan' ? own : benchmarks?.[strategy];
    return risk && 'std' in risk ? [{ target, std: risk.std, p05: risk.p05 }] : [];
  });
  return risks.sort((a, b) => a.target - b.target);
}

function curves(frontier: Frontier, place: (risk: Risk) => Point, own?: Risk): Layer[] {
  const lines = (['plan', ...BENCHMARKS] as const).flatMap((strategy): Layer[] => {
    const { name, pen } = STRATEGIES[strategy];
    const points = risksOf(frontier, strategy).map(place);
    return points.length > 0 ? [{ shape: 'line', name, pen, points, marked: points.length <= FEW_POINTS }] : [];
  });
  return own
    ? [...lines, { shape: 'dots', name: 'This plan', pen: { colour: INK, outline: 'diamond' }, points: [place(own)] }]
    : lines;
}

function remarks({ points, benchmarksNote }: Frontier): string {
  const cut = BENCHMARKS.filter((name) => points.some(({ benchmarks }) => benchmarks?.[name].reachable === false));
  return sentences(benchmarksNote, cut.length > 0 && 'A benchmark has no points at targets that it cannot reach.');
}

/** The frontiers of variance, with a plan's `own` point if there is one. */
export function deviations(frontier: Frontier, own?: Risk): Figure {
  const highest = (risks: Risk[]): number => max(risks, ({ std }) => std) ?? 0;
  const others = BENCHMARKS.flatMap((name) => risksOf(frontier, name));
  const type = highest(others) > FAR_RISKIER * highest(risksOf(frontier, 'plan')) ? 'log' : 'linear';
  const penalised = frontier.points.some(({ expectedPenalty }) => expectedPenalty > 0);
  return {
    caption: sentences(
      'The least standard deviation that each expected wealth takes. Further left is better.',
      penalised && 'The plan minimises variance plus its penalty, and the benchmarks variance alone.',
      remarks(frontier),
    ),
    drawing: graph(
      moneyAxis('Standard deviation of terminal wealth', { type, include: [0] }),
      moneyAxis('Expected terminal wealth'),
      curves(frontier, ({ std, target }) => [std, target], own),
    ),
  };
}

export function tails(frontier: Frontier, own?: Risk): Figure {
  const simulated = frontier.points.some(({ benchmarks }) => {
    return benchmarks?.buyAndHold.reachable && benchmarks.buyAndHold.p05Method === 'simulated';
  });
  const foreseen = frontier.points
    .flatMap(({ target, outlook }): Point[] => (outlook?.terminalWealth ? [[target, outlook.terminalWealth.p05]] : []))
    .sort(([a], [b]) => a - b);
  const name = 'The plan, allowing for error in the estimates';
  const outlook: Layer = { shape: 'line', name, pen: { colour: INK }, points: foreseen, marked: true };
  return {
    caption: sentences(
      foreseen.length > 0
        ? 'All lines but the black one take the estimates as exact.'
        : 'The lines take the estimates as exact.',
      'One outcome in twenty is below the line. Higher is better, and less variance need not mean a better worst case.',
      frontier.p05Method && 'The quantiles are simulated.',
      simulated && 'The quantile of buy and hold is simulated.',
      remarks(frontier),
    ),
    drawing: graph(moneyAxis('Expected terminal wealth'), moneyAxis('5% quantile of terminal wealth'), [
      ...curves(frontier, ({ target, p05 }) => [target, p05], own),
      ...(foreseen.length > 0 ? [outlook] : []),
    ]),
  };
}
