import { requireNumber, short } from '@conelq/model';

/** Returns t if it lies in `[0, horizon]`; otherwise throws an error naming `field`. */
export function requireTime(t: unknown, horizon: number | 'infinite', field = 't'): number {
  if (typeof t === 'number' && t >= 0 && (horizon === 'infinite' ? t < Infinity : t <= horizon)) return t;
  const expected = horizon === 'infinite' ? 'a time from 0 on' : `a time from 0 to the horizon ${short(horizon, 15)}`;
  return requireNumber(field, t, expected, () => false);
}

/** Adds the members of `hidden` to `visible` so that JSON leaves them out, and freezes it. Getters stay lazy. */
export function withHidden<Visible extends object, Hidden extends object>(
  visible: Visible,
  hidden: Hidden,
): Visible & Hidden {
  for (const [key, descriptor] of Object.entries(Object.getOwnPropertyDescriptors(hidden))) {
    Object.defineProperty(visible, key, { ...descriptor, enumerable: false });
  }
  return Object.freeze(visible) as Visible & Hidden;
}
