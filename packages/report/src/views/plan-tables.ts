import { count, percent, short, type PortfolioProblem } from '@conelq/model';
import type { Plan } from '@conelq/portfolio';
import { group } from 'd3-array';
import { cashName, listedAssets } from '../charts/holdings.ts';
import { wealthTimes } from '../charts/sampling.ts';
import { amountsFor, BENCHMARKS, STRATEGIES } from '../charts/vocabulary.ts';
import { leftToRight } from '../markup.ts';
import type { Table } from '../types.ts';
import { sentences, type Context } from '../view.ts';
import { intervalsText } from './lq.ts';
import { OUTCOMES, outcomeText } from './outcomes.ts';

const rateText = (rate: number): string => `${short(100 * rate, 3)}%`;

/** The least and the most that an entry of the data takes, among the times that the charts show. */
export function rangeOf(problem: PortfolioProblem, key: 'rate' | 'contribution'): number[] {
  const values = (problem.variation === 'none' ? [0] : wealthTimes(problem)).map((t) => problem.at(t)[key]);
  return [Math.min(...values), Math.max(...values)];
}

/** Each kind of constraint by its key in a problem file, with the number of its rows. */
function constraintsText({ constraints }: PortfolioProblem): string {
  const kinds = group(constraints, ({ field }) => field.split(/[.[]/)[1]);
  return [...kinds].map(([key, { length }]) => `${key} (${length})`).join(', ') || 'none';
}

function problemTable({ problem, assets }: Plan, { timeUnit }: Context): Table {
  const amount = amountsFor(problem);
  const span = (key: 'rate' | 'contribution', text: (value: number) => string): string =>
    [...new Set(rangeOf(problem, key).map(text))].join(' to ');
  return {
    title: 'The problem',
    caption: 'The rate and the contribution are for each unit of time, and the rate is compounded continuously.',
    header: ['Input', 'Value'],
    rows: [
      ['Wealth today', amount(problem.wealth)],
      ['Target', amount(problem.target)],
      [timeUnit ? `Horizon (${timeUnit})` : 'Horizon', short(problem.horizon)],
      ['Risk-free rate', span('rate', rateText)],
      ['Contribution', span('contribution', amount)],
      ['Assets', String(assets.length)],
      ['Constraints, and how many', constraintsText(problem)],
      ['Cap on leverage', problem.maxLeverage === undefined ? 'none' : `${short(100 * problem.maxLeverage)}%`],
    ],
  };
}

function outcomeTable(plan: Plan): Table {
  const { terminalWealth: end, gridError, expectedPenalty } = plan;
  const amount = amountsFor(plan.problem);
  const error = gridError && `about ${short(gridError.lambda, 2)} in λ and ${short(gridError.std, 2)} in the deviation`;
  return {
    title: 'Terminal wealth',
    caption: error && `The plan is solved on a grid, which leaves an error of ${error}.`,
    header: ['Figure', 'Value'],
    rows: [
      ...OUTCOMES.map(([key, name]) => [name, outcomeText(key, end[key], amount)]),
      ['λ, the most that the plan aims for', amount(plan.lambda)],
      ['Cash alone would give', amount(plan.riskFreeWealth)],
      ...(expectedPenalty > 0 ? [['Expected penalty', short(expectedPenalty)]] : []),
    ],
  };
}

function benchmarkTable({ benchmarks, terminalWealth: end, problem }: Plan): Table {
  const amount = amountsFor(problem);
  const others = BENCHMARKS.flatMap((strategy): Table['rows'] => {
    const [{ name }, other] = [STRATEGIES[strategy], benchmarks?.[strategy]];
    if (!other) return [];
    if (!other.reachable)
      return [[{ text: name, remark: `Its mean is at most ${amount(other.highestTarget)}.` }, 'out of reach', '']];
    const remark = other.p05Method === 'simulated' ? 'simulated' : undefined;
    return [[name, amount(other.std), { text: amount(other.p05), remark }]];
  });
  return {
    title: 'Other ways to the same mean',
    header: ['Strategy', 'Standard deviation', '5% quantile'],
    rows: benchmarks ? [[STRATEGIES.plan.name, outcomeText('std', end.std, amount), amount(end.p05)], ...others] : [],
  };
}

function holdingsTable(plan: Plan): Table {
  const { wealth } = plan.problem;
  const { drift, covariance, rate } = plan.problem.at(0);
  const amount = amountsFor(plan.problem);
  const row = (name: string, held: number, growth: number, variance: number): string[] => [
    name,
    amount(held),
    ...(wealth > 0 ? [percent(held / wealth)] : []),
    ...[growth, Math.sqrt(variance)].map(rateText),
  ];
  const held = plan.control(0, wealth);
  const listed = listedAssets(held);
  const unheld = plan.assets.filter((_, i) => !listed.includes(i));
  return {
    title: 'Every holding today',
    caption: sentences(
      "Drift and volatility are today's, for one unit of time.",
      unheld.length > 0 && `Not held (${count(unheld.length, 'asset')}): ${leftToRight(unheld.join(', '))}.`,
    ),
    header: ['Asset', 'Money', ...(wealth > 0 ? ['Share'] : []), 'Drift', 'Volatility'],
    rows: [
      ...listed.map((i) => row(plan.assets[i], held[i], drift[i], covariance[i][i])),
      row(cashName(plan), plan.cash, rate, 0),
    ],
  };
}

/** Constraints that bind at the same times share a row, since a large market has hundreds. */
function bindingTable({ binding = [] }: Plan): Table {
  const alike = [...group(binding, intervalsText)];
  const rows = alike.map(([times, same]) => [leftToRight(same.map(({ constraint }) => constraint).join('; ')), times]);
  return { title: 'Constraints that bind', header: ['Constraints', 'Times'], wordColumns: 2, rows };
}

export function planTables(plan: Plan, context: Context): Table[] {
  if (plan.cashOnly) return [problemTable(plan, context)];
  return [
    outcomeTable(plan),
    benchmarkTable(plan),
    problemTable(plan, context),
    holdingsTable(plan),
    bindingTable(plan),
  ];
}
