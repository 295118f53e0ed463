import { fieldError, isMap, requireNumber, short, suggest, unexpected } from '@conelq/model';
import type { SolveOptions } from './types.ts';

/** Returns t if it lies in `[0, horizon]`; otherwise throws an error naming `field`. */
export function requireTime(t: unknown, horizon: number, field = 't'): number {
  if (typeof t === 'number' && t >= 0 && t <= horizon && t < Infinity) return t;
  const expected = horizon === Infinity ? 'a time from 0 on' : `a time from 0 to the horizon ${short(horizon, 15)}`;
  return requireNumber(field, t, expected, () => false);
}

/** Refuses anything but a map with `known` keys. Another key is said not to be `member`. */
export function requireKeys(field: string, map: unknown, known: string[], expected: string, member: string): void {
  if (!isMap(map)) throw unexpected(field, expected, map);
  const key = Object.keys(map).find((key) => !known.includes(key));
  if (key !== undefined) throw fieldError('UNKNOWN_KEY', `${field}.${key}`, `is not ${member}. ${suggest(key, known)}`);
}

/** The option `at`, once the options are known to have the right form. */
export function requestedTimes(options: SolveOptions): readonly unknown[] | undefined {
  requireKeys('options', options, ['at'], 'a map', 'an option');
  if (options.at === undefined || Array.isArray(options.at)) return options.at;
  throw unexpected('at', 'a list of times', options.at);
}

/** The times that `options` ask for, checked against the horizon. */
export function sampleTimes(options: SolveOptions, horizon: number): number[] | undefined {
  const times = requestedTimes(options);
  return times && Array.from(times, (t, i) => requireTime(t, horizon, `at[${i}]`) + 0);
}

/** Adds the members of `hidden` to `visible` so that JSON leaves them out, and freezes it. Getters stay lazy. */
export function withHidden<Visible extends object, Hidden extends object>(
  visible: Visible,
  hidden: Hidden,
): Visible & Hidden {
  for (const key of Object.getOwnPropertyNames(hidden)) {
    const descriptor = Object.getOwnPropertyDescriptor(hidden, key) as PropertyDescriptor;
    descriptor.enumerable = false;
    Object.defineProperty(visible, key, descriptor);
  }
  return Object.freeze(visible) as Visible & Hidden;
}
