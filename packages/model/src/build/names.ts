import { LIMITS } from '../limits.ts';
import { count, fieldError, quote, suggest } from '../messages/messages.ts';

/** Throws unless `names` are distinct, not blank, and neither too few nor too many. */
export function checkNames(names: readonly string[], field: string, noun: string): void {
  if (names.length === 0) throw fieldError('WRONG_SHAPE', field, `is empty but there must be at least one ${noun}.`);
  if (names.length > LIMITS.controls) {
    const limit = count(LIMITS.controls, noun);
    throw fieldError('LIMIT_EXCEEDED', field, `has ${count(names.length, 'name')}, past the limit of ${limit}.`);
  }
  const seen = new Set<string>();
  names.forEach((name, i) => {
    if (!name.trim()) throw fieldError('INVALID_VALUE', `${field}[${i}]`, 'must be a name, but found blank text.');
    if (seen.has(name)) throw fieldError('INVALID_VALUE', field, `must be distinct, but ${quote(name)} is repeated.`);
    seen.add(name);
  });
}

/** `u1`, `u2` and so on. */
export function numbered(prefix: string, size: number): string[] {
  return Array.from({ length: size }, (_, i) => `${prefix}${i + 1}`);
}

export function indexOfName(name: string, names: readonly string[], field: string, noun: string): number {
  const index = names.indexOf(name);
  if (index >= 0) return index;
  throw fieldError('UNKNOWN_NAME', field, `names the unknown ${noun} ${quote(name)}. ${suggest(name, names)}`);
}
