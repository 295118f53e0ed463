import { count, exactMoney, listNames, type GoalProblem } from '@conelq/model';
import type { GoalOutlook, GoalPlan, GoalStrategyOutlook } from '@conelq/portfolio';
import type { TableBlock } from '../../document/document.ts';
import {
  atTime,
  exactPercent,
  GOAL_BENCHMARKS,
  GOAL_STRATEGY_NAMES,
  sentences,
  type Amount,
} from '../../document/words.ts';
import { groupedBy, rangesOf } from '../plan/tables.ts';
import { AIMS, each, GOAL_HEADER, goalCells, holdsInWords, IF_EXACT, sampledChance } from './words.ts';

const BAD_CASE = '1 in 20 ends below';

export function outlookTable(outlook: GoalOutlook, amount: Amount): TableBlock {
  const row = (name: string, own: GoalStrategyOutlook): string[] => [
    name,
    ...goalCells(own, amount, sampledChance),
    ...[own.terminalWealth.median, own.terminalWealth.p05].map(amount),
  ];
  return {
    title: 'Compared with simpler strategies, allowing for error in the estimates',
    header: ['Strategy', ...GOAL_HEADER, 'Middle outcome', BAD_CASE],
    rows: [
      row(GOAL_STRATEGY_NAMES.plan, outlook),
      ...GOAL_BENCHMARKS.map((name) => row(GOAL_STRATEGY_NAMES[name], outlook.benchmarks[name])),
    ],
  };
}

export function modelTable(
  { goal, terminalWealth, benchmarks, measure, problem }: GoalPlan,
  amount: Amount,
): TableBlock {
  const strategies = [
    { name: GOAL_STRATEGY_NAMES.plan, goal, p05: terminalWealth.p05 },
    ...GOAL_BENCHMARKS.map((key) => {
      const own = benchmarks[key];
      return { name: { text: GOAL_STRATEGY_NAMES[key], remark: holdsInWords(own) }, goal: own.goal, p05: own.p05 };
    }),
  ];
  const squared = measure === 'squared-shortfall';
  return {
    title: IF_EXACT,
    caption: sentences(
      `The mix and the glide path are those with ${AIMS[measure]}, under the same payments and limits.`,
      problem.floor !== undefined && 'Near the floor, each holds less than its mix says.',
    ),
    header: ['Strategy', ...GOAL_HEADER, ...(squared ? ['Root mean square shortfall'] : []), BAD_CASE],
    rows: strategies.map((own) => [
      own.name,
      ...goalCells(own.goal, amount),
      ...(squared ? [amount(own.goal.rmsShortfall)] : []),
      amount(own.p05),
    ]),
  };
}

function limitsInWords(problem: GoalProblem): string[] {
  const { assets, mixes, maxLeverage, maxWeight = [], maxVolatility, constraints } = problem;
  if (mixes) return [`only the mixes ${listNames(mixes.map(({ name }) => name))}`];
  const capped = [...maxWeight.keys()].filter((i) => Number.isFinite(maxWeight[i]));
  const kinds = new Set(constraints.map(({ field }) => field.split(/[.[]/)[1]));
  const shorts = constraints.filter(({ field }) => field.includes('longOnly')).length < assets.length;
  return [
    shorts ? 'short sales allowed' : 'no short sales',
    maxLeverage === 1 ? 'no borrowing' : `holdings of at most ${exactPercent(maxLeverage)} of wealth`,
    ...groupedBy(capped, (i) => exactPercent(maxWeight[i])).map(([cap, alike]) => {
      const names = alike.length === assets.length ? 'any one asset' : listNames(alike.map((i) => assets[i]));
      return `at most ${cap} in ${names}`;
    }),
    ...(maxVolatility === undefined ? [] : [`a volatility of at most ${exactPercent(maxVolatility)}`]),
    ...[...kinds].filter((kind) => kind && kind !== 'longOnly'),
  ];
}

/** Everything that the plan was told or took by default. */
export function termsTable({ problem }: GoalPlan, amount: Amount, unit?: string): TableBlock {
  const { wealth, payments, floor, rebalance, measure, inflation, views = {} } = problem;
  const ranges = rangesOf(problem);
  const span = (ends: string[]): string => `${[...new Set(ends)].join(' to ')} ${each(unit)}`;
  const withdraws = ranges.contribution[1] <= 0 && ranges.contribution[0] < 0;
  const rows = {
    'Wealth today': amount(wealth),
    [withdraws ? 'Taken out' : 'Paid in']: ranges.contribution.some(Boolean)
      ? span(ranges.contribution.map((flow) => amount(withdraws ? -flow : flow)))
      : '',
    Payments: listNames(
      payments.map(
        ({ time, amount: sum }) => `${exactMoney(Math.abs(sum))} ${sum < 0 ? 'out' : 'in'} ${atTime(time, unit)}`,
      ),
    ),
    Floor: floor === undefined ? '' : amount(floor),
    'Interest on cash': span(ranges.rate.map((rate) => exactPercent(rate, 3))) + (inflation ? ', after inflation' : ''),
    Inflation: inflation ? `${exactPercent(inflation)} ${each(unit)}: every amount is in today's money` : '',
    Views: listNames(Object.entries(views).map(([asset, drift]) => `${asset} earns ${exactPercent(drift)}`)),
    Limits: limitsInWords(problem).join('; '),
    Aim: `${AIMS[measure]} (measure ${measure})`,
    Trading: `on ${count(rebalance, 'date')}, at no cost`,
  };
  return {
    title: 'Assumptions',
    header: ['Term', 'Value'],
    obviousHeader: true,
    wordColumns: 2,
    rows: Object.entries(rows).filter(([, value]) => value),
  };
}
