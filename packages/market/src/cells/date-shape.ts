import { calendarDay, DAY_MILLISECONDS, FRIDAY, MONDAY, SERIAL_OF_1970, weekday } from './calendar.ts';
import { inCommonEra, type Era } from './eras.ts';
import type { Cell } from './grid.ts';
import { monthNumber } from './month-names.ts';

export type DateOrder = 'dmy' | 'mdy' | 'ymd';

/** Year (perhaps of two digits), month and day. With no day it stands for the month's end. */
export type DateParts = readonly [year: number, month: number, day?: number];

/** A cell that is written like a date, whether or not the calendar has it. */
export interface DateShape {
  /** What it says under each order that its spelling allows. */
  readonly readings: Partial<Record<DateOrder, DateParts>>;
  /** The time of day as written, as a fraction of a day. */
  readonly time: number;
  /** Whether the time is marked as UTC. */
  readonly utc?: boolean;
  /** Whether the cell is also a plain number, as 202401 and 45292 are. */
  readonly numeric?: boolean;
  /** Whether it has a month's name, with which the day usually comes before the year. */
  readonly named?: boolean;
  /** The era that its year was written in, if not the common one. */
  readonly era?: Era;
}

type Readings = DateShape['readings'];

const LONGEST_DATE = 80;
const EARLIEST_YEAR = 1700;
const LATEST_YEAR = 2200;
/** Excel's serials of five digits run from 1927, and this one is 2099-12-31. */
const LATEST_SERIAL = 73_050;

/** The commonest cells, which are settled before any other spelling is tried. */
const ISO_DATE = /^(\d{4})-(\d\d)-(\d\d)$/;
const SMALL_NUMBER = /^[-$]?\d{1,3}[.,]\d+$/;

const TIME =
  /(?:^|[T\s,_]+)(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))?\s*([ap]\.?m\.?)?\s*(z|[a-z]{2,5})?\s*([-+]\d\d?:?(?:\d\d)?)?(?:\s*[([].*[)\]]|\s+\w+\/\w+)?(?=$|\s+\d{4}$)/i;
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+|^\p{L}+\.?,\s*(?=\d\d?\D)|\s*\(\p{L}+\)$/iu;

/** The shape of a cell that is written like a date, in any usual spelling. */
export function dateShape(cell: Cell | undefined): DateShape | undefined {
  const raw = String(cell ?? '');
  if (raw.length < 4 || raw.length > LONGEST_DATE) return undefined;
  const iso = ISO_DATE.exec(raw);
  if (iso && isYear(iso[1])) return { readings: certain(Number(iso[1]), Number(iso[2]), Number(iso[3])), time: 0 };
  if (SMALL_NUMBER.test(raw)) return undefined;
  const text = raw.normalize('NFKC').replace(/\p{Cf}/gu, '');
  const shape = writtenShape(text);
  if (shape) return shape;
  const converted = inCommonEra(text);
  const common = converted && writtenShape(converted.text);
  return common && { ...common, era: converted.era };
}

/** Whether a date has a day, and does not stand for a whole month or more. */
export function hasDay({ readings }: DateShape): boolean {
  return (readings.dmy ?? readings.ymd)?.[2] !== undefined;
}

export type Precision = 'year' | 'month' | 'day';

export function precisionOf(text: string, shape: DateShape): Precision {
  return hasDay(shape) ? 'day' : /^\d{4}([.,]0*)?$/.test(text) ? 'year' : 'month';
}

function writtenShape(text: string): DateShape | undefined {
  if (/^\d+([.,]\d+)?$/.test(text)) return numericShape(text);
  const clock = TIME.exec(text);
  const date = (clock ? text.replace(clock[0], '') : text).replace(WEEKDAY, '').trim();
  const time = clock ? timeOfDay(clock) : 0;
  const utc = clock !== null && /^(z|utc|gmt|(utc|gmt)?[-+][0:]+)$/i.test((clock[5] ?? '') + (clock[6] ?? ''));
  const readings = /^\d{8}$/.test(date)
    ? numericShape(date)?.readings
    : (quarter(date) ?? week(date) ?? digitReadings(date));
  if (readings) return { readings, time, utc };
  const named = namedReadings(date);
  return named && { readings: named, time, utc, named: true };
}

/** Whether a cell is a time of day and nothing else. */
export function isTime(cell: Cell | undefined): boolean {
  return typeof cell === 'string' && cell.length < LONGEST_DATE && TIME.exec(cell)?.[0] === cell;
}

function timeOfDay([, hour, minute, second = '0', half]: RegExpExecArray): number {
  const hours = half ? (Number(hour) % 12) + (/^p/i.test(half) ? 12 : 0) : Number(hour);
  return Math.min(hours * 3600 + Number(minute) * 60 + Number(second.replace(',', '.')), 86_399) / 86_400;
}

const isYear = (digits: string): boolean => Number(digits) >= EARLIEST_YEAR && Number(digits) <= LATEST_YEAR;
const certain = (...parts: DateParts): Readings => ({ dmy: parts, mdy: parts, ymd: parts });

/** YYYY, YYYYMM, YYYY.MM, YYYYMMDD, DDMMYYYY, MMDDYYYY, an Excel serial, or Unix time in any unit. */
function numericShape(text: string): DateShape | undefined {
  const value = Number(text.replace(',', '.'));
  const digits = text.replace(/[.,]0*$/, '');
  const length = digits.search(/[.,]|$/);
  if (length === 5 && value <= LATEST_SERIAL) return instant((value - SERIAL_OF_1970) * DAY_MILLISECONDS, false);
  if (digits.length === length && length >= 9 && length <= 19) {
    const milliseconds = value * 1000 ** (1 - Math.floor((length - 8) / 3));
    return milliseconds < (LATEST_SERIAL - SERIAL_OF_1970) * DAY_MILLISECONDS ? instant(milliseconds, true) : undefined;
  }
  const [, year, month, day] = /^(\d{4})(\d\d)?(\d\d)?$/.exec(digits) ?? /^(\d{4})[.,](\d\d?)$/.exec(digits) ?? [];
  const yearFirst = year && isYear(year) && Number(month ?? 1) <= 12;
  const yearLast = /^(\d\d)(\d\d)(\d{4})$/.exec(digits);
  const readings = yearFirst
    ? certain(Number(year), Number(month ?? 12), day ? Number(day) : undefined)
    : yearLast && threeNumbers(yearLast[1], yearLast[2], yearLast[3]);
  return readings ? { readings, time: 0, numeric: true } : undefined;
}

function instant(milliseconds: number, utc: boolean): DateShape {
  const date = new Date(Math.round(milliseconds / 1000) * 1000);
  const days = date.getTime() / DAY_MILLISECONDS;
  const readings = certain(date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate());
  return { readings, time: days - Math.floor(days), utc, numeric: true };
}

function quarter(text: string): Readings | undefined {
  const match =
    /^(?<year>\d{4})[-\s:]?[QT](?<number>[1-4])$/i.exec(text) ??
    /^[QT](?<number>[1-4])[-\s/]?(?<year>\d{4})$/i.exec(text) ??
    /^Q(?<number>[1-4])[-\s/']+(?<year>\d\d)$/.exec(text) ??
    /^(?<number>[1-4])Q[-\s/']?(?<year>\d\d|\d{4})$/.exec(text);
  const year = match?.groups?.year ?? '';
  return year.length === 2 || isYear(year) ? certain(Number(year), 3 * Number(match?.groups?.number)) : undefined;
}

/** An ISO week, such as 2024-W05, as its Friday. The first week of a year is the one with 4 January. */
function week(text: string): Readings | undefined {
  const [, year, number] = /^(\d{4})-?W(0[1-9]|[1-4]\d|5[0-3])$/.exec(text) ?? [];
  if (!year || !isYear(year)) return undefined;
  const fourth = calendarDay(Number(year), 1, 4);
  const monday = fourth - ((weekday(fourth) + 6) % 7) + 7 * (Number(number) - 1);
  return instant((monday + FRIDAY - MONDAY) * DAY_MILLISECONDS, false).readings;
}

/** Dates in digits alone, such as 2024-01-31, 31.1.24, 01/2024, 2024M01 and 2024年1月31日. */
function digitReadings(text: string): Readings | undefined {
  const three = /^(\d{1,4})(?:[-/.–‐年년] ?| )(\d\d?)(?:[-/.–‐月월] ?| )(\d{1,4})[.日일]?$/.exec(text);
  if (three) return threeNumbers(three[1], three[2], three[3]);
  const two =
    /^(?<year>\d{4})(?:[-/M年년:.]|-M) ?(?<month>\d\d?)[月월.]?$/i.exec(text) ??
    /^(?<month>\d\d?)[-/](?<year>\d{4})$/.exec(text);
  return two?.groups && isYear(two.groups.year)
    ? certain(Number(two.groups.year), Number(two.groups.month))
    : undefined;
}

function threeNumbers(...digits: [string, string, string]): Readings | undefined {
  const [a, b, c] = digits.map(Number);
  const [first, , last] = digits;
  if (first.length > 2) return isYear(first) && last.length <= 2 ? certain(a, b, c) : undefined;
  if (last.length > 2 && !isYear(last)) return undefined;
  return {
    ...(last.length > 1 && { dmy: [c, b, a], mdy: [c, a, b] }),
    ...(first.length === 2 && last.length <= 2 && { ymd: [a, b, c] }),
  };
}

/** Dates with a month's name, such as Jan 31, 2024, 31-Jan-24, 31JAN2024 and Jan 2024. */
function namedReadings(text: string): Readings | undefined {
  const plain = text.replace(/(?<=\d)(st|nd|rd|th|er)\b|\s(de|of)(?=\s)|\sг\.$/gi, '');
  const match = /^(?:(\d{1,4})[-/.\s]*)?(\p{L}{3,})[-/.,'\s]*(?:(\d{1,4})(?:[-/.,'\s]+(\d{2,4}))?)?$/u.exec(plain);
  const numbers = [match?.[1], match?.[3], match?.[4]].filter((digits) => digits !== undefined);
  const fits = (digits: string): boolean => digits.length <= 2 || isYear(digits);
  if (!match || numbers.length === 0 || numbers.length > 2 || !numbers.every(fits)) return undefined;
  const month = monthNumber(match[2]);
  if (!month) return undefined;
  const [a, b] = numbers.map(Number);
  if (numbers.length === 1) return numbers[0].length > 1 ? certain(a, month) : undefined;
  if (numbers[0].length > 2) return certain(a, month, b);
  if (numbers[1].length > 2 || !match[1]) return certain(b, month, a);
  return { dmy: [b, month, a], ymd: [a, month, b] };
}
