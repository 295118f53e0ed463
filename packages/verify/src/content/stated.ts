// A problem as its author stated it, read with code that the solver does not share.
import { isMap, justBefore, type Problem } from '@conelq/model';
import { memoised } from '../kernels/memo.ts';
import { lastAtMost, rising } from '../kernels/vectors.ts';

export type Content = Readonly<Record<string, unknown>>;
type OfTime = (t: number) => unknown;

interface Schedule {
  readonly times: readonly number[];
  readonly values: readonly unknown[];
  readonly interpolation?: string;
}

/** How a part of a statement depends on time. */
export interface Survey {
  /** The times of its schedules, rising from 0. */
  readonly times: readonly number[];
  /** Its functions and expressions. */
  readonly functions: readonly OfTime[];
  /** Whether it is constant between those times. */
  readonly stepwise: boolean;
}

export function isSchedule(raw: unknown): raw is Schedule {
  return isMap(raw) && Array.isArray(raw.times) && Array.isArray(raw.values);
}

/** The problem's statement, with each expression as a number or a function of t. */
export const contentOf = memoised((problem: Problem): Content => problem.stated());

export function surveyOf(content: unknown): Survey {
  const [times, functions] = [new Set([0]), new Array<OfTime>()];
  let linear = false;
  const visit = (raw: unknown): void => {
    if (typeof raw === 'function') functions.push(raw as OfTime);
    if (typeof raw !== 'object' || raw === null) return;
    if (isSchedule(raw)) {
      for (const t of raw.times) times.add(t);
      linear ||= raw.interpolation === 'linear' && raw.times.length > 1;
    }
    for (const part of Array.isArray(raw) ? raw : Object.values(raw)) if (typeof part !== 'number') visit(part);
  };
  visit(content);
  return { times: rising(times), functions, stepwise: !linear && functions.length === 0 };
}

/** One number may stand for a whole list, and a bound that is absent stays so. */
function blended(from: unknown, to: unknown, share: number): unknown {
  const entry = (raw: unknown, i: number): unknown => (Array.isArray(raw) ? raw[i] : raw);
  const list = [from, to].find(Array.isArray);
  if (list) return list.map((_, i) => blended(entry(from, i), entry(to, i), share));
  return typeof from === 'number' && typeof to === 'number' && from !== to ? from + share * (to - from) : from;
}

/** Any part of a statement at time t, with nothing left that depends on time. A step at the horizon has no effect. */
export function valueAt(raw: unknown, t: number, horizon: number): unknown {
  if (typeof raw === 'function') return valueAt(raw(t), t, horizon);
  if (typeof raw !== 'object' || raw === null) return raw;
  if (isSchedule(raw)) {
    const { times, values, interpolation } = raw;
    const i = lastAtMost(times, Math.min(t, justBefore(horizon)));
    const now = valueAt(values[i], t, horizon);
    if (interpolation !== 'linear' || i === times.length - 1) return now;
    return blended(now, valueAt(values[i + 1], t, horizon), (t - times[i]) / (times[i + 1] - times[i]));
  }
  if (Array.isArray(raw) && raw.every((entry) => typeof entry === 'number')) return raw;
  if (!isMap(raw)) return Array.from(raw as ArrayLike<unknown>, (entry) => valueAt(entry, t, horizon));
  return Object.fromEntries(Object.entries(raw).map(([key, part]) => [key, valueAt(part, t, horizon)]));
}
