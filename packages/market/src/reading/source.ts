import { ConelqError, count, type ErrorCode } from '@conelq/model';
import type { dateShape } from '../cells/date-shape.ts';
import { MARKET_LIMITS } from './limits.ts';
import type { FileOptions } from '../options.ts';

/** One file as it passes through the reading steps: its name, the options, and somewhere to put warnings. */
export interface Source {
  readonly name: string;
  readonly options: FileOptions;
  /** `dateShape`, worked out once for each spelling: long tables, and the files of one history, repeat them. */
  readonly dateShape: typeof dateShape;
  /** Records a warning about this file. */
  warn(message: string): void;
  /** Records a few words for the one-line summary, such as the column that was read. */
  note(detail: string): void;
}

/** An error whose message starts with the file's name, and with a `place` such as "line 7" if there is one. */
export function fileError(source: Source, code: ErrorCode, message: string, place?: string): ConelqError {
  return new ConelqError(code, `${source.name}${place ? `, ${place}` : ''}: ${message}`);
}

/** Refuses an `amount` of `things` that is past its limit. */
export function requireWithin(source: Source, limit: keyof typeof MARKET_LIMITS, amount: number, things: string): void {
  if (amount <= MARKET_LIMITS[limit]) return;
  const most = count(MARKET_LIMITS[limit], things, things);
  throw fileError(source, 'LIMIT_EXCEEDED', `it has more than the limit of ${most}. Keep only the data that you need.`);
}

/** Users' text on one line, without control characters or invisible marks. */
export function printable(text: string): string {
  return text
    .replace(/\p{Cf}/gu, '')
    .replace(/[\p{Cc}\s]+/gu, ' ')
    .trim();
}

/** The index that a name (in any case) or a number from 1 picks out of `names`, or -1. */
export function pick(names: readonly string[], wanted: string | number): number {
  if (typeof wanted === 'number') return wanted <= names.length ? wanted - 1 : -1;
  const index = findName(names, wanted);
  return index < 0 && /^[1-9]\d*$/.test(wanted) ? pick(names, Number(wanted)) : index;
}

/** The index of `wanted` in `names`, ignoring case unless there is an exact match, or -1. */
export function findName(names: readonly string[], wanted: string): number {
  const exact = printable(wanted).normalize();
  const lower = exact.toLowerCase();
  return names.includes(exact) ? names.indexOf(exact) : names.findIndex((name) => name.toLowerCase() === lower);
}
