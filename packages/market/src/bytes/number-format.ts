import { DAY_MILLISECONDS, SERIAL_OF_1970 } from '../cells/calendar.ts';
import { Percentage, type Cell } from '../cells/grid.ts';

/** What a workbook's format makes of a number. A `percent sign` is only text after it, and does not scale it. */
export type NumberFormat = 'plain' | 'date' | 'time' | 'percent' | 'percent sign';

/** The formats that have a number and no code, from ECMA-376 part 1, 18.8.30. Those from 27 are East Asian or Thai. */
const BUILT_IN: readonly (readonly [first: number, last: number, NumberFormat])[] = [
  [9, 10, 'percent'],
  [14, 17, 'date'],
  [18, 21, 'time'],
  [22, 22, 'date'],
  [27, 36, 'date'],
  [45, 47, 'time'],
  [50, 58, 'date'],
  [67, 68, 'percent'],
  [71, 81, 'date'],
];
const LONGEST_CODE = 255;
/** The 1900 system has a 29 February 1900, which is this serial, so earlier ones are a day behind. */
const FALSE_LEAP_DAY = 60;
const SERIAL_OF_10000 = 2_958_466;
const HALF_SECOND = 500;

export function numberFormat(id: number, code?: string): NumberFormat {
  if (code === undefined) return BUILT_IN.find(([first, last]) => id >= first && id <= last)?.[2] ?? 'plain';
  const visible = code.slice(0, LONGEST_CODE).replace(/[_*].|\[(?![hms]+\])[^\]]*\]/gi, '');
  const symbols = visible.replace(/"[^"]*"|\\.|general|e[-+]/gi, '');
  if (symbols.includes('%')) return 'percent';
  if (visible.includes('%')) return 'percent sign';
  if (/[dy]|mmm/i.test(symbols)) return 'date';
  return /[hs]/i.test(symbols) ? 'time' : /m/i.test(symbols) ? 'date' : 'plain';
}

/** The cell that a stored number stands for. `epoch` is what a date's serial lacks of the 1900 system. */
export function formattedCell(value: number, format: NumberFormat, epoch: number): Cell {
  if (format === 'percent') return new Percentage(value);
  if (format === 'percent sign') return `${value}%`;
  if (format === 'plain' || Math.abs(value) >= SERIAL_OF_10000) return value;
  const serial = value + (epoch || Number(value >= 1 && value < FALSE_LEAP_DAY));
  // Times have no zone, and are stored as fractions of a day that can fall just short of midnight.
  const stamp = new Date((serial - SERIAL_OF_1970) * DAY_MILLISECONDS + HALF_SECOND).toISOString();
  const isTime = value >= 0 && value < 1 && (format === 'time' || value > 0);
  return isTime ? stamp.slice(11, 19) : stamp.replace(/(T00:00:00)?\.\d+Z$/, '');
}
