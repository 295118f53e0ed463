import { count } from '@conelq/model';
import type { GoalFigures, GoalFrontier, GoalFrontierPoint } from '@conelq/portfolio';
import type { Context, Data, Document, TableBlock } from '../../document/document.ts';
import { amountsFor, atTime, GOAL_BENCHMARKS, GOAL_STRATEGY_NAMES, sentences } from '../../document/words.ts';
import { limitsOf } from '../plan/outlook.ts';
import { AIMS, GAMBLES, GOAL_HEADER, goalCells, gridChance, IF_EXACT, oddsOf } from './words.ts';
import { NO_MARGIN, reaching, sampledChance, SHORTFALL_MEANING, WITH_ERROR } from './words.ts';

const FIGURES = ['chance', 'shortfall', 'rmsShortfall'] as const;

/** One row for each goal. A column's name says whose figure it is, unless it is the plan's own in the model. */
function frontierData({ points }: GoalFrontier): Data {
  const sources: [string, (point: GoalFrontierPoint) => GoalFigures | undefined][] = [
    ['', ({ goal }) => goal],
    ['outlook', ({ outlook }) => outlook],
    ...GOAL_BENCHMARKS.map((name): (typeof sources)[number] => [name, ({ goalBenchmarks }) => goalBenchmarks?.[name]]),
  ];
  const present = sources.filter(([, of]) => points.some(of));
  const named = (prefix: string, key: string): string => (prefix ? prefix + key[0].toUpperCase() + key.slice(1) : key);
  return [
    ['goal', ...present.flatMap(([prefix]) => FIGURES.map((key) => named(prefix, key))), 'std', 'p05'],
    ...points.map((point) => [
      point.target,
      ...present.flatMap(([, of]) => FIGURES.map((key) => of(point)?.[key])),
      ...[point.std, point.p05],
    ]),
  ];
}

export function describeGoalFrontier(frontier: GoalFrontier, { timeUnit }: Context): Document {
  const { points, wealth, horizon, riskFreeWealth, measure } = frontier;
  const last = points.reduce((highest, point) => (point.target > highest.target ? point : highest));
  const amount = amountsFor({ wealth, target: last.target });
  const [figures, write] = last.outlook ? [last.outlook, sampledChance] : [last.goal, gridChance];
  const [odds, shortfall] = goalCells(figures, amount, write);
  const withError: TableBlock = {
    title: WITH_ERROR,
    header: ['Goal', ...GOAL_HEADER],
    rows: points.flatMap(({ target, outlook }) =>
      outlook ? [[amount(target), ...goalCells(outlook, amount, sampledChance)]] : [],
    ),
  };
  const compared = last.goalBenchmarks ? GOAL_BENCHMARKS : [];
  const exact: TableBlock = {
    title: IF_EXACT,
    caption: sentences(
      `Each goal has its own plan, the one with ${AIMS[measure]}.`,
      compared.length > 0 && 'The best constant mix and glide path are chosen in the same way.',
    ),
    header: ['Goal', ...GOAL_HEADER, ...compared.flatMap((name) => [GOAL_STRATEGY_NAMES[name], 'Its shortfall'])],
    rows: points.map(({ target, goal, goalBenchmarks }) => [
      amount(target),
      ...goalCells(goal, amount),
      ...compared.flatMap((name) => (goalBenchmarks ? goalCells(goalBenchmarks[name], amount) : ['', ''])),
    ]),
  };
  return {
    subject: 'Chance against goal',
    answer: sentences(
      `Cash alone gives ${amount(riskFreeWealth)} ${atTime(horizon, timeUnit)}, from ${amount(wealth)} today.`,
      oddsOf(last.outlook ? WITH_ERROR : IF_EXACT, reaching(last.target, amount), figures, amount, write),
    ),
    numbers: [
      [`Highest of ${count(points.length, 'goal')}`, amount(last.target)],
      ['Its chance', odds],
      ['Its expected shortfall', shortfall],
    ],
    warnings: frontier.warnings,
    caveats: [
      SHORTFALL_MEANING,
      measure === 'chance' && GAMBLES,
      NO_MARGIN,
      frontier.benchmarksNote,
      limitsOf(last.outlook !== undefined, undefined),
    ],
    blocks: [
      { id: 'goal-frontier', title: 'The chance of each goal', make: (draw) => draw.chanceByGoal(frontier) },
      withError,
      exact,
    ],
    data: () => frontierData(frontier),
  };
}
