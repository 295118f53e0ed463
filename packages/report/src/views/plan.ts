import { chance, percent, short } from '@conelq/model';
import type { Plan } from '@conelq/portfolio';
import { frontierCharts } from '../charts/frontier.ts';
import { gainsOverTime } from '../charts/gains.ts';
import { amountsFor, cashName, holdingsToday } from '../charts/holdings.ts';
import { riskyShare } from '../charts/risky-share.ts';
import { BENCHMARKS, STRATEGIES, timeAxis } from '../charts/vocabulary.ts';
import { CERTAIN, terminalWealth, wealthFan, wealthPaths } from '../charts/wealth.ts';
import type { Table } from '../types.ts';
import type { ChartDraft, Context, Figure, Headline, Reason, View } from '../view.ts';
import { intervalsText } from './lq.ts';
import { keyOutcomes, OUTCOMES, outcomeText } from './outcomes.ts';

/** A chance of debt above this is worth a warning. */
const NOTABLE_DEBT = 0.001;
const NO_GAINS =
  'Under a cap on leverage, holdings are not a gain times a distance. The map of risky share shows them.';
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

function planCharts(plan: Plan, context: Context): ChartDraft[] {
  const { problem, terminalWealth: end } = plan;
  const time = timeAxis(context);
  const ifRisky = (make: ChartDraft['make']) => (): Figure | Reason => (plan.cashOnly ? CERTAIN : make());
  const gains = GAINS.map(({ side, place, meaning }): ChartDraft => {
    const source = { problem, names: plan.assets, K: (t: number) => plan.at(t)[side].K };
    const draw = (): Figure => gainsOverTime(source, time, 'holding per unit of distance', meaning);
    const make = ifRisky(() => (problem.maxLeverage === undefined ? draw() : NO_GAINS));
    return { id: `gains-${side}`, title: `Gains ${place} the safe wealth`, make };
  });
  return [
    { id: 'holdings', title: 'Holdings today', make: () => holdingsToday(plan) },
    { id: 'wealth-fan', title: 'Wealth over time', make: () => wealthFan(plan, time) },
    { id: 'terminal-wealth', title: 'Distribution of terminal wealth', make: ifRisky(() => terminalWealth(plan)) },
    { id: 'risky-share', title: 'Risky share by time and wealth', make: ifRisky(() => riskyShare(plan, time)) },
    {
      id: 'wealth-paths',
      title: 'The plan and its benchmarks on the same prices',
      make: ifRisky(() => wealthPaths(context.wealthPaths(plan), time)),
    },
    ...frontierCharts(() => context.frontier(plan), { target: end.mean, std: end.std, p05: end.p05 }),
    ...gains,
  ];
}

function headline(plan: Plan, { timeUnit }: Context): Headline {
  const { problem, horizon, terminalWealth: end } = plan;
  const { wealth, target } = problem;
  const amount = amountsFor(problem);
  const when = timeUnit && horizon !== 1 ? `after ${short(horizon)} ${timeUnit}` : `at t = ${short(horizon)}`;
  if (plan.cashOnly) {
    return {
      answer: `Hold nothing risky: cash alone comes to ${amount(end.mean)} ${when}, which meets the target.`,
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
  const borrows = cashName(plan) !== 'Cash';
  return {
    answer: `To go from ${amount(wealth)} to an expected ${amount(target)} ${when} with the least risk, put ${amount(total(1))} in risky assets today${sales}, and adjust as wealth moves.`,
    numbers: keyOutcomes(end, amount),
    warnings: [
      ...(borrows ? [`The plan borrows ${amount(-plan.cash)} today.`] : []),
      ...(end.probabilityBelowZero > NOTABLE_DEBT
        ? [`It ends in debt with a chance of ${chance(end.probabilityBelowZero)}.`]
        : []),
      'These figures take the drift and covariance as known. Estimates from history are not forecasts.',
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
    rows: benchmarks ? [[STRATEGIES.plan.name, amount(end.std), amount(end.p05)], ...others] : [],
  };
}

function holdingsTable(plan: Plan): Table {
  const { wealth } = plan.problem;
  const amount = amountsFor(plan.problem);
  const row = (name: string, held: number): string[] => [
    name,
    amount(held),
    ...(wealth > 0 ? [percent(held / wealth)] : []),
  ];
  return {
    title: 'Every holding today',
    header: ['Asset', 'Money', ...(wealth > 0 ? ['Share of wealth'] : [])],
    rows: [...plan.control(0, wealth).map((held, i) => row(plan.assets[i], held)), row(cashName(plan), plan.cash)],
  };
}

function bindingTable({ binding = [] }: Plan): Table {
  const rows = binding.map((each) => [each.constraint, intervalsText(each)]);
  return { title: 'Constraints that bind', header: ['Constraint', 'Times'], wordColumns: 2, rows };
}

export function planView(plan: Plan, context: Context): View {
  return {
    subject: 'Investment plan',
    charts: planCharts(plan, context),
    text: () => ({
      ...headline(plan, context),
      after: plan.cashOnly ? [] : [outcomeTable(plan), benchmarkTable(plan), holdingsTable(plan), bindingTable(plan)],
    }),
  };
}
