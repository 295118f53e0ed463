import { distance } from 'fastest-levenshtein';
import { ConelqError, type ErrorCode } from './errors.ts';

const LONGEST_QUOTE = 60;
const MOST_NAMES_LISTED = 12;

/** A number with at most `digits` significant digits and no trailing zeros. */
export function short(value: number, digits = 6): string {
  return Number.isFinite(value) ? String(Number(value.toPrecision(digits))) : String(value);
}

/** Users' text in quotes, escaped and cut to a length that fits in a message. */
export function quote(text: string): string {
  return JSON.stringify(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text);
}

/** `1 row`, `3 rows`. */
export function count(amount: number, singular: string, plural = `${singular}s`): string {
  return `${String(amount).replace(/(?<!\.\d*)\B(?=(\d{3})+(?!\d))/g, ',')} ${amount === 1 ? singular : plural}`;
}

/** Names joined by commas; a long list ends in how many more there are. */
export function listNames(names: readonly string[]): string {
  const hidden = names.length - MOST_NAMES_LISTED;
  return names.slice(0, MOST_NAMES_LISTED).join(', ') + (hidden > 0 ? ` and ${hidden} more` : '');
}

/** What was found, in the words of an error message. */
export function describe(value: unknown): string {
  if (value === undefined || value === null) return 'nothing';
  if (typeof value === 'string') return `the text ${quote(value)}`;
  if (typeof value === 'function') return 'a function';
  if (Array.isArray(value)) return `a list of ${count(value.length, 'entry', 'entries')}`;
  if (typeof value === 'object') return 'a map';
  return typeof value === 'bigint' ? `the BigInt ${value}` : String(value);
}

/** A sentence that offers the known name nearest to `name`, if one is near, and lists the known ones. */
export function suggest(name: string, known: readonly string[]): string {
  const typed = name.slice(0, LONGEST_QUOTE).toLowerCase();
  const gaps = known.map((candidate) => distance(typed, candidate.toLowerCase()));
  const least = gaps.reduce((a, b) => Math.min(a, b), Infinity);
  const near = least <= Math.max(1, Math.ceil(typed.length / 2.5));
  return `${near ? `Did you mean ${quote(known[gaps.indexOf(least)])}? ` : ''}Known: ${listNames(known)}.`;
}

/** An error about one field, whose message starts with the field's path. */
export function fieldError(code: ErrorCode, field: string, complaint: string): ConelqError {
  return new ConelqError(code, `${field} ${complaint}`, { field });
}

/** What was expected, a text that was meant as that, and how to write it. */
const SLIPS: readonly (readonly [expected: RegExp, found: RegExp, remedy: string])[] = [
  [/./, /^\D?\d{1,3}([_,' ]\d{3})+(\.\d+)?$/, 'Write a number without separators, such as 150000.'],
  [/number/, /^-?\d+(\.\d+)?(e[-+]?\d+)?$/i, 'Write it without quotes.'],
  [/number/, /^-?\d+,\d+$/, 'Write a decimal point, not a comma.'],
  [/number/, /^\p{Sc} ?[\d.]+$|^[\d.]+ ?(\p{Sc}|\p{L}+)$/u, 'Write the number in full, without a unit.'],
  [/true/, /^(true|false|yes|no|on|off)$/i, 'Write true or false, without quotes.'],
];

/** The error for a field that holds something other than what was `expected`. */
export function unexpected(field: string, expected: string, found: unknown): ConelqError {
  if (found === undefined) return fieldError('MISSING_FIELD', field, `is missing: expected ${expected}.`);
  const slip = SLIPS.find(([wanted, text]) => typeof found === 'string' && wanted.test(expected) && text.test(found));
  const remedy = slip ? ` ${slip[2]}` : '';
  return fieldError('INVALID_VALUE', field, `must be ${expected}, but found ${describe(found)}.${remedy}`);
}

/** Returns `value` if it is a finite number that passes `accepts`; otherwise throws an error naming `field`. */
export function requireNumber(
  field: string,
  value: unknown,
  expected = 'a finite number',
  accepts: (value: number) => boolean = () => true,
): number {
  if (typeof value === 'number' && Number.isFinite(value) && accepts(value)) return value;
  throw unexpected(field, expected, value);
}
