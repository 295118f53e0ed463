import type { Estimate } from '@conelq/market';
import { chance, count, money, percent } from '@conelq/model';
import type { Plan, SettledTerms } from '@conelq/portfolio';
import type { Stress } from '../investing/stress.ts';
import { exactPercent, inYears, termRows } from '../investing/terms.ts';
import { table } from '../terminal/table.ts';
import { comparison, holdingsTable, riskLines } from './plan.ts';

/** A plan from price files, and all that its summary tells beside it. */
export interface Advice {
  readonly plan: Plan;
  readonly terms: SettledTerms;
  readonly market: Estimate;
  readonly stress: readonly Stress[];
  /** The file that `--out` wrote. */
  readonly savedAs?: string;
}

type Amount = (figure: number) => string;

/** A grid error in today's holdings is mentioned when it is more than this share of wealth. */
const VISIBLE_ERROR = 0.01;
const MONTH = 1 / 12;
const UNCAPPED = 'It borrows ever more after losses, even in debt. A lender who stops it turns a bad run into ruin.';

function amountsOf({ wealth, target }: SettledTerms): Amount {
  return (figure) => money(figure, Math.max(wealth, target));
}

/** The holdings to show. With nothing to invest today, they are those after a month's contributions. */
function firstHoldings({ plan, terms }: Advice): { when: string; wealth: number; held: number[] } {
  const today = plan.control(0, terms.wealth);
  if (terms.wealth > 0 || plan.cashOnly || today.some(Boolean))
    return { when: 'today', wealth: terms.wealth, held: today };
  const t = Math.min(MONTH, terms.years);
  const wealth = terms.contribution * t;
  return { when: `once the first ${money(wealth, terms.target)} is paid in`, wealth, held: plan.control(t, wealth) };
}

function looseness({ plan, terms }: Advice, amount: Amount): string[] {
  const error = plan.gridError?.holdings ?? 0;
  if (error <= VISIBLE_ERROR * terms.wealth) return [];
  return [`These amounts are computed on a grid, and may be off by about ${amount(error)}.`];
}

function outlook({ plan, terms }: Advice, amount: Amount): string[] {
  const { terminalWealth: end, lambda } = plan;
  const { wealth, contribution, years } = terms;
  const stake = `${amount(wealth + contribution * years)} put in${contribution < 0 ? ', net of withdrawals' : ''}`;
  const [low, high, median] = [end.p05, end.p95, end.median].map(amount);
  const range = low === high ? `at ${low}` : `between ${low} and ${high}, and in half above ${median}`;
  const debt = `The chance of ending in debt is ${chance(end.probabilityBelowZero)}.`;
  return [
    `In 9 cases of 10 you end ${range}.`,
    `The chance of missing the target is ${chance(end.probabilityBelowTarget)}: it is an average, and no promise.`,
    `The chance of losing money (ending below the ${stake}) is ${chance(end.probabilityOfLoss)}.`,
    ...(end.probabilityBelowZero > 0 ? [debt] : []),
    `The worst 5% of cases average ${amount(end.expectedShortfall05)}. The standard deviation is ${amount(end.std)}.`,
    `The plan takes less risk when ahead and more when behind. It never aims above ${amount(lambda)}.`,
    ...(terms.maxLeverage === 'none' ? [UNCAPPED] : []),
    ...riskLines(plan),
  ].map((line) => `  ${line}`);
}

/** How well the history pins down what some holdings earn over cash. */
function uncertainty({ terms, market }: Advice, held: readonly number[]): string[] {
  const { drift, covariance, observations, periodsPerYear, from, to } = market;
  const years = observations / periodsPerYear;
  const sample = `${count(observations, 'return')}, ${from} to ${to}`;
  const source = `These figures rest on estimates from ${inYears(years)} of history (${sample}).`;
  const size = held.reduce((total, amount) => total + Math.abs(amount), 0);
  if (size === 0) return [source];
  const weighted = (values: readonly number[]): number =>
    values.reduce((total, value, i) => total + (value * held[i]) / size, 0);
  const premium = weighted(drift.map((mu) => mu - terms.rate));
  const error = Math.sqrt(weighted(covariance.map(weighted)) / years);
  return [
    source,
    `By them, the holdings above earn ${percent(premium)} a year over cash, ` +
      `give or take ${percent(2 * error)} (two standard errors).`,
    'Past winners tend to earn less later. `conelq backtest` shows how such plans fared on real prices.',
  ];
}

/** A simulation cannot tell a small chance from none. */
function roughly(share: number): string {
  if (share < 0.01) return '<1%';
  return share > 0.99 ? '>99%' : percent(share, 0);
}

function stressTable({ stress }: Advice, amount: Amount): string[] {
  const row = (label: string, show: (one: Stress) => string): string[] => [label, ...stress.map(show)];
  const debt = row('chance of debt on the way', ({ trading }) => roughly(trading.probabilityOfDebt));
  return table([
    row('share of the estimated return over cash', ({ premiumScale }) => exactPercent(premiumScale)),
    row('half of the cases end below', ({ terminalWealth }) => amount(terminalWealth.median)),
    row('1 case in 20 ends below', ({ terminalWealth }) => amount(terminalWealth.p05)),
    row('the worst 5% average', ({ terminalWealth }) => amount(terminalWealth.expectedShortfall05)),
    row('chance of missing the target', ({ terminalWealth }) => roughly(terminalWealth.probabilityBelowTarget)),
    row('chance of losing money', ({ terminalWealth }) => roughly(terminalWealth.probabilityOfLoss)),
    ...(stress.some(({ trading }) => trading.probabilityOfDebt > 0) ? [debt] : []),
  ]);
}

/** The same in sentences, for a report. */
export function stressNotes({ stress, terms }: Advice): string[] {
  return stress.map(
    ({ premiumScale, terminalWealth: end }) =>
      `If the assets earn ${exactPercent(premiumScale)} of their estimated return over cash, ` +
      `the chance of missing the target is ${roughly(end.probabilityBelowTarget)} and that of losing money ` +
      `${roughly(end.probabilityOfLoss)}, and 1 case in 20 ends below ${amountsOf(terms)(end.p05)} (simulated).`,
  );
}

function nextSteps({ savedAs }: Advice): string[] {
  const save = savedAs === undefined ? 'Save the plan with --out plan.json, and ask' : 'Ask';
  return [
    `What to hold changes with time and wealth. ${save} about once a month:`,
    `  conelq policy ${savedAs ?? 'plan.json'} --time YEARS_GONE --wealth WEALTH_THEN`,
  ];
}

/** A plan in an investor's words. */
export function adviceSummary(advice: Advice): string[] {
  const { plan, terms } = advice;
  const { wealth, target, years } = terms;
  const amount = amountsOf(terms);
  const after = `after ${inYears(years)}`;
  const first = firstHoldings(advice);
  const today = ['', `Hold ${first.when}`, ...holdingsTable(plan, first.held, first.wealth)];
  const assumptions = ['', 'Assumptions', ...table(termRows(terms), 2)];
  if (plan.cashOnly) {
    const reached = `it comes to ${amount(plan.riskFreeWealth)} ${after}`;
    return [
      `Cash alone meets the target of ${amount(target)}: ${reached}. Hold nothing risky.`,
      ...today,
      ...assumptions,
    ];
  }
  const dates = count(advice.stress[0].rebalance, 'trading date');
  return [
    `From ${amount(wealth)} today to ${amount(target)} on average ${after}, with the least variance.`,
    ...today,
    ...looseness(advice, amount),
    ...['', `What may come of it ${after}, if the estimates are right`, ...outlook(advice, amount)],
    ...['', `If the assets earn less than estimated (simulated, with ${dates})`, ...stressTable(advice, amount)],
    ...(plan.benchmarks ? ['', 'Other ways to the same average', ...comparison(plan, plan.benchmarks)] : []),
    ...assumptions,
    ...['', ...uncertainty(advice, first.held)],
    ...['', ...nextSteps(advice)],
  ];
}
