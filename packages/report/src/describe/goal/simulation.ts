import { count, percent, short } from '@conelq/model';
import type { GoalSimulation } from '@conelq/portfolio';
import type { Context, Document, TableBlock } from '../../document/document.ts';
import {
  amountsFor,
  atTime,
  exactPercent,
  GOAL_BENCHMARKS,
  GOAL_STRATEGY_NAMES,
  sentences,
} from '../../document/words.ts';
import { pathsTitle } from '../plan/outcomes.ts';
import { limitsOf } from '../plan/outlook.ts';
import {
  GOAL_HEADER,
  goalCells,
  NO_MARGIN,
  oddsOf,
  reaching,
  sampledChance,
  SHORTFALL_MEANING,
  WITH_ERROR,
} from './words.ts';

const PATH_COLUMNS = ['plan', 'invested', ...GOAL_BENCHMARKS] as const;

export function describeGoalSimulation(run: GoalSimulation, { timeUnit }: Context): Document {
  const { goal, terminalWealth: end, exact, tradingCost, premiumScale, probabilityBelowFloor, times, outlook } = run;
  const amount = amountsFor(run);
  const strategies = [
    { ...run, name: GOAL_STRATEGY_NAMES.plan },
    ...GOAL_BENCHMARKS.map((key) => ({ ...run.benchmarks[key], name: GOAL_STRATEGY_NAMES[key] })),
  ];
  const costs = <Cell>(cell: Cell): Cell[] => (tradingCost > 0 ? [cell] : []);
  const cost = tradingCost > 0 ? `a trading cost of ${exactPercent(tradingCost)}` : 'no trading cost';
  const rows = strategies.map(({ name, goal: own, terminalWealth: { median, p05 }, trading }) => [
    name,
    `${percent(own.chance)} ± ${percent(own.standardErrors.chance)}`,
    `${amount(own.shortfall)} ± ${amount(own.standardErrors.shortfall)}`,
    ...[median, p05, ...costs(trading.costs)].map(amount),
  ]);
  const { median, p05 } = exact.terminalWealth;
  const table: TableBlock = {
    title: 'On the same prices (± one standard error)',
    caption: sentences(
      `The paths have ${count(run.rebalance, 'trading date')} and ${cost} (seed ${run.seed}).`,
      "The last row is the solver's own figure, with free trading in the market that the plan assumes.",
    ),
    header: ['Strategy', ...GOAL_HEADER, 'Middle outcome', '1 in 20 ends below', ...costs('Mean costs')],
    rows: [
      ...rows,
      ['The plan in theory', ...goalCells(exact.goal, amount), ...[median, p05, ...costs(0)].map(amount)],
    ],
  };
  const aim = `${reaching(run.target, amount)} ${atTime(run.horizon, timeUnit)}`;
  const market =
    premiumScale === 1
      ? 'that take the estimates as exact'
      : `that earn ${short(premiumScale)} times the estimated return over cash`;
  return {
    subject: 'Simulation',
    lead: [outlook?.warning],
    answer: sentences(
      outlook && oddsOf(WITH_ERROR, aim, outlook, amount, sampledChance),
      oddsOf(`On ${count(run.paths, 'price path')} ${market}`, outlook ? 'that' : aim, goal, amount, sampledChance),
      probabilityBelowFloor !== undefined &&
        `That of ending below the floor is ${sampledChance(probabilityBelowFloor)}.`,
    ),
    numbers: [
      ...(outlook ? [['Chance in the outlook', sampledChance(outlook.chance)] as const] : []),
      ['Chance on these paths', sampledChance(goal.chance)],
      ['Their expected shortfall', amount(goal.shortfall)],
      ['1 in 20 of them ends below', amount(end.p05)],
    ],
    warnings: run.warnings,
    caveats: [SHORTFALL_MEANING, NO_MARGIN, limitsOf(outlook !== undefined, run.outlookNote)],
    blocks: [
      { id: 'wealth-fan', title: 'Wealth over time', make: (draw) => draw.simulatedGoalFan(run, draw.time) },
      { id: 'wealth-paths', title: pathsTitle(run), make: (draw) => draw.goalPaths(run, draw.time) },
      table,
    ],
    data: () => [
      ['path', 't', ...PATH_COLUMNS],
      ...run.samplePaths.flatMap((path, i) =>
        times.map((t, k) => [i + 1, t, ...PATH_COLUMNS.map((key) => path[key][k])]),
      ),
    ],
  };
}
