import { chance, count, money, percent, short } from '@conelq/model';
import type { Benchmarks, GridError, Plan } from '@conelq/portfolio';
import { table } from '../terminal/table.ts';
import { bindingLines } from './lq.ts';

/** With more assets than this, holdings are listed by size, and those of zero are left out. */
const FEW_ASSETS = 8;
/** Past this many holdings, the smallest are summed. */
const MOST_HOLDINGS = 25;

const scaleOf = ({ problem }: Plan): number => Math.max(Math.abs(problem.wealth), Math.abs(problem.target));

/** A table of the money in each asset and in cash, with its share of a positive `wealth`. */
export function holdingsTable(plan: Plan, amounts: readonly number[], wealth: number): string[] {
  const total = (rows: readonly (readonly [string, number])[]): number => rows.reduce((sum, [, held]) => sum + held, 0);
  const all = plan.assets.map((name, i) => [name, amounts[i]] as const);
  const largest = all.filter(([, held]) => held !== 0).sort((a, b) => Math.abs(b[1]) - Math.abs(a[1]));
  const shown = all.length > FEW_ASSETS ? largest.slice(0, MOST_HOLDINGS) : all;
  const hidden = all.length - shown.length;
  const others = shown.length ? count(hidden, 'other asset') : `all ${count(hidden, 'asset')}`;
  const rest = hidden ? [[others, total(largest.slice(MOST_HOLDINGS))] as const] : [];
  const scale = Math.max(scaleOf(plan), Math.abs(wealth));
  const cash = wealth - total(all);
  const rows = [...shown, ...rest, [money(cash, scale).startsWith('-') ? 'cash (borrowed)' : 'cash', cash] as const];
  return table(rows.map(([name, held]) => [name, money(held, scale), wealth > 0 ? percent(held / wealth) : '']));
}

/** A plan's caution about its own risk, with a line for each sentence. */
export function riskLines({ riskNote }: Plan): string[] {
  return riskNote?.split(/(?<=\.) /) ?? [];
}

function outcomes(plan: Plan): string[] {
  const { terminalWealth: end, expectedPenalty } = plan;
  const amount = (value: number): string => money(value, scaleOf(plan));
  return table([
    ['mean', amount(end.mean)],
    ['standard deviation', amount(end.std)],
    ['median', amount(end.median)],
    ['9 in 10 outcomes', `${amount(end.p05)} to ${amount(end.p95)}`],
    ['mean of the worst 5%', amount(end.expectedShortfall05)],
    ['chance of missing the target', chance(end.probabilityBelowTarget)],
    ['chance of losing money', chance(end.probabilityOfLoss)],
    ['chance of ending in debt', chance(end.probabilityBelowZero)],
    ...(expectedPenalty > 0 ? [['expected penalty', short(expectedPenalty)]] : []),
  ]);
}

/** The plan's deviation and 5% quantile beside its benchmarks'. */
export function comparison(plan: Plan, { buyAndHold, constantMix }: Benchmarks): string[] {
  const amount = (value: number): string => money(value, scaleOf(plan));
  const row = (name: string, other: Benchmarks['buyAndHold']): string[] =>
    other.reachable
      ? [name, amount(other.std), amount(other.p05), other.p05Method === 'simulated' ? '(simulated)' : '']
      : [name, 'out of reach', '', `(mean at most ${amount(other.highestTarget)})`];
  return table([
    ['', 'deviation', '5% quantile', ''],
    ['this plan', amount(plan.terminalWealth.std), amount(plan.terminalWealth.p05), ''],
    row('constant mix', constantMix),
    row('buy and hold', buyAndHold),
  ]);
}

function gridNote({ lambda, std, holdings }: GridError, amount: (value: number) => string): string {
  const errors = `${amount(lambda)} in λ, ${amount(std)} in the deviation and ${amount(holdings)} in a holding`;
  return `Solved on a grid, which leaves errors of about ${errors}.`;
}

/** What to hold today, what may come of it, and how that compares. `end` names the horizon, as in `after 10 years`. */
export function planSummary(plan: Plan, end = `at t = ${short(plan.horizon)}`): string[] {
  const { problem, gridError, benchmarks, samples = [] } = plan;
  const amount = (value: number): string => money(value, scaleOf(plan));
  const today = ['', 'Hold today', ...holdingsTable(plan, plan.control(0, problem.wealth), problem.wealth)];
  if (plan.cashOnly) {
    const reached = `it comes to ${amount(plan.terminalWealth.mean)} ${end}`;
    return [`Cash alone meets the target of ${amount(problem.target)}: ${reached}. Hold nothing risky.`, ...today];
  }
  // The paper's λ is quoted to more digits than money is.
  const lambda = Math.abs(plan.lambda) < 10_000 ? short(plan.lambda, 7) : money(plan.lambda);
  return [
    `The least-variance plan from ${amount(problem.wealth)} to an expected ${amount(problem.target)} ${end}.`,
    `It steers towards λ = ${lambda}, and takes less risk the nearer it gets.`,
    ...today,
    ...['', `Wealth ${end}`, ...outcomes(plan), ...riskLines(plan)],
    ...(benchmarks ? ['', 'Other ways to the same mean', ...comparison(plan, benchmarks)] : []),
    ...(plan.benchmarksNote ? ['', plan.benchmarksNote] : []),
    ...samples.flatMap(({ t, mean, std }) => [
      '',
      `At t = ${t} wealth has mean ${amount(mean)} and deviation ${amount(std)}. With the mean, hold`,
      ...holdingsTable(plan, plan.control(t, mean), mean),
    ]),
    ...(gridError ? ['', gridNote(gridError, amount)] : []),
  ];
}

/** The constraints that shape an uncapped plan. */
export function planBindingLines({ binding, cashOnly }: Plan): string[] {
  return binding?.length && !cashOnly ? ['', 'Constraints', ...bindingLines(binding)] : [];
}
