import type { Chart } from '@conelq/api/report';
import { withBase } from 'vitepress';
import { onUnmounted, shallowReactive } from 'vue';
import type { Failure, Job, Results } from './protocol.ts';
import { Runner } from './runner.ts';
import { save } from './save.ts';

/** Set by the site's configuration. */
declare const WORKER_PATH: string;

const CHART_WIDTHS = { least: 280, most: 760 };

/** Where the latest job stands. */
export interface Progress {
  /** The results for the input as it is. */
  current: Results;
  /** Earlier results, which hold the place of those still to come, or of those that a failure leaves out. */
  stale: Results;
  /** What the worker is doing, while it is busy. */
  doing?: string;
  stopped: boolean;
}

interface Session {
  readonly progress: Readonly<Progress>;
  /** Starts a job after `delay` milliseconds, unless another comes first. The results are stale at once. */
  run(job: Job, delay?: number): void;
  /** Asks more of the same input. The results stand, apart from any that are `dropped`. */
  extend(job: Job, dropped?: keyof Results): void;
  /** Makes the results stale for a fault that needs no worker to find. */
  refuse(failure: Failure): void;
  stop(): void;
  /** Drops the results so far, which say nothing about the next job. */
  forget(): void;
}

/** Runs jobs in a worker that lives as long as the calling component. A report is saved as soon as it comes. */
export function useResults(patience: number): Session {
  const progress = shallowReactive<Progress>({ current: {}, stale: {}, stopped: false });
  let waiting: ReturnType<typeof setTimeout> | undefined;
  /** Whether the runner's latest job is for the input as it is. */
  let listening = false;

  const runner = new Runner(withBase(WORKER_PATH), patience, ({ results, next }) => {
    if (!listening) return;
    const charts = [...(progress.current.charts ?? []), ...(results.charts ?? [])];
    const distinct = [...new Map(charts.map((chart) => [chart.id, chart])).values()];
    progress.current = { ...progress.current, ...results, charts: distinct };
    progress.doing = next;
    if (results.summary) progress.stale = { ...progress.stale, failure: undefined };
    if (!next && !results.failure) progress.stale = {};
    if (results.report && 'content' in results.report) save(results.report);
  });

  function start(job: Job, delay: number): void {
    Object.assign(progress, { doing: 'Starting', stopped: false });
    clearTimeout(waiting);
    listening = false;
    waiting = setTimeout(() => {
      listening = true;
      runner.run(job);
    }, delay);
  }

  /** A verdict is never kept, even faded: it would be read as one on the new input. */
  function outdate(current: Results): void {
    const charts = chartsOf(progress).map(({ chart }) => chart);
    Object.assign(progress, { current, stale: { ...progress.stale, ...progress.current, charts, checks: undefined } });
  }

  function run(job: Job, delay = 0): void {
    outdate({});
    start(job, delay);
  }

  function extend(job: Job, dropped?: keyof Results): void {
    if (dropped) progress.current = { ...progress.current, [dropped]: undefined };
    start(job, 0);
  }

  function refuse(failure: Failure): void {
    clearTimeout(waiting);
    listening = false;
    outdate({ failure });
    Object.assign(progress, { doing: undefined, stopped: false });
  }

  function stop(): void {
    clearTimeout(waiting);
    runner.stop();
    Object.assign(progress, { stale: {}, doing: undefined, stopped: true });
  }

  function forget(): void {
    Object.assign(progress, { current: {}, stale: {} });
  }

  onUnmounted(stop);
  return { progress, run, extend, refuse, stop, forget };
}

/** The charts to show: the latest job's, and then stale ones in the places of those that it has yet to draw. */
export function chartsOf({ current, stale }: Readonly<Progress>): { chart: Chart; isStale: boolean }[] {
  const fresh = current.charts ?? [];
  const sameKind = fresh.length === 0 || fresh[0].id === stale.charts?.[0]?.id;
  const awaited = sameKind ? (stale.charts ?? []).filter(({ id }) => !fresh.some((chart) => chart.id === id)) : [];
  return [...fresh, ...awaited].map((chart, i) => ({ chart, isStale: i >= fresh.length }));
}

/** The width to draw charts at, for the element that shows them. */
export function chartWidthIn(output: HTMLElement | null): number {
  return Math.min(Math.max(output?.clientWidth ?? 0, CHART_WIDTHS.least), CHART_WIDTHS.most);
}
