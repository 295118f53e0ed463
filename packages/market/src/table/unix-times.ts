import { DAY_MILLISECONDS } from '../cells/calendar.ts';
import type { Cell, Grid } from '../cells/grid.ts';
import { median, share, steps } from '../series/statistics.ts';

/** Ticks in a millisecond, for seconds, milliseconds, microseconds and nanoseconds. */
const UNITS = [1e-3, 1, 1e3, 1e6];
const HOUR = 3_600_000;
/** From this many milliseconds, in March 1973, a Unix time has enough digits to be told by itself. */
const SELF_EVIDENT = 1e11;
const CENTURIES = 200 * 365 * DAY_MILLISECONDS;
const LONGEST_STEP = 370 * DAY_MILLISECONDS;
/** Bars start at one time of day, so at least this share of the steps between them are whole hours. */
const WHOLE_HOURS = 0.8;

const isWhole = (cell: Cell | undefined): boolean => /^-?\d{1,19}(\.0+)?$/.test(String(cell));

/**
 * Unix times from before 1973 are negative, or so short that they pass for other numbers, and only their steps show
 * what they are. If column `index` of the sample `rows` has such times: the grid with them written out.
 */
export function withEarlyUnixTimes(grid: Grid, rows: readonly (readonly Cell[])[], index: number): Grid | undefined {
  const times = rows.filter((row) => isWhole(row[index])).map((row) => Number(row[index]));
  const gaps = steps(times).flatMap((gap) => Math.abs(gap) || []);
  if (times.length < rows.length / 2 || gaps.length < 2) return undefined;
  const least = median(gaps.slice(0, rows.length / 2));
  const unit = UNITS.find(
    (ticks) => least / ticks <= LONGEST_STEP && times.every((time) => Math.abs(time) / ticks < CENTURIES),
  );
  if (!unit || !times.some((time) => time / unit < SELF_EVIDENT)) return undefined;
  if (share(gaps, (gap) => gap / unit >= HOUR && Math.round(gap / unit) % HOUR === 0) < WHOLE_HOURS) return undefined;
  const written = (cell: Cell): Cell => (isWhole(cell) && new Date(Math.round(Number(cell) / unit)).toJSON()) || cell;
  return { ...grid, row: (k, most) => grid.row(k, most).map((cell, at) => (at === index ? written(cell) : cell)) };
}
