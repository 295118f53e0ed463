import type { Stage } from './link.ts';

/** In milliseconds. A run shorter than `quiet` shows nothing. A log gets a line far less often than a terminal. */
const TIMES = { quiet: 1_500, terminal: 200, log: 5_000 };
const BAR_WIDTH = 24;
const CLEAR_LINE = '\r\x1b[K';

function progressText({ label, share }: Stage, withBar: boolean): string {
  if (share === undefined) return `${label}: ${Math.floor(performance.now() / 1_000)} s so far`;
  const bar = '█'.repeat(Math.round(BAR_WIDTH * share)).padEnd(BAR_WIDTH, '░');
  return `${label}: ${Math.round(100 * share)}%${withBar ? ` ${bar}` : ''}`;
}

/** Shows a long run's stage on standard error: as one changing line on a terminal, and as separate lines in a log. */
export class Meter {
  stage: Stage = { label: 'Starting' };
  #shown = false;
  #timer = setTimeout(() => this.#show(), TIMES.quiet - performance.now());

  #show(): void {
    const live = process.stderr.isTTY && process.env.TERM !== 'dumb';
    const text = progressText(this.stage, live);
    process.stderr.write(live ? CLEAR_LINE + text : `${text}\n`);
    this.#shown = live;
    this.#timer = setTimeout(() => this.#show(), live ? TIMES.terminal : TIMES.log);
  }

  /** Makes room for other text. */
  clear(): void {
    if (this.#shown) process.stderr.write(CLEAR_LINE);
    this.#shown = false;
  }

  stop(): void {
    clearTimeout(this.#timer);
    this.clear();
  }
}
