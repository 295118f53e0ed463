import type { Chart } from '@conelq/api/report';
import { withBase } from 'vitepress';
import { onUnmounted, shallowReactive } from 'vue';
import type { Job, Results } from './protocol.ts';
import { Runner } from './runner.ts';

/** Set by the site's configuration. */
declare const WORKER_PATH: string;

/** Where the latest job stands. */
export interface Progress {
  /** The latest job's results. */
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
  stop(): void;
  /** Drops the results so far, which say nothing about the next job. */
  forget(): void;
}

/** Solves problems in a worker that lives as long as the calling component. */
export function useResults(): Session {
  const progress = shallowReactive<Progress>({ current: {}, stale: {}, stopped: false });
  let waiting: ReturnType<typeof setTimeout> | undefined;

  const runner = new Runner(withBase(WORKER_PATH), ({ results, next }) => {
    if (waiting !== undefined) return;
    progress.current = { ...progress.current, ...results };
    progress.doing = next;
    if (results.summary) progress.stale = { ...progress.stale, failure: undefined };
    if (!next && !results.failure) progress.stale = {};
  });

  function run(job: Job, delay = 0): void {
    const stale = { ...progress.stale, ...progress.current, charts: chartsOf(progress).map(({ chart }) => chart) };
    Object.assign(progress, { current: {}, stale, doing: 'Starting', stopped: false });
    clearTimeout(waiting);
    waiting = setTimeout(() => {
      waiting = undefined;
      runner.run(job);
    }, delay);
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
  return { progress, run, stop, forget };
}

/** The charts to show: the latest job's, and then stale ones in the places of those that it has yet to draw. */
export function chartsOf({ current, stale }: Readonly<Progress>): { chart: Chart; isStale: boolean }[] {
  const fresh = current.charts ?? [];
  const sameKind = fresh.length === 0 || fresh[0].id === stale.charts?.[0]?.id;
  const charts = [...fresh, ...(sameKind ? (stale.charts?.slice(fresh.length) ?? []) : [])];
  return charts.map((chart, i) => ({ chart, isStale: i >= fresh.length }));
}
