import type { GoalFigures, GoalFrontier, GoalPlan } from '@conelq/portfolio';
import { mean } from 'd3-array';
import { GOAL_BENCHMARKS, GOAL_STRATEGY_NAMES, sentences } from '../../document/words.ts';
import type { Axis } from '../../drawing/axis.ts';
import { graph, type Layer } from '../../drawing/graph.ts';
import type { Drawing, Figure } from '../../drawing/sheet.ts';
import { REFERENCE, SERIES } from '../../drawing/style.ts';
import { moneyAxis } from '../vocabulary.ts';

interface Odds {
  readonly goal: GoalFigures;
  readonly outlook?: GoalFigures;
}

type Curve<Point> = readonly [name: string, figures: (point: Point) => GoalFigures | undefined];

const WITH_ERROR: Curve<Odds> = ['Allowing for error in the estimates', ({ outlook }) => outlook];
const EXACT: Curve<Odds> = ['If the estimates are exact', ({ goal }) => goal];

/** The chance above the expected shortfall, since neither is to be read alone. */
function chanceAndShortfall<Point>(
  axis: Axis,
  points: readonly (readonly [x: number, point: Point])[],
  curves: readonly Curve<Point>[],
  marks: readonly Layer[] = [],
): Drawing {
  const present = curves.filter(([, of]) => points.some(([, point]) => of(point)));
  const layers = (key: keyof GoalFigures): Layer[] => [
    ...present.map(([name, of], i): Layer => {
      const line = points.map(([x, point]) => [x, of(point)?.[key] ?? NaN] as const).sort(([a], [b]) => a - b);
      return { shape: 'line', name, pen: SERIES[i], marked: true, points: line };
    }),
    ...marks,
  ];
  const unnamed = layers('shortfall').map((layer) =>
    layer.shape === 'shading' ? layer : { ...layer, name: undefined },
  );
  const panels = [
    graph(axis, { name: 'Chance of reaching the goal', type: 'percent', include: [0, 1] }, layers('chance')),
    graph(axis, moneyAxis('Expected shortfall', { include: [0] }), unnamed),
  ];
  return (width) => panels.flatMap((panel) => panel(width));
}

export function chanceBySaving(plan: GoalPlan): Figure {
  const { problem, times } = plan;
  const curve = plan.savingCurve();
  const own = mean(times.slice(0, -1), (t) => problem.at(t).contribution) ?? 0;
  const nearest = curve.reduce((a, b) => (Math.abs(b.contribution - own) < Math.abs(a.contribution - own) ? b : a));
  const sign = nearest.contribution < 0 ? -1 : 1;
  const each = problem.timeUnit ? `each ${problem.timeUnit}` : 'per unit of time';
  return {
    caption: sentences(
      `Each point is the best plan for that amount ${sign > 0 ? 'saved' : 'spent'}, with everything else the same.`,
      problem.variation !== 'none' && 'The amount varies over time, and the axis gives its mean.',
    ),
    drawing: chanceAndShortfall(
      moneyAxis(`${sign > 0 ? 'Paid in' : 'Taken out'} ${each}`),
      curve.map((point) => [sign * point.contribution, point] as const),
      [WITH_ERROR, EXACT],
      [{ shape: 'vertical', name: 'This plan', pen: REFERENCE, at: sign * nearest.contribution }],
    ),
  };
}

export function chanceByGoal({ points }: GoalFrontier): Figure {
  const others = GOAL_BENCHMARKS.map((name): Curve<(typeof points)[number]> => {
    return [GOAL_STRATEGY_NAMES[name], ({ goalBenchmarks }) => goalBenchmarks?.[name]];
  });
  return {
    caption: sentences(
      'Each point is the best plan for that goal.',
      points.some(({ goalBenchmarks }) => goalBenchmarks) &&
        'The constant mix and the glide path take the estimates as exact.',
    ),
    drawing: chanceAndShortfall(
      moneyAxis('Goal'),
      points.map((point) => [point.target, point] as const),
      [WITH_ERROR, EXACT, ...others],
    ),
  };
}
