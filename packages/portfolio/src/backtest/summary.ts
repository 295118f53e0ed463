import { count, listNames } from '@conelq/model';
import { sum } from '@conelq/numerics';
import { quantileOf } from '@conelq/solver';
import type { BacktestRun, BacktestSummary, BacktestWindow, ByStrategy } from './types.ts';

/** With fewer independent horizons than this, the comparison gets a warning. */
const ENOUGH_TRIALS = 10;
/** Wealth that is this small a share short of the target has met it, but for rounding. */
export const ROUNDING = 1e-10;
/** A plan often ends a hair from what it aims at. A miss by less than this share of the target is counted apart. */
export const NEAR = 0.01;

export function mapStrategies<Name extends string, From, To>(
  values: Readonly<Record<Name, From>>,
  change: (value: From, name: Name) => To,
): Record<Name, To> {
  const names = Object.keys(values) as Name[];
  return Object.fromEntries(names.map((name) => [name, change(values[name], name)])) as Record<Name, To>;
}

function summariseRuns(runs: readonly BacktestRun[], target: number): BacktestSummary {
  const meanOf = (read: (run: BacktestRun) => number): number => sum(runs.map(read)) / runs.length;
  const ends = runs.map(({ realised }) => realised).sort((a, b) => a - b);
  const mean = meanOf(({ realised }) => realised);
  const spread = runs.length > 1 && { std: Math.hypot(...ends.map((end) => end - mean)) / Math.sqrt(runs.length - 1) };
  const within = (share: number): number => ends.filter((end) => end >= target * (1 - share)).length;
  return {
    promised: meanOf(({ promised }) => promised),
    realised: { mean, ...spread, median: quantileOf(ends, 0.5), worst: ends[0], best: ends[ends.length - 1] },
    targetMet: within(ROUNDING),
    nearMisses: within(NEAR) - within(ROUNDING),
    unreachable: runs.filter(({ reachable }) => reachable === false).length,
    ruined: runs.filter(({ ruined }) => ruined).length,
    maxDrawdown: { mean: meanOf((run) => run.maxDrawdown), worst: Math.max(...runs.map((run) => run.maxDrawdown)) },
    turnover: meanOf(({ turnover }) => turnover),
    peakLeverage: Math.max(...runs.map(({ peakLeverage }) => peakLeverage)),
    costs: meanOf(({ costs }) => costs),
  };
}

/** Each strategy over the same one or more windows. */
export function summarise<Name extends string>(
  windows: readonly BacktestWindow<Name>[],
  target: number,
): ByStrategy<BacktestSummary, Name> {
  return mapStrategies(windows[0].strategies, (_, name) =>
    summariseRuns(
      windows.map(({ strategies }) => strategies[name]),
      target,
    ),
  );
}

/** A remark on the windows that pass a test, if any do, with the dates on which they start. */
export function windowsWhere<Window extends BacktestWindow<'plan'>>(
  windows: readonly Window[],
  test: (window: Window) => boolean,
  remark: string,
): string[] {
  const starts = windows.filter(test).map(({ start }) => start);
  return starts.length
    ? [`In ${starts.length} of ${count(windows.length, 'window')} (from ${listNames(starts)}) ${remark}`]
    : [];
}

/** What is unusual about the history behind the windows. */
export function historyWarnings(windows: readonly BacktestWindow<'plan'>[], independent: number): string[] {
  const luck = `The history holds only ${count(independent, 'horizon')} without overlap, so the ranking may be luck.`;
  const hole = 'the horizon spans a hole in the dates. What prices did in a hole is left out.';
  return [...windowsWhere(windows, ({ holes }) => holes > 0, hole), ...(independent < ENOUGH_TRIALS ? [luck] : [])];
}

/** What is unusual about the plans for a target. */
export function targetWarnings(windows: readonly BacktestWindow[]): string[] {
  const where = (test: (window: BacktestWindow) => boolean, remark: string): string[] =>
    windowsWhere(windows, test, remark);
  return [
    ...where(
      ({ reachable }) => !reachable,
      'the estimates put the target out of reach. There the plan aims at the highest mean that it can have.',
    ),
    ...where(
      ({ reachable, promisedRisk }) => reachable && !promisedRisk,
      'the capped plan could not be computed accurately, as happens very near the highest reachable target. There ' +
        'the constant mix stands in for it.',
    ),
    ...where(
      ({ outlook }) => !outlook && windows.some((other) => other.outlook),
      "the plan's gains and debts could grow past any number, so it has no outlook.",
    ),
    ...where(({ strategies }) => strategies.plan.ruined, 'the plan lost everything, and was sold out.'),
  ];
}
