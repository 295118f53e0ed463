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

const DECIMAL_YEAR = /^(1[7-9]|2[01])\d\d([.,]\d+)?$/;
/** Such years are rounded to a hundredth at worst, and all but a few of their steps are equal. */
const [HUNDREDTH, NOISE, EVEN, FEWEST_STEPS] = [0.01, 1e-9, 0.8, 4];

const MONTHS = 12;
const MONTH_NAMES = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
/** Each with what its year lacks of the common era's. */
const MONTH_SPELLINGS: readonly (readonly [RegExp, number])[] = [
  [/^(?<month>\d\d?)[., ](?<year>(19|20)\d\d)$/, 0],
  [/^(?<year>(19|20)\d\d)[_ ](?<month>\d\d?)$/, 0],
  [/^(?<month>\d\d?)[-/.](?<year>\d\d)$/, 0],
  [/^(?<year>\d\d)[-/](?<month>\d\d)$/, 0],
  [/^(?<year>0?[89]\d|1[0-4]\d)(?<month>\d\d)$/, 1911],
];

const isWhole = (cell: Cell | undefined): boolean => /^-?\d{1,19}(\.0+)?$/.test(String(cell));

type Rewrite = (cell: Cell) => Cell;

/**
 * Some dates pass for other numbers, and only their steps show what they are. If column `index` of the sample `rows`
 * has such dates: the grid with them written out.
 */
export function withNumbersAsDates(grid: Grid, rows: readonly (readonly Cell[])[], index: number): Grid | undefined {
  const cells = rows.map((row) => row[index] ?? '');
  const written = earlyUnixTimes(cells) ?? decimalYears(cells) ?? monthsInARow(cells);
  return (
    written && { ...grid, row: (k, most) => grid.row(k, most).map((cell, at) => (at === index ? written(cell) : cell)) }
  );
}

/** Months that could be other things, such as 01.2024, 01/24 and Taiwan's 11301, if each follows the one before. */
function monthsInARow(cells: readonly Cell[]): Rewrite | undefined {
  const filled = cells.filter((cell) => /^\d/.test(String(cell)));
  if (filled.length <= MONTHS || filled.length < cells.length / 2) return undefined;
  for (const [pattern, offset] of MONTH_SPELLINGS) {
    const read = (cell: Cell): { year: number; month: number } | undefined => {
      const parts = pattern.exec(String(cell))?.groups;
      const month = Number(parts?.month);
      return parts && month >= 1 && month <= MONTHS ? { year: Number(parts.year) + offset, month } : undefined;
    };
    const months = filled.flatMap((cell) => read(cell) ?? []).map(({ year, month }) => MONTHS * year + month);
    const gaps = steps(months.slice(0, Math.max(MONTHS, cells.length / 2)));
    if (months.length < filled.length || share(gaps, (gap) => Math.abs(gap) <= 1) < EVEN) continue;
    if (new Set(months).size <= MONTHS) continue;
    return (cell) => {
      const date = read(cell);
      return date ? `${MONTH_NAMES[date.month - 1]} ${String(date.year).padStart(2, '0')}` : cell;
    };
  }
  return undefined;
}

/** Years with a fraction, such as 1990.25 for the second quarter; or YYYY.MM with the noise of binary arithmetic. */
function decimalYears(cells: readonly Cell[]): Rewrite | undefined {
  const yearOf = (cell: Cell): number =>
    DECIMAL_YEAR.test(String(cell)) ? Number(String(cell).replace(',', '.')) : NaN;
  const years = cells.map(yearOf).filter(Boolean);
  const gaps = steps(years.slice(0, cells.length / 2 + 1)).map(Math.abs);
  if (years.length < cells.length / 2 || gaps.length < FEWEST_STEPS) return undefined;
  const stepsBy = (step: number, within: number): boolean =>
    share(gaps, (gap) => Math.abs(gap - step) < within) >= EVEN;
  const rewriting =
    (write: (year: number) => string): Rewrite =>
    (cell) =>
      yearOf(cell) ? write(yearOf(cell)) : cell;
  if (stepsBy(HUNDREDTH, NOISE)) return rewriting((year) => year.toFixed(2));
  const perYear = [12, 4].find((periods) => stepsBy(1 / periods, HUNDREDTH));
  if (!perYear) return undefined;
  const period = (year: number): number => Math.floor(perYear * ((year % 1) + HUNDREDTH)) + 1;
  return rewriting((year) => `${Math.floor(year)}${perYear === 4 ? 'Q' : '-'}${period(year)}`);
}

/** Unix times from before 1973 are negative, or too short to be told by their digits. */
function earlyUnixTimes(cells: readonly Cell[]): Rewrite | undefined {
  const times = cells.filter(isWhole).map(Number);
  const gaps = steps(times).flatMap((gap) => Math.abs(gap) || []);
  if (times.length < cells.length / 2 || gaps.length < 2) return undefined;
  const least = median(gaps.slice(0, cells.length / 2));
  const unit = UNITS.find(
    (ticks) => least / ticks <= LONGEST_STEP && times.every((time) => Math.abs(time) / ticks < CENTURIES),
  );
  if (!unit || !times.some((time) => time / unit < SELF_EVIDENT)) return undefined;
  if (share(gaps, (gap) => gap / unit >= HOUR && Math.round(gap / unit) % HOUR === 0) < WHOLE_HOURS) return undefined;
  return (cell) => (isWhole(cell) && new Date(Math.round(Number(cell) / unit)).toJSON()) || cell;
}
