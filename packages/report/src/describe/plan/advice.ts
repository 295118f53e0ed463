import { count, money, percent } from '@conelq/model';
import type { AdvisedPlan } from '@conelq/portfolio';
import type { Block, Context, Document, Paragraph, TableBlock } from '../../document/document.ts';
import { amountsFor, exactPercent, inYears } from '../../document/words.ts';
import { describeSolution } from '../families.ts';
import { holdingsTable } from './holdings.ts';
import { roughly } from './outlook.ts';
import { assumptionTable } from './terms.ts';

const UNCAPPED = 'It borrows ever more after losses, even in debt. A lender who stops it turns a bad run into ruin.';

function behaviour({ settings, lambda }: AdvisedPlan): Paragraph {
  const { wealth, contribution, years } = settings;
  const amount = amountsFor(settings);
  const stake = `${amount(wealth + contribution * years)} put in${contribution < 0 ? ', net of withdrawals' : ''}`;
  return {
    title: 'How the plan behaves',
    sentences: [
      `The target is an average, and no promise. To lose money is to end below the ${stake}.`,
      `The plan takes less risk when ahead and more when behind. It never aims above ${amount(lambda)}.`,
      settings.maxLeverage === 'none' && UNCAPPED,
    ],
  };
}

function stressTable({ stress, settings, outlook }: AdvisedPlan): TableBlock {
  const amount = amountsFor(settings);
  const row = (label: string, show: (one: (typeof stress)[number]) => string): string[] => [label, ...stress.map(show)];
  const debt = row('Chance of debt on the way', ({ trading }) => roughly(trading.probabilityOfDebt));
  return {
    title: `If the assets earn less than estimated (simulated, with ${count(stress[0]?.rebalance ?? 0, 'trading date')})`,
    ...(outlook?.warning && { caption: "These start from the plan's own estimates, so trust the outlook more." }),
    header: row('Share of the estimated return over cash', ({ premiumScale }) => exactPercent(premiumScale)),
    rows:
      stress.length === 0
        ? []
        : [
            row('Half of the cases end below', ({ terminalWealth }) => amount(terminalWealth.median)),
            row('1 case in 20 ends below', ({ terminalWealth }) => amount(terminalWealth.p05)),
            row('Mean of the worst 5%', ({ terminalWealth }) => amount(terminalWealth.expectedShortfall05)),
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
    `By the plan's own estimates, the holdings earn ${percent(premium.value)} a year over cash, ` +
      `give or take ${percent(2 * premium.standardError)} (two standard errors).`,
    'Past winners tend to earn less later. The command conelq backtest shows how such plans fared on real prices.',
  ];
}

/** A plan in an investor's words. On a page, all that its family has to say of it follows. */
export function describeAdvice(plan: AdvisedPlan, { savedAs, timeUnit = 'years' }: Context): Document {
  const { settings, warnings, firstHoldings: first } = plan;
  const whole = describeSolution(plan, { timeUnit });
  const when = first.time === 0 ? 'today' : `once the first ${money(first.wealth, settings.target)} is paid in`;
  const hold: Block = { ...holdingsTable(`Hold ${when}`, plan, first.time, first.wealth), only: 'terminal' };
  const own = whole.blocks.flatMap((block): Block | [] => {
    if (block.topic === 'holdings') return hold;
    if (block.topic === (plan.outlook ? 'outlook' : 'model')) return block;
    return block.only === 'terminal' ? [] : { ...block, only: 'page' };
  });
  const assumptions = assumptionTable({ ...settings, cash: plan.estimate.cash, expect: plan.problem.views });
  if (plan.cashOnly) return { ...whole, warnings, blocks: [...own, assumptions] };
  const figures = own.findLastIndex(({ only, topic }) => topic && !only) + 1;
  const save = savedAs === undefined ? 'Save the plan with --out plan.json, and ask' : 'Ask';
  return {
    ...whole,
    warnings,
    blocks: [...own.slice(0, figures), behaviour(plan), stressTable(plan), ...own.slice(figures), assumptions],
    caveats: [...(whole.caveats ?? []), ...uncertainty(plan)],
    advice: [
      `What to hold changes with time and wealth. ${save} about once a month:`,
      `  conelq policy ${savedAs ?? 'plan.json'} --time YEARS_GONE --wealth WEALTH_THEN`,
    ],
  };
}
