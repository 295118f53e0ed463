import { note } from './print.ts';

/** A run shorter than this shows no progress. */
const QUIET_MILLISECONDS = 1_000;
/** Where standard error is a log and not a terminal, the time between two lines. */
const LOG_MILLISECONDS = 5_000;

/** Runs `work`, showing on standard error the progress that it reports. */
export async function withProgress<Result>(
  label: string,
  work: (report: (done: number, total: number) => void) => Result | Promise<Result>,
): Promise<Result> {
  const { default: progress } = await import('cli-progress');
  const format = `${label} {bar} {percentage}%`;
  const bar = new progress.SingleBar(
    { format, clearOnComplete: true, linewrap: true },
    progress.Presets.shades_classic,
  );
  let next = performance.now() + QUIET_MILLISECONDS;
  try {
    return await work((done, total) => {
      if (performance.now() < next) return;
      if (!process.stderr.isTTY) {
        note(`${label}: ${Math.floor((100 * done) / total)}%`);
        next = performance.now() + LOG_MILLISECONDS;
      } else if (bar.isActive) {
        bar.setTotal(total);
        bar.update(done);
      } else bar.start(total, done);
    });
  } finally {
    bar.stop();
  }
}
