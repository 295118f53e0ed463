import { money, short, type PortfolioProblem } from '@conelq/model';
import type { BenchmarkRisks, Frontier } from '@conelq/portfolio';
import type { Cell } from '../files/csv.ts';
import { table } from '../terminal/table.ts';

const BENCHMARKS = { constantMix: 'constant mix', buyAndHold: 'buy and hold' } as const;
const KEYS = Object.keys(BENCHMARKS) as (keyof BenchmarkRisks)[];

const benchmarksIn = ({ points }: Frontier): typeof KEYS => (points.some((point) => point.benchmarks) ? KEYS : []);

/** What the table leaves unsaid. */
function footnotes(frontier: Frontier, amount: (value: number) => string): string[] {
  const { points, highestTarget, benchmarksNote } = frontier;
  const compared = benchmarksIn(frontier);
  const ceilings = compared.flatMap((key) => {
    const missed = points.map((point) => point.benchmarks?.[key]).find((other) => other?.reachable === false);
    return missed
      ? [`A dash is out of reach: the mean of ${BENCHMARKS[key]} is at most ${amount(missed.highestTarget)}.`]
      : [];
  });
  const gridError = Math.max(...points.map((point) => point.gridError?.std ?? 0));
  const penalised = points.some((point) => point.expectedPenalty > 0);
  return [
    `Cash alone gives ${amount(frontier.riskFreeWealth)}.`,
    ...(highestTarget === undefined ? [] : [`No target above ${amount(highestTarget)} can be reached.`]),
    ...ceilings,
    ...(compared.length ? ['The 5% quantile of buy and hold is simulated.'] : []),
    ...(penalised
      ? ['The plan minimises variance plus the penalty, so its deviation alone need not be the least.']
      : []),
    ...(benchmarksNote === undefined ? [] : [benchmarksNote]),
    ...(gridError > 0
      ? [`Solved on a grid, which leaves an error of up to ${short(gridError, 2)} in a deviation.`]
      : []),
  ];
}

export function frontierSummary(frontier: Frontier, { wealth, horizon }: PortfolioProblem): string[] {
  const scale = Math.max(Math.abs(wealth), Math.abs(frontier.points[0].target));
  const amount = (value: number): string => money(value, scale || value);
  const compared = benchmarksIn(frontier);
  const rows = frontier.points.map(({ target, lambda, std, p05, benchmarks }) => [
    ...[target, lambda, std, p05].map(amount),
    ...compared.flatMap((key) => {
      const other = benchmarks?.[key];
      if (!other) return ['', ''];
      return other.reachable ? [amount(other.std), amount(other.p05)] : ['-', '-'];
    }),
  ]);
  const strategies = ['plan', ...compared.map((key) => BENCHMARKS[key])];
  const heading = [
    ['', '', ...strategies.flatMap((name) => [name, ''])],
    ['target', 'λ', ...strategies.flatMap(() => ['deviation', '5% quantile'])],
  ];
  return [
    `The risk of reaching each expected wealth at t = ${short(horizon)}, from ${amount(wealth)} today.`,
    '',
    ...table([...(compared.length ? heading : heading.slice(1)), ...rows], 0),
    '',
    ...footnotes(frontier, amount),
  ];
}

/** One row for each point. A benchmark that cannot reach the target has empty cells. */
export function frontierRows(frontier: Frontier): Cell[][] {
  const columns = ['target', 'std', 'p05', 'lambda', 'expectedPenalty'] as const;
  const compared = benchmarksIn(frontier);
  const rows = frontier.points.map((point) => [
    ...columns.map((column) => point[column]),
    ...compared.flatMap((key) => {
      const other = point.benchmarks?.[key];
      return other?.reachable ? [other.std, other.p05] : [undefined, undefined];
    }),
  ]);
  return [[...columns, ...compared.flatMap((key) => [`${key}Std`, `${key}P05`])], ...rows];
}
