import type { Simulation } from '@conelq/api';
import { chance, count, money, percent, short } from '@conelq/model';
import type { PlanSimulation, SimulatedBenchmark, SimulatedStrategy, TerminalWealth } from '@conelq/portfolio';
import type { Estimated, LqSimulation, Spread } from '@conelq/solver';
import type { Cell } from '../files/csv.ts';
import { exactPercent } from '../investing/terms.ts';
import { table } from '../terminal/table.ts';

const SPREAD = {
  mean: 'mean',
  std: 'standard deviation',
  median: 'median',
  p05: '5% quantile',
  p95: '95% quantile',
} as const satisfies Record<keyof Spread, string>;
const AMOUNTS = { ...SPREAD, expectedShortfall05: 'mean of the worst 5%' } as const;
const CHANCES = {
  probabilityBelowTarget: 'chance of missing the target',
  probabilityOfLoss: 'chance of losing money',
  probabilityBelowZero: 'chance of ending in debt',
} as const satisfies Partial<Record<keyof TerminalWealth, string>>;
const BENCHMARKS = [
  ['constantMix', 'constant mix'],
  ['buyAndHold', 'buy and hold'],
] as const;
/** A gap of more standard errors than this is taken for real. */
const SIGNIFICANT = 2;
const HEADER = ['', 'simulated', 'standard error', 'theory'];

/** How to write a figure, and its standard error. */
type Format = Readonly<Record<'value' | 'error', (figure: number) => string>>;

const AS_NUMBER: Format = { value: (figure) => short(figure, 5), error: (figure) => short(figure, 2) };
const AS_CHANCE: Format = { value: chance, error: (figure) => percent(figure, 2) };

function figureRows<Key extends string>(
  labels: Readonly<Record<Key, string>>,
  figures: Estimated<Record<NoInfer<Key>, number>>,
  exact: Partial<Record<NoInfer<Key>, number>>,
  { value, error }: Format,
): string[][] {
  return (Object.keys(labels) as Key[]).map((key) => {
    const theory = exact[key];
    return [
      labels[key],
      value(figures[key]),
      error(figures.standardErrors[key]),
      theory === undefined ? '' : value(theory),
    ];
  });
}

function lqSummary({ paths, steps, seed, x0, horizon, cost, terminalState, exact }: LqSimulation): string[] {
  const rest = `Without an end in time, the expected cost is ${short(exact.value, 5)}.`;
  return [
    `${count(paths, 'path')} from x0 = ${x0} to t = ${short(horizon)}, ` +
      `in ${count(steps, 'exact step')}, with seed ${seed}.`,
    ...['', 'Cost', ...table([HEADER, ...figureRows(SPREAD, cost, { mean: exact.cost }, AS_NUMBER)])],
    ...(exact.value === exact.cost ? [] : [rest]),
    ...['', `State at t = ${short(horizon)}`],
    ...table([HEADER, ...figureRows(SPREAD, terminalState, exact.terminalState, AS_NUMBER)]),
  ];
}

function comparison(result: PlanSimulation, amount: (figure: number) => string): string[] {
  const { benchmarks, benchmarksNote, exact } = result;
  if (!benchmarks) return benchmarksNote ? ['', benchmarksNote] : [];
  const row = (
    name: string,
    { terminalWealth: end }: SimulatedStrategy,
    theory: SimulatedBenchmark['exact'],
  ): string[] => {
    const withError = (key: keyof Spread): string => `${amount(end[key])} ± ${amount(end.standardErrors[key])}`;
    return [name, withError('mean'), withError('std'), amount(theory.std), withError('p05')];
  };
  const rows = BENCHMARKS.map(([key, name]) => {
    const other = benchmarks[key];
    return other.reachable
      ? row(name, other, other.exact)
      : [name, `at most ${amount(other.highestTarget)}`, 'out of reach', '', ''];
  });
  const header = ['', 'mean', 'deviation', 'in theory', '5% quantile'];
  return [
    '',
    'On the same prices (± one standard error)',
    ...table([header, row('this plan', result, exact.terminalWealth), ...rows]),
  ];
}

/** How far the simulation is from the theory, where that is more than sampling can explain. */
function shortfall({ terminalWealth, exact }: PlanSimulation, amount: (figure: number) => string): string[] {
  if (exact.terminalWealth.std === 0) return [];
  const [mean, std] = (['mean', 'std'] as const).map((key) => {
    const gap = terminalWealth[key] - exact.terminalWealth[key];
    if (Math.abs(gap) <= SIGNIFICANT * terminalWealth.standardErrors[key]) return 'the same within sampling error';
    return `${amount(Math.abs(gap))} ${gap < 0 ? 'lower' : 'higher'}`;
  });
  return [`Against the theory, the mean is ${mean} and the deviation ${mean === std ? 'too' : `is ${std}`}.`];
}

function planSummary(result: PlanSimulation): string[] {
  const { paths, seed, rebalance, tradingCost, premiumScale, terminalWealth, trading, exact, horizon } = result;
  const amount = (figure: number): string => money(figure, Math.max(Math.abs(result.wealth), Math.abs(result.target)));
  const asMoney = { value: amount, error: amount };
  const cost = tradingCost > 0 ? `a trading cost of ${exactPercent(tradingCost)}` : 'no trading cost';
  const spent = { traded: 'money traded on the way', costs: 'trading costs' };
  return [
    `${count(paths, 'price path')} with seed ${seed}, ${count(rebalance, 'trading date')} and ${cost}.`,
    ...(premiumScale === 1
      ? []
      : [`Assets earn ${exactPercent(premiumScale)} of the return over cash that the plan assumes.`]),
    'The theory trades continuously, at no cost, in the market that the plan assumes.',
    ...['', `Wealth at t = ${short(horizon)}`],
    ...table([
      HEADER,
      ...figureRows(AMOUNTS, terminalWealth, exact.terminalWealth, asMoney),
      ...figureRows(CHANCES, terminalWealth, exact.terminalWealth, AS_CHANCE),
      ...figureRows({ probabilityOfDebt: 'chance of debt on the way' }, trading, {}, AS_CHANCE),
      ...figureRows(spent, trading, {}, asMoney),
    ]),
    ...shortfall(result, amount),
    ...comparison(result, amount),
  ];
}

export function simulationSummary(result: Simulation): string[] {
  return result.problemKind === 'lq' ? lqSummary(result) : planSummary(result);
}

/** The sample paths, with a row for each path and time. */
export function simulationRows(result: Simulation): Cell[][] {
  const listed = <Path>(paths: readonly Path[], cells: (path: Path, k: number) => Cell[]): Cell[][] =>
    paths.flatMap((path, index) => result.times.map((t, k) => [index + 1, t, ...cells(path, k)]));
  if (result.problemKind === 'lq') {
    const header = ['path', 't', 'x', ...result.controls.map((name) => `u ${name}`)];
    return [header, ...listed(result.samplePaths, ({ state, control }, k) => [state[k], ...control[k]])];
  }
  const columns = ['plan', 'invested', ...BENCHMARKS.map(([key]) => key)] as const;
  return [['path', 't', ...columns], ...listed(result.samplePaths, (path, k) => columns.map((key) => path[key]?.[k]))];
}
