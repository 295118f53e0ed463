import { count, short } from '@conelq/model';
import type { Frontier, FrontierPoint } from '@conelq/portfolio';
import type { ChartBlock, ChartTools, Context, Data, Document, TableBlock } from '../document/document.ts';
import { amountsFor, atTime, BENCHMARKS, sentences, STRATEGY_NAMES, type Amount } from '../document/words.ts';
import { BAD, IF_EXACT, limitsOf, MIDDLE, outlookNumbers, outlookText, roughly } from './plan/outlook.ts';

type Benchmark = (typeof BENCHMARKS)[number];

/** The frontiers of variance and of the left tail, with a plan's `own` point if there is one. */
export function frontierCharts(
  frontier: (draw: ChartTools) => Frontier,
  own?: Pick<FrontierPoint, 'target' | 'std' | 'p05'>,
): ChartBlock[] {
  return [
    { id: 'frontier', title: `Efficient frontiers, ${IF_EXACT}`, make: (draw) => draw.deviations(frontier(draw), own) },
    { id: 'frontier-tail', title: 'Bad outcomes along the frontiers', make: (draw) => draw.tails(frontier(draw), own) },
  ];
}

/** One row for each point. A benchmark that cannot reach the target has empty cells. */
function frontierData({ points }: Frontier, compared: readonly Benchmark[]): Data {
  const columns = ['target', 'std', 'p05', 'lambda', 'expectedPenalty'] as const;
  const foreseen = points.some(({ outlook }) => outlook) ? ['outlook.median', 'outlook.p05', 'outlook.chance'] : [];
  const rows = points.map(({ outlook, ...point }) => [
    ...columns.map((column) => point[column]),
    ...compared.flatMap((name) => {
      const other = point.benchmarks?.[name];
      return other?.reachable ? [other.std, other.p05] : [undefined, undefined];
    }),
    ...(foreseen.length > 0 ? [outlook?.terminalWealth?.median, outlook?.terminalWealth?.p05, outlook?.chance] : []),
  ]);
  return [[...columns, ...compared.flatMap((name) => [`${name}Std`, `${name}P05`]), ...foreseen], ...rows];
}

function outlookTable({ points }: Frontier, amount: Amount): TableBlock {
  const rows = points.flatMap(({ target, outlook }) => {
    if (!outlook?.terminalWealth) return [];
    const { median, p05, standardErrors } = outlook.terminalWealth;
    return [
      [amount(target), amount(median), `${amount(p05)} ± ${amount(standardErrors.p05)}`, roughly(outlook.chance)],
    ];
  });
  return {
    title: 'What may come of each target, allowing for error in the estimates',
    header: ['Target', MIDDLE, BAD, 'Chance of the target'],
    rows,
    caption: 'These are simulated, and ± is the sampling error.',
  };
}

export function describeFrontier(frontier: Frontier, { timeUnit }: Context): Document {
  const { points, wealth, horizon, riskFreeWealth, highestTarget } = frontier;
  const last = points.reduce((highest, point) => (point.target > highest.target ? point : highest));
  const amount = amountsFor({ wealth: riskFreeWealth, target: riskFreeWealth || last.target });
  const compared = points.some(({ benchmarks }) => benchmarks) ? BENCHMARKS : [];
  const risk = ({ benchmarks }: FrontierPoint, name: Benchmark, key: 'std' | 'p05'): string => {
    const other = benchmarks?.[name];
    return !other ? 'none' : other.reachable ? amount(other[key]) : 'out of reach';
  };
  const table = (title: string, key: 'std' | 'p05', caption: string, more: 'lambda'[] = []): TableBlock => ({
    title,
    caption,
    header: [
      'Target',
      STRATEGY_NAMES.plan,
      ...compared.map((name) => STRATEGY_NAMES[name]),
      ...more.map(() => "The plan's λ"),
    ],
    rows: points.map((point) => [
      ...[point.target, point[key]].map(amount),
      ...compared.map((name) => risk(point, name, key)),
      ...more.map((column) => amount(point[column])),
    ]),
  });
  const ceilings = compared.map((name) => {
    const missed = points.map(({ benchmarks }) => benchmarks?.[name]).find((other) => other?.reachable === false);
    return missed && `${STRATEGY_NAMES[name]} has a mean of at most ${amount(missed.highestTarget)}.`;
  });
  const { chance = 0, terminalWealth } = last.outlook ?? {};
  const outlook = terminalWealth && last.std > 0 ? { chance, terminalWealth } : undefined;
  const deviations = [
    ["The plan's deviation for it", amount(last.std)] as const,
    ...compared.map((name) => [`Deviation of ${STRATEGY_NAMES[name].toLowerCase()}`, risk(last, name, 'std')] as const),
  ];
  const gridError = Math.max(...points.map((point) => point.gridError?.std ?? 0));
  // A frontier that an earlier release wrote as JSON has no wealth or horizon.
  const span = horizon === undefined ? '' : ` ${atTime(horizon, timeUnit)}, from ${amount(wealth)} today`;
  return {
    subject: 'Efficient frontier',
    answer: sentences(
      `Cash alone gives ${amount(riskFreeWealth)}${span}.`,
      outlook && outlookText(outlook, last.target, amount, 'of the boldest plan listed'),
      last.std > 0 &&
        `If the estimates are exact, an expected ${amount(last.target)} takes a standard deviation of ${amount(last.std)}.`,
      highestTarget !== undefined && `No allowed plan expects more than ${amount(highestTarget)}.`,
    ),
    numbers: [
      [`Highest of ${count(points.length, 'target')}`, amount(last.target)],
      ...(outlook ? outlookNumbers(outlook, amount).slice(0, -1) : deviations),
    ],
    warnings: [...(frontier.warnings ?? []), frontier.riskNote],
    caveats: [
      points.some(({ expectedPenalty }) => expectedPenalty > 0) &&
        'The plan minimises variance plus the penalty, so its deviation alone need not be the least.',
      frontier.p05Method && "The model's means and standard deviations are exact, and its quantiles are simulated.",
      frontier.benchmarksNote,
      gridError > 0 && `Solved on a grid, which leaves an error of up to about ${short(gridError, 2)} in a deviation.`,
      limitsOf(
        points.every((point) => point.outlook),
        frontier.outlookNote,
        frontier.p05Method,
      ),
    ],
    blocks: [
      outlookTable(frontier, amount),
      ...frontierCharts(() => frontier),
      table(`Standard deviation of terminal wealth, ${IF_EXACT}`, 'std', sentences(...ceilings), ['lambda']),
      table(
        `5% quantile of terminal wealth, ${IF_EXACT}`,
        'p05',
        compared.length ? 'The quantile of buy and hold is simulated.' : '',
      ),
    ],
    data: () => frontierData(frontier, compared),
  };
}
