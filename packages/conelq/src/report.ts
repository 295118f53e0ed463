import { frontier, type Frontier, type Plan } from '@conelq/portfolio';
import { drawCharts, drawPage, summarise } from '@conelq/report';
import type { Chart, ChartOptions, Computations, Reportable, ReportOptions, Summary } from '@conelq/report';
import { simulate } from './simulate.ts';

export type { Cell, Chart, ChartId, ChartOptions, Reportable, ReportOptions, Summary, Table } from '@conelq/report';

const STATE_PATHS = 6;
const TRADING_DATES = 250;
const FEW_TARGETS = 5;
const TINY_RISK = 0.05;

/** A frontier is the slowest part of a plan's charts, and callers redraw at new widths or one chart at a time. */
const frontiers = new WeakMap<Plan, Frontier>();

/** A capped plan whose risk is tiny beside its gain takes the finest grids, about a second for each target. */
function isCostly({ gridError, terminalWealth: { mean, std }, riskFreeWealth }: Plan): boolean {
  return gridError !== undefined && std < TINY_RISK * (mean - riskFreeWealth);
}

function frontierOf(plan: Plan, onProgress?: ReportOptions['onProgress']): Frontier {
  const made = frontiers.get(plan) ?? frontier(plan, { points: isCostly(plan) ? FEW_TARGETS : undefined, onProgress });
  frontiers.set(plan, made);
  return made;
}

const COMPUTATIONS: Computations = {
  frontier: frontierOf,
  statePaths: (solution, x0) => simulate(solution, { x0, paths: STATE_PATHS, samplePaths: STATE_PATHS }),
  wealthPaths: (plan) => simulate(plan, { paths: 2, samplePaths: 1, rebalance: TRADING_DATES }),
};

/**
 * One self-contained HTML page: the answer in a sentence and a few numbers, then the charts and tables. It has no
 * script and loads nothing. It is what `--report` writes.
 */
export function report(result: Reportable, options: ReportOptions = {}): string {
  return drawPage(result, options, { ...COMPUTATIONS, frontier: (plan) => frontierOf(plan, options.onProgress) });
}

/**
 * A result's charts, each as a standalone SVG document, in the order of its page. A chart that does not apply to the
 * result has a `reason` in place of `svg`. This needs no DOM, so it also runs in a worker.
 */
export function charts(result: Reportable, options: ChartOptions = {}): Chart[] {
  return drawCharts(result, options, COMPUTATIONS);
}

/** The answer, key figures, warnings and tables of a result's report as plain data, for a page of your own. */
export function summary(result: Reportable, options: Pick<ChartOptions, 'timeUnit'> = {}): Summary {
  return summarise(result, options, COMPUTATIONS);
}
