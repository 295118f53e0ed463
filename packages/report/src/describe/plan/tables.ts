import { count, listNames, money, percent, short, type PortfolioProblem } from '@conelq/model';
import type { Plan } from '@conelq/portfolio';
import type { Block, Context, TableBlock } from '../../document/document.ts';
import { amountsFor, BENCHMARKS, exactPercent, STRATEGY_NAMES } from '../../document/words.ts';
import { OUTCOMES, outcomeText } from './outcomes.ts';
import { IF_EXACT } from './outlook.ts';

/** An entry of the data that varies is looked at in this many equal steps, and at as many of its breaks. */
const PROBES = 48;
/** Below this size λ is quoted to seven digits, as the paper's is. */
const SMALL_LAMBDA = 10_000;

/** Some items under each of their keys, in the order of first appearance. */
export function groupedBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): [string, Item[]][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups];
}

/** The least and the most that the rate and the contribution take. */
export function rangesOf(problem: PortfolioProblem): Record<'rate' | 'contribution', number[]> {
  const { horizon, breaks, variation } = problem;
  const steps = variation === 'none' ? [] : Array.from({ length: PROBES }, (_, i) => horizon * ((i + 1) / PROBES));
  const data = [0, ...steps, ...breaks].map((t) => {
    const { rate, contribution } = problem.at(t);
    return { rate, contribution };
  });
  const range = (values: number[]): number[] => [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b)));
  return {
    rate: range(data.map(({ rate }) => rate)),
    contribution: range(data.map(({ contribution }) => contribution)),
  };
}

export function problemTable(
  { problem, assets }: Plan,
  ranges: ReturnType<typeof rangesOf>,
  { timeUnit }: Context,
): Block {
  const amount = amountsFor(problem);
  const { inflation, views = {} } = problem;
  const span = (ends: string[]): string => [...new Set(ends)].join(' to ');
  const kinds = groupedBy(problem.constraints, ({ field }) => field.split(/[.[]/)[1]);
  return {
    title: 'The problem',
    only: 'page',
    caption: 'The rate and the contribution are for each unit of time, and the rate is compounded continuously.',
    header: ['Input', 'Value'],
    rows: [
      ['Wealth today', amount(problem.wealth)],
      [problem.lambda === undefined ? 'Target' : 'λ', amount(problem.target)],
      [timeUnit ? `Horizon (${timeUnit})` : 'Horizon', short(problem.horizon)],
      ...(inflation ? [["Inflation (all money is today's)", exactPercent(inflation, 3)]] : []),
      [
        inflation ? 'Risk-free rate, after inflation' : 'Risk-free rate',
        span(ranges.rate.map((rate) => exactPercent(rate, 3))),
      ],
      ['Contribution', span(ranges.contribution.map(amount))],
      [`Assets (${assets.length})`, listNames(assets)],
      ...Object.entries(views).map(([asset, drift]) => [`Your view of the drift of ${asset}`, exactPercent(drift, 3)]),
      ['Constraints, and how many', kinds.map(([key, { length }]) => `${key} (${length})`).join(', ') || 'none'],
      ['Cap on leverage', problem.maxLeverage ? exactPercent(problem.maxLeverage) : 'none'],
    ],
  };
}

export function outcomeTable({
  problem,
  terminalWealth,
  lambda,
  riskFreeWealth,
  expectedPenalty,
  tails,
}: Plan): TableBlock {
  const amount = amountsFor(problem);
  const aim = Math.abs(lambda) < SMALL_LAMBDA ? short(lambda, 7) : money(lambda);
  return {
    title: `Terminal wealth, ${IF_EXACT}`,
    caption: `The plan aims for no more than λ = ${aim}, and takes less risk the nearer it gets.`,
    header: ['Figure', 'Value'],
    obviousHeader: true,
    rows: [
      ...OUTCOMES.map(([key, name]) => {
        const text = outcomeText(key, terminalWealth[key], amount);
        if (!tails || key === 'mean' || key === 'std') return [name, text];
        if (terminalWealth[key] === 0 && key.startsWith('probability'))
          return [name, { text, remark: `simulated: none of ${count(tails.paths, 'path')}` }];
        const error = tails.standardErrors[key];
        const written = (size: number): string => (key.startsWith('probability') ? percent(size, 2) : amount(size));
        return [name, { text, remark: written(error) === written(0) ? 'simulated' : `simulated, ± ${written(error)}` }];
      }),
      ['Cash alone would give', amount(riskFreeWealth)],
      ...(expectedPenalty > 0 ? [['Expected penalty', short(expectedPenalty)]] : []),
    ],
  };
}

export function benchmarkTable({ benchmarks, terminalWealth: end, problem }: Plan): TableBlock {
  const amount = amountsFor(problem);
  const others = BENCHMARKS.flatMap((strategy): TableBlock['rows'] => {
    const [name, other] = [STRATEGY_NAMES[strategy], benchmarks?.[strategy]];
    if (!other) return [];
    if (!other.reachable)
      return [[{ text: name, remark: `Its mean is at most ${amount(other.highestTarget)}.` }, 'out of reach', '']];
    const remark = other.p05Method === 'simulated' ? 'simulated' : undefined;
    return [[name, amount(other.std), { text: amount(other.p05), remark }]];
  });
  return {
    title: `Other ways to the same mean, ${IF_EXACT}`,
    header: ['Strategy', 'Standard deviation', '5% quantile'],
    rows: benchmarks ? [[STRATEGY_NAMES.plan, outcomeText('std', end.std, amount), amount(end.p05)], ...others] : [],
  };
}
