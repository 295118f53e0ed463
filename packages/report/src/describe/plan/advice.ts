import { chance, count, money, percent } from '@conelq/model';
import type { AdvisedPlan } from '@conelq/portfolio';
import { blocksFor } from '../../document/document.ts';
import type { Block, Context, Document, Paragraph, TableBlock } from '../../document/document.ts';
import { amountsFor, exactPercent, inYears } from '../../document/words.ts';
import { describeSolution } from '../families.ts';
import { holdingsTable } from './holdings.ts';
import { benchmarkTable } from './tables.ts';
import { assumptionTable } from './terms.ts';

const UNCAPPED = 'It borrows ever more after losses, even in debt. A lender who stops it turns a bad run into ruin.';

function outlook({ settings, terminalWealth: end, lambda }: AdvisedPlan): Paragraph {
  const { wealth, contribution, years } = settings;
  const amount = amountsFor(settings);
  const stake = `${amount(wealth + contribution * years)} put in${contribution < 0 ? ', net of withdrawals' : ''}`;
  const [low, high, median] = [end.p05, end.p95, end.median].map(amount);
  const range = low === high ? `at ${low}` : `between ${low} and ${high}, and in half above ${median}`;
  return {
    title: `What may come of it after ${inYears(years)}, if the estimates are right`,
    sentences: [
      `In 9 cases of 10 you end ${range}.`,
      `The chance of missing the target is ${chance(end.probabilityBelowTarget)}: it is an average, and no promise.`,
      `The chance of losing money (ending below the ${stake}) is ${chance(end.probabilityOfLoss)}.`,
      end.probabilityBelowZero > 0 && `The chance of ending in debt is ${chance(end.probabilityBelowZero)}.`,
      `The worst 5% of cases average ${amount(end.expectedShortfall05)}. The standard deviation is ${amount(end.std)}.`,
      `The plan takes less risk when ahead and more when behind. It never aims above ${amount(lambda)}.`,
      settings.maxLeverage === 'none' && UNCAPPED,
    ],
  };
}

/** A simulation cannot tell a small chance from none. */
function roughly(share: number): string {
  if (share < 0.01) return '<1%';
  return share > 0.99 ? '>99%' : percent(share, 0);
}

function stressTable({ stress, settings }: AdvisedPlan): TableBlock {
  const amount = amountsFor(settings);
  const row = (label: string, show: (one: (typeof stress)[number]) => string): string[] => [label, ...stress.map(show)];
  const debt = row('Chance of debt on the way', ({ trading }) => roughly(trading.probabilityOfDebt));
  return {
    title: `If the assets earn less than estimated (simulated, with ${count(stress[0].rebalance, 'trading date')})`,
    header: row('Share of the estimated return over cash', ({ premiumScale }) => exactPercent(premiumScale)),
    rows: [
      row('Half of the cases end below', ({ terminalWealth }) => amount(terminalWealth.median)),
      row('1 case in 20 ends below', ({ terminalWealth }) => amount(terminalWealth.p05)),
      row('The worst 5% average', ({ terminalWealth }) => amount(terminalWealth.expectedShortfall05)),
      row('Chance of missing the target', ({ terminalWealth }) => roughly(terminalWealth.probabilityBelowTarget)),
      row('Chance of losing money', ({ terminalWealth }) => roughly(terminalWealth.probabilityOfLoss)),
      ...(stress.some(({ trading }) => trading.probabilityOfDebt > 0) ? [debt] : []),
    ],
  };
}

/** How well the history pins down what the first holdings earn over cash. */
function uncertainty({ estimate: { observations, periodsPerYear, from, to }, premium }: AdvisedPlan): string[] {
  const sample = `${count(observations, 'return')}, ${from} to ${to}`;
  const source = `The figures rest on estimates from ${inYears(observations / periodsPerYear)} of history (${sample}).`;
  if (!premium) return [source];
  return [
    source,
    `By those, the holdings earn ${percent(premium.value)} a year over cash, ` +
      `give or take ${percent(2 * premium.standardError)} (two standard errors).`,
    'Past winners tend to earn less later. `conelq backtest` shows how such plans fared on real prices.',
  ];
}

/** A plan in an investor's words. On a page, all that its family has to say of it follows. */
export function describeAdvice(plan: AdvisedPlan, { savedAs, timeUnit = 'years' }: Context): Document {
  const { settings, warnings, firstHoldings: first } = plan;
  const whole = describeSolution(plan, { timeUnit });
  const when = first.time === 0 ? 'today' : `once the first ${money(first.wealth, settings.target)} is paid in`;
  const hold: Block = { ...holdingsTable(`Hold ${when}`, plan, first.time, first.wealth), only: 'terminal' };
  const rest = [
    ...blocksFor('page', whole).map((block): Block => ({ ...block, only: 'page' })),
    assumptionTable(settings),
  ];
  if (plan.cashOnly) return { ...whole, warnings, blocks: [hold, ...rest] };
  const save = savedAs === undefined ? 'Save the plan with --out plan.json, and ask' : 'Ask';
  return {
    ...whole,
    warnings,
    blocks: [hold, outlook(plan), stressTable(plan), { ...benchmarkTable(plan), only: 'terminal' }, ...rest],
    caveats: [...(whole.caveats ?? []), ...uncertainty(plan)],
    advice: [
      `What to hold changes with time and wealth. ${save} about once a month:`,
      `  conelq policy ${savedAs ?? 'plan.json'} --time YEARS_GONE --wealth WEALTH_THEN`,
    ],
  };
}
