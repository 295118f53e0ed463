import { frontier, type Plan } from '@conelq/portfolio';
import { drawCharts, drawPage } from '@conelq/report';
import type { Chart, ChartOptions, Computations, Reportable, ReportOptions } from '@conelq/report';
import type { LqSolution } from '@conelq/solver';
import { prepareSimulation, simulate } from './simulate.ts';

export { summary, summaryHtml } from '@conelq/report';
export type { Cell, Chart, ChartId, ChartOptions, Reportable, ReportOptions, Summary, Table } from '@conelq/report';

const STATE_PATHS = 6;
/** Simulated quantiles take at most this much work, in normal draws, unless that leaves too few paths. */
const FAN = { work: 10_000_000, fewestPaths: 40 };
const TRADING_DATES = 250;

/** A plan in discrete time trades on its own steps. */
function tradingDates({ problem }: Plan): number | undefined {
  return 'time' in problem && problem.time === 'discrete' ? undefined : TRADING_DATES;
}

/** Up to `most` paths, as many as a page can wait for. */
function affordable(solution: LqSolution, x0: number, most: number): number {
  const { work } = prepareSimulation(solution, { x0, paths: most });
  return Math.max(FAN.fewestPaths, Math.floor(most * Math.min(1, FAN.work / work)));
}

function computations(options?: ReportOptions): Computations {
  return {
    frontier: (plan, points) => frontier(plan, { points, outlook: false, onProgress: options?.onProgress }),
    simulateState: (solution, x0, most = STATE_PATHS) => {
      const paths = most > STATE_PATHS ? affordable(solution, x0, most) : most;
      return simulate(solution, { x0, paths, samplePaths: STATE_PATHS });
    },
    simulateWealth: (plan) => simulate(plan, { paths: 2, samplePaths: 1, rebalance: tradingDates(plan) }),
  };
}

/**
 * One self-contained HTML page: the answer in a sentence and a few numbers, then the charts and tables. It has no
 * script and loads nothing. It is what `--report` writes.
 */
export function report(result: Reportable, options: ReportOptions = {}): string {
  return drawPage(result, options, computations(options));
}

/**
 * A result's charts, each as a standalone SVG document, in the order of its page. A chart that does not apply to the
 * result has a `reason` in place of `svg`. This needs no DOM, so it also runs in a worker.
 */
export function charts(result: Reportable, options: ChartOptions = {}): Chart[] {
  return drawCharts(result, options, computations());
}
