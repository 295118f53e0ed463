import { chance, exactMoney, listNames, percent } from '@conelq/model';
import type { Plan } from '@conelq/portfolio';
import type { Block, ChartBlock, ChartTools, Context, Document, Sentence } from '../../document/document.ts';
import { ranked } from '../../document/ranking.ts';
import { amountsFor, atTime, cashName, CERTAIN, exactPercent, sentences, targetOf } from '../../document/words.ts';
import { frontierCharts } from '../frontier.ts';
import { everyHolding, holdingsData, holdingsTable } from './holdings.ts';
import { namedOutcomes, pathsTitle } from './outcomes.ts';
import { IF_EXACT, limitsOf, outlookBenchmarks, outlookNumbers, outlookTable, outlookText } from './outlook.ts';
import { benchmarkTable, outcomeTable, problemTable, rangesOf } from './tables.ts';

/** What one family of plans adds to the description that they all share. */
export interface PlanDetails {
  /** The chart of one branch's gains. */
  gains(draw: ChartTools, side: 'positive' | 'negative'): ReturnType<ChartBlock['make']>;
  /** How many targets its frontier is drawn with, if not the default. */
  readonly frontierPoints?: number;
  /** Charts that the family draws in its own way. */
  readonly charts?: Partial<Record<ChartBlock['id'], ChartBlock['make']>>;
  readonly caveats?: readonly Sentence[];
  readonly blocks?: readonly Block[];
}

/** A chance of debt above this is worth a warning. */
const NOTABLE_DEBT = 0.001;
const NOTHING_YET = 'There is nothing to invest until money is paid in.';
/** The first purchase of a plan that starts empty is taken at this share of its horizon. */
const FIRST_PURCHASE_SHARE = 1e-3;

/** What a plan that starts empty does with its first money. */
function firstPurchase(plan: Plan): string {
  const t = plan.time ? 1 : FIRST_PURCHASE_SHARE * plan.horizon;
  const wealth = plan.wealthAt(t).mean;
  const held = plan.control(t, wealth);
  const bought = ranked(held).filter((i) => held[i] > 0);
  const names = bought.map((i) => `${plan.assets[i]} (${percent(held[i] / wealth, 0)})`);
  return names.length > 0 ? `put the first payments in ${listNames(names)}` : 'invest the payments as they come';
}

function planCharts(plan: Plan, { gains, frontierPoints, charts }: PlanDetails): ChartBlock[] {
  const { mean: target, std, p05 } = plan.terminalWealth;
  const risky = (id: ChartBlock['id'], title: string, make: ChartBlock['make']): ChartBlock => {
    return { id, title, make: plan.cashOnly ? () => CERTAIN : (charts?.[id] ?? make) };
  };
  const exact = plan.cashOnly ? '' : `, ${IF_EXACT}`;
  return [
    {
      id: 'wealth-fan',
      title: `Wealth over time${exact}`,
      make: charts?.['wealth-fan'] ?? ((draw) => draw.wealthFan(plan, draw.time)),
    },
    ...(plan.outlook && !plan.cashOnly
      ? []
      : [risky('terminal-wealth', `Distribution of terminal wealth${exact}`, (draw) => draw.terminalWealth(plan))]),
    risky('risky-share', 'Risky share by time and wealth', (draw) => draw.riskyShare(plan, draw.time)),
    risky('glide-path', 'Holdings over time', (draw) => draw.glidePath(plan, draw.time)),
    risky('wealth-paths', pathsTitle(plan), (draw) => draw.wealthPaths(draw.simulateWealth(plan), draw.time)),
    ...frontierCharts((draw) => draw.frontier(plan, frontierPoints), { target, std, p05 }),
    risky('gains-negative', 'Gains below the safe wealth', (draw) => gains(draw, 'negative')),
    risky('gains-positive', 'Gains above the safe wealth', (draw) => gains(draw, 'positive')),
  ];
}

/** A clause for the money that is paid in or taken out on the way, if there is any. */
function flowText({ problem }: Plan, [least, most]: readonly number[]): string {
  if (least !== most) return ', counting the scheduled contributions';
  const total = amountsFor(problem)(Math.abs(least) * problem.horizon);
  return least === 0 ? '' : `, ${least > 0 ? 'paying in' : 'taking out'} ${total} on the way`;
}

function outlookBlocks(plan: Plan, when: string): Block[] {
  const { outlook, problem } = plan;
  if (!outlook) return [];
  const title = 'Wealth over time, allowing for error in the estimates';
  return [
    {
      id: 'outlook-fan',
      title,
      make: (draw) => draw.outlookFan(outlook, { ...problem, target: targetOf(plan) }, draw.time),
    },
    { id: 'terminal-wealth', title: 'Where wealth may end', make: (draw) => draw.outlookRanges(plan, outlook) },
    { ...outlookTable(plan, outlook, when), topic: 'outlook' },
    { ...outlookBenchmarks(plan, outlook), topic: 'outlook' },
  ];
}

export function describePlan(plan: Plan, context: Context, details: PlanDetails): Document {
  const { problem, horizon, cash, terminalWealth: end, samples = [] } = plan;
  const { wealth, target } = problem;
  const amount = amountsFor(problem);
  const when = atTime(horizon, context.timeUnit);
  const ranges = rangesOf(problem);
  const flow = flowText(plan, ranges.contribution);
  const held = plan.control(0, wealth);
  const startsEmpty = !plan.cashOnly && wealth === 0 && !held.some(Boolean);
  const opening: Block[] = [
    { id: 'holdings', title: 'Holdings today', make: (draw) => (startsEmpty ? NOTHING_YET : draw.holdingsToday(plan)) },
    { ...holdingsTable('Hold today', plan, 0, wealth), only: 'terminal', topic: 'holdings' },
  ];
  const inputs = problemTable(plan, ranges, context);
  const common = { subject: 'Investment plan', data: () => holdingsData(plan, wealth, held, cash) };
  if (plan.cashOnly) {
    return {
      ...common,
      answer: `Hold nothing risky: cash alone comes to ${amount(end.mean)} ${when}${flow}, which meets the target of ${amount(target)}.`,
      numbers: [
        ['Wealth today', amount(wealth)],
        ['Target', amount(target)],
        ['Terminal wealth', amount(end.mean)],
      ],
      blocks: [...opening, ...planCharts(plan, details), inputs],
    };
  }
  const total = (sign: number): number => held.reduce((sum, value) => sum + Math.max(0, sign * value), 0);
  const sales = total(-1) > 0 ? ` and sell ${amount(total(-1))} short` : '';
  const first = startsEmpty ? firstPurchase(plan) : `put ${amount(total(1))} in risky assets today${sales}`;
  const later = samples.map(({ t, mean, std }) => {
    const title = `At t = ${t} wealth has mean ${amount(mean)} and deviation ${amount(std)}. With the mean, hold`;
    return holdingsTable(title, plan, t, mean);
  });
  const { outlook, outlookNote } = plan;
  const diverges = !outlook && problem.driftError !== undefined;
  const debt = (outlook ?? plan).terminalWealth.probabilityBelowZero;
  return {
    ...common,
    lead: [outlook?.warning, diverges && outlookNote],
    answer: sentences(
      outlook && outlookText(outlook, targetOf(plan), amount, when),
      `To go from ${amount(wealth)} to an expected ${amount(targetOf(plan))} ${when}${flow}${flow && ','}`,
      `with the least variance, ${first}, and adjust as wealth moves.`,
      problem.lambda !== undefined &&
        `That ends nearest to λ = ${exactMoney(problem.lambda)} in mean square. Its mean stands for the target.`,
    ),
    numbers: outlook ? outlookNumbers(outlook, amount) : namedOutcomes(end, amount),
    caveats: [
      cashName(amount(cash)) !== 'Cash' && `The plan borrows ${amount(-cash)} today.`,
      debt > NOTABLE_DEBT && `It ends in debt with a chance of ${chance(debt)}.`,
      !outlook && plan.riskNote,
      problem.inflation ? `All money is today's, after inflation of ${exactPercent(problem.inflation, 3)}.` : undefined,
      plan.benchmarksNote,
      ...(details.caveats ?? []),
      limitsOf(outlook !== undefined, diverges ? undefined : outlookNote, plan.tails?.method),
    ],
    blocks: [
      ...opening,
      ...outlookBlocks(plan, when),
      ...planCharts(plan, details),
      { ...outcomeTable(plan), only: outlook && 'page', topic: 'model' },
      { ...benchmarkTable(plan), topic: 'model' },
      inputs,
      everyHolding(plan, context.timeUnit),
      ...later,
      ...(details.blocks ?? []),
    ],
  };
}
