import type { Estimate } from '@conelq/market';
import { chance, count, money, percent } from '@conelq/model';
import type { Plan, SettledTerms } from '@conelq/portfolio';
import { inYears, termRows } from '../investing/terms.ts';
import { table } from '../terminal/table.ts';
import { comparison, holdingsTable } from './plan.ts';

type Amount = (figure: number) => string;

function outlook({ terminalWealth: end, lambda }: Plan, terms: SettledTerms, amount: Amount): string[] {
  const { wealth, contribution, years } = terms;
  const stake = amount(wealth + contribution * years);
  const debt = `The chance of ending in debt is ${chance(end.probabilityBelowZero)}.`;
  return [
    `In 9 cases of 10 you end between ${amount(end.p05)} and ${amount(end.p95)}, and in half above ${amount(end.median)}.`,
    `The chance of missing the target is ${chance(end.probabilityBelowTarget)}: it is an average, and no promise.`,
    `The chance of losing money (ending below the ${stake} put in) is ${chance(end.probabilityOfLoss)}.`,
    ...(end.probabilityBelowZero > 0 ? [debt] : []),
    `The worst 5% of cases average ${amount(end.expectedShortfall05)}. The standard deviation is ${amount(end.std)}.`,
    `The plan sells after gains and buys after losses, and gives up any chance of more than ${amount(lambda)}.`,
  ].map((line) => `  ${line}`);
}

/** How well the history pins down what today's holdings earn over cash. */
function uncertainty(plan: Plan, { rate }: SettledTerms, market: Estimate): string[] {
  const { drift, covariance, observations, periodsPerYear, from, to } = market;
  const years = observations / periodsPerYear;
  const source = `These figures rest on estimates from ${inYears(years)} of history (${count(observations, 'return')}, ${from} to ${to}).`;
  const held = plan.assets.map((asset) => plan.holdings[asset]);
  const size = held.reduce((total, amount) => total + Math.abs(amount), 0);
  if (size === 0) return [source];
  const weighted = (values: readonly number[]): number =>
    values.reduce((total, value, i) => total + (value * held[i]) / size, 0);
  const premium = weighted(drift.map((mu) => mu - rate));
  const error = Math.sqrt(weighted(covariance.map(weighted)) / years);
  return [
    source,
    `There today's holdings earned ${percent(premium)} a year over cash, give or take ${percent(2 * error)} (two standard errors).`,
    'They were chosen for having done well, so expect less. `conelq backtest` shows how such plans fared.',
  ];
}

function nextSteps({ years, wealth }: SettledTerms, savedAs?: string): string[] {
  const command = `conelq policy ${savedAs ?? 'plan.json'} --time ${Math.min(1, years / 2)} --wealth ${wealth || 'X'}`;
  const save = savedAs === undefined ? 'Save the plan with --out plan.json, and ask' : 'Ask';
  return [`What to hold changes with time and wealth. ${save} each month or so, as in`, `  ${command}`];
}

/** A plan from price files, in an investor's words. `savedAs` is the file that `--out` wrote. */
export function adviceSummary(plan: Plan, terms: SettledTerms, market: Estimate, savedAs?: string): string[] {
  const { wealth, target, years } = terms;
  const amount: Amount = (figure) => money(figure, Math.max(wealth, target));
  const after = `after ${inYears(years)}`;
  const today = ['', 'Hold today', ...holdingsTable(plan, plan.control(0, wealth), wealth)];
  const assumptions = ['', 'Assumptions', ...table(termRows(terms), 2)];
  if (plan.cashOnly) {
    const reached = `it comes to ${amount(plan.riskFreeWealth)} ${after}`;
    return [
      `Cash alone meets the target of ${amount(target)}: ${reached}. Hold nothing risky.`,
      ...today,
      ...assumptions,
    ];
  }
  return [
    `From ${amount(wealth)} today to ${amount(target)} on average ${after}, with the least variance.`,
    ...today,
    ...['', `What may come of it ${after}`, ...outlook(plan, terms, amount)],
    ...(plan.benchmarks ? ['', 'Other ways to the same average', ...comparison(plan, plan.benchmarks)] : []),
    ...assumptions,
    ...['', ...uncertainty(plan, terms, market)],
    ...['', ...nextSteps(terms, savedAs)],
  ];
}
