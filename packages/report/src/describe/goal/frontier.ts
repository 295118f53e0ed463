import { count } from '@conelq/model';
import type { GoalFigures, GoalFrontier, GoalFrontierPoint } from '@conelq/portfolio';
import type { Context, Data, Document, TableBlock } from '../../document/document.ts';
import { amountsFor, GOAL_BENCHMARKS, GOAL_STRATEGY_NAMES, sentences } from '../../document/words.ts';
import { TAKEN_AS_KNOWN } from '../plan/outcomes.ts';
import {
  afterHorizon,
  AIMS,
  GAMBLES,
  GOAL_HEADER,
  goalCells,
  gridChance,
  sampledChance,
  SHORTFALL_MEANING,
} from './words.ts';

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
  const [odds, shortfall] = goalCells(last.outlook ?? last.goal, amount, last.outlook ? sampledChance : gridChance);
  const withError: TableBlock = {
    title: 'Allowing for error in the estimates',
    header: ['Goal', ...GOAL_HEADER],
    rows: points.flatMap(({ target, outlook }) =>
      outlook ? [[amount(target), ...goalCells(outlook, amount, sampledChance)]] : [],
    ),
  };
  const compared = last.goalBenchmarks ? GOAL_BENCHMARKS : [];
  const cell = (figures?: GoalFigures): TableBlock['rows'][number][number] =>
    figures ? { text: gridChance(figures.chance), remark: amount(figures.shortfall) } : '';
  const exact: TableBlock = {
    title: 'If the estimates are exact: the chance, with the expected shortfall',
    caption: `Each goal has its own plan, the one with ${AIMS[measure]}.`,
    header: ['Goal', GOAL_STRATEGY_NAMES.plan, ...compared.map((name) => GOAL_STRATEGY_NAMES[name])],
    rows: points.map(({ target, goal, goalBenchmarks }) => [
      amount(target),
      cell(goal),
      ...compared.map((name) => cell(goalBenchmarks?.[name])),
    ]),
  };
  return {
    subject: 'Chance against goal',
    answer: sentences(
      `Cash alone gives ${amount(riskFreeWealth)} ${afterHorizon(horizon, timeUnit)}, from ${amount(wealth)} today.`,
      `A goal of ${amount(last.target)} has a chance of ${odds}, with an expected shortfall of ${shortfall}.`,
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
      frontier.benchmarksNote,
      !last.outlook && TAKEN_AS_KNOWN,
    ],
    blocks: [
      { id: 'goal-frontier', title: 'The chance of each goal', make: (draw) => draw.chanceByGoal(frontier) },
      withError,
      exact,
    ],
    data: () => frontierData(frontier),
  };
}
