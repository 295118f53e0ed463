import { count, short } from '@conelq/model';
import type { Frontier, FrontierPoint } from '@conelq/portfolio';
import { greatest } from 'd3-array';
import { frontierCharts } from '../charts/frontier.ts';
import { amountsFor, BENCHMARKS, STRATEGIES } from '../charts/vocabulary.ts';
import type { Table } from '../types.ts';
import { sentences, type View } from '../view.ts';
import { TAKEN_AS_KNOWN } from './outcomes.ts';

function frontierText(frontier: Frontier): ReturnType<View['text']> {
  const { points, riskFreeWealth, highestTarget, benchmarksNote, riskNote } = frontier;
  const last = greatest(points, ({ target }) => target) ?? points[0];
  const amount = amountsFor({ wealth: riskFreeWealth, target: last.target });
  const compared = points.some(({ benchmarks }) => benchmarks) ? BENCHMARKS : [];
  const risk = ({ benchmarks }: FrontierPoint, name: (typeof BENCHMARKS)[number], key: 'std' | 'p05'): string => {
    const other = benchmarks?.[name];
    return !other ? 'none' : other.reachable ? amount(other[key]) : 'out of reach';
  };
  const table = (title: string, key: 'std' | 'p05'): Table => ({
    title,
    header: ['Target', STRATEGIES.plan.name, ...compared.map((name) => STRATEGIES[name].name)],
    rows: points.map((point) => [
      amount(point.target),
      amount(point[key]),
      ...compared.map((name) => risk(point, name, key)),
    ]),
  });
  const gridError = Math.max(...points.map((point) => point.gridError?.std ?? 0));
  return {
    answer: sentences(
      `Cash alone gives ${amount(riskFreeWealth)}.`,
      last.std > 0 && `An expected ${amount(last.target)} takes a standard deviation of ${amount(last.std)}.`,
      highestTarget !== undefined && `No allowed plan expects more than ${amount(highestTarget)}.`,
    ),
    numbers: [
      [`Highest of ${count(points.length, 'target')}`, amount(last.target)],
      ["The plan's deviation there", amount(last.std)],
      ...compared.map((name) => [`${STRATEGIES[name].name} there`, risk(last, name, 'std')] as const),
    ],
    warnings: [
      ...(riskNote ? [riskNote] : []),
      ...(benchmarksNote ? [benchmarksNote] : []),
      ...(gridError > 0 ? [`The grid leaves an error of up to about ${short(gridError, 2)} in a deviation.`] : []),
      TAKEN_AS_KNOWN,
    ],
    after: [table('Standard deviation of terminal wealth', 'std'), table('5% quantile of terminal wealth', 'p05')],
  };
}

export function frontierView(frontier: Frontier): View {
  return { subject: 'Efficient frontier', charts: frontierCharts(() => frontier), text: () => frontierText(frontier) };
}
