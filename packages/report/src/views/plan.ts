import { chance, listNames, percent, short } from '@conelq/model';
import type { Plan } from '@conelq/portfolio';
import { frontierCharts } from '../charts/frontier.ts';
import { gainsOverTime } from '../charts/gains.ts';
import { cashName, glidePath, holdingsToday } from '../charts/holdings.ts';
import { riskyShare } from '../charts/risky-share.ts';
import { ranked } from '../charts/series.ts';
import { CERTAIN, terminalWealth } from '../charts/terminal.ts';
import { amountsFor, timeAxis } from '../charts/vocabulary.ts';
import { pathsTitle, wealthFan, wealthPaths } from '../charts/wealth.ts';
import {
  sentences,
  type ChartDraft,
  type Context,
  type Figure,
  type Headline,
  type Reason,
  type View,
} from '../view.ts';
import { keyOutcomes, TAKEN_AS_KNOWN } from './outcomes.ts';
import { planTables, rangeOf } from './plan-tables.ts';

/** A chance of debt above this is worth a warning. */
const NOTABLE_DEBT = 0.001;
const NO_GAINS = 'Under a cap on leverage, holdings are not a gain times a distance, so there are no gains.';
const NOTHING_YET = 'There is nothing to invest until money is paid in.';
/** The first purchase of a plan that starts empty is taken at this share of its horizon. */
const SOON = 1e-3;
const GAINS = [
  {
    side: 'negative',
    place: 'below',
    meaning: 'The plan holds K̄(t) times the distance from wealth up to the safe wealth.',
  },
  {
    side: 'positive',
    place: 'above',
    meaning: 'K̂(t) applies only if trading on separate dates overshoots the safe wealth.',
  },
] as const;

/** Whether the plan will take risk, but has nothing to take it with today. */
function startsEmpty(plan: Plan): boolean {
  return !plan.cashOnly && plan.problem.wealth === 0 && !plan.control(0, 0).some(Boolean);
}

/** What a plan that starts empty does with its first money. */
function firstPurchase(plan: Plan): string {
  const t = SOON * plan.horizon;
  const wealth = plan.wealthAt(t).mean;
  const held = plan.control(t, wealth);
  const bought = ranked(held).filter((i) => held[i] > 0);
  const names = bought.map((i) => `${plan.assets[i]} (${percent(held[i] / wealth, 0)})`);
  return names.length > 0 ? `put the first payments in ${listNames(names)}` : 'invest the payments as they come';
}

function planCharts(plan: Plan, context: Context): ChartDraft[] {
  const { problem, terminalWealth: end } = plan;
  const time = timeAxis(context);
  const ifRisky = (make: ChartDraft['make']) => (): Figure | Reason => (plan.cashOnly ? CERTAIN : make());
  const gains = GAINS.map(({ side, place, meaning }): ChartDraft => {
    const source = { problem, names: plan.assets, K: (t: number) => plan.gainAt(t, side) };
    const draw = (): Figure => gainsOverTime(source, time, 'holding per unit of distance', meaning);
    const make = ifRisky(() => (problem.maxLeverage === undefined ? draw() : NO_GAINS));
    return { id: `gains-${side}`, title: `Gains ${place} the safe wealth`, make };
  });
  return [
    { id: 'holdings', title: 'Holdings today', make: () => (startsEmpty(plan) ? NOTHING_YET : holdingsToday(plan)) },
    { id: 'wealth-fan', title: 'Wealth over time', make: () => wealthFan(plan, time) },
    { id: 'terminal-wealth', title: 'Distribution of terminal wealth', make: ifRisky(() => terminalWealth(plan)) },
    { id: 'risky-share', title: 'Risky share by time and wealth', make: ifRisky(() => riskyShare(plan, time)) },
    { id: 'glide-path', title: 'Holdings over time', make: ifRisky(() => glidePath(plan, time)) },
    {
      id: 'wealth-paths',
      title: pathsTitle(plan),
      make: ifRisky(() => wealthPaths(context.wealthPaths(plan), time)),
    },
    ...frontierCharts(() => context.frontier(plan), { target: end.mean, std: end.std, p05: end.p05 }),
    ...gains,
  ];
}

/** A clause for the money that is paid in or taken out on the way, if there is any. */
function flowText({ problem }: Plan): string {
  const [least, most] = rangeOf(problem, 'contribution');
  if (least !== most) return ', counting the scheduled contributions';
  const total = amountsFor(problem)(Math.abs(least) * problem.horizon);
  return least === 0 ? '' : `, ${least > 0 ? 'paying in' : 'taking out'} ${total} on the way`;
}

function headline(plan: Plan, { timeUnit }: Context): Headline {
  const { problem, horizon, terminalWealth: end } = plan;
  const { wealth, target } = problem;
  const amount = amountsFor(problem);
  const when = timeUnit && horizon !== 1 ? `after ${short(horizon)} ${timeUnit}` : `at t = ${short(horizon)}`;
  const flow = flowText(plan);
  if (plan.cashOnly) {
    return {
      answer: `Hold nothing risky: cash alone comes to ${amount(end.mean)} ${when}${flow}, which meets the target.`,
      numbers: [
        ['Wealth today', amount(wealth)],
        ['Target', amount(target)],
        ['Terminal wealth', amount(end.mean)],
      ],
    };
  }
  const held = plan.control(0, wealth);
  const total = (sign: number): number => held.reduce((sum, value) => sum + Math.max(0, sign * value), 0);
  const sales = total(-1) > 0 ? ` and sell ${amount(total(-1))} short` : '';
  const first = startsEmpty(plan) ? firstPurchase(plan) : `put ${amount(total(1))} in risky assets today${sales}`;
  const borrows = cashName(plan) !== 'Cash';
  return {
    answer: sentences(
      `To go from ${amount(wealth)} to an expected ${amount(target)} ${when}${flow}${flow && ','}`,
      `with the least risk, ${first}, and adjust as wealth moves.`,
    ),
    numbers: keyOutcomes(end, amount),
    warnings: [
      ...(borrows ? [`The plan borrows ${amount(-plan.cash)} today.`] : []),
      ...(end.probabilityBelowZero > NOTABLE_DEBT
        ? [`It ends in debt with a chance of ${chance(end.probabilityBelowZero)}.`]
        : []),
      ...(plan.riskNote ? [plan.riskNote] : []),
      TAKEN_AS_KNOWN,
    ],
  };
}

export function planView(plan: Plan, context: Context): View {
  return {
    subject: 'Investment plan',
    charts: planCharts(plan, context),
    text: () => ({
      ...headline(plan, context),
      after: planTables(plan, context),
    }),
  };
}
