import { lastAtMost } from '@conelq/numerics';
import { checkSchedule } from '../file/schema.ts';
import { LIMITS } from '../limits.ts';
import { count, fieldError } from '../messages/messages.ts';
import { blender } from './blend.ts';
import type { Coefficient } from './coefficient.ts';
import { isMap } from './shapes.ts';

/** A map of drifts may have an asset called `times` or `values`, but never with a list as its value. */
export function isSchedule(raw: unknown): raw is Record<string, unknown> {
  return isMap(raw) && (Array.isArray(raw.times) || Array.isArray(raw.values));
}

function checkTimes(times: readonly number[], values: number, field: string): void {
  const at = `${field}.times`;
  if (times.length > LIMITS.scheduleTimes) {
    const limit = count(LIMITS.scheduleTimes, 'time');
    throw fieldError('LIMIT_EXCEEDED', at, `has ${count(times.length, 'time')}, past the limit of ${limit}.`);
  }
  if (times[0] !== 0) throw fieldError('INVALID_VALUE', at, `must start at 0, but found ${times[0] ?? 'no time'}.`);
  const fall = times.findIndex((t, i) => i > 0 && t <= times[i - 1]);
  if (fall > 0) throw fieldError('INVALID_VALUE', at, `must rise, but ${times[fall]} follows ${times[fall - 1]}.`);
  if (values !== times.length) {
    const sizes = `${count(values, 'value')} for ${count(times.length, 'time')}`;
    throw fieldError('WRONG_SHAPE', `${field}.values`, `has ${sizes}. Give one value for each time.`);
  }
}

/** A coefficient from `{ times, values, interpolation }`. `read` makes a coefficient of each value. */
export function scheduled<Value>(
  raw: unknown,
  field: string,
  horizon: number,
  read: (raw: unknown, field: string, from: number, to: number) => Coefficient<Value>,
): Coefficient<Value> {
  const { times, values, interpolation } = checkSchedule(raw, field);
  checkTimes(times, values.length, field);
  if (values.length === 1) return read(values[0], `${field}.values[0]`, 0, horizon);
  const linear = interpolation === 'linear';
  const readPiece = (i: number): Coefficient<Value> => {
    const [from, to] = [times[linear ? Math.max(i - 1, 0) : i], times[i + 1] ?? horizon];
    return read(values[i], `${field}.values[${i}]`, Math.min(from, horizon), Math.min(to, horizon));
  };
  // One number that stands for a whole list is checked now, and only written out while it is in use.
  const pieces = values.map((value, i) => {
    const piece = readPiece(i);
    return typeof value === 'number' && typeof piece.at(0) !== 'number' ? undefined : piece;
  });
  const recent: { i: number; piece: Coefficient<Value> }[] = [];
  const pieceAt = (i: number): Coefficient<Value> =>
    pieces[i] ?? (recent[i % 2]?.i === i ? recent[i % 2] : (recent[i % 2] = { i, piece: readPiece(i) })).piece;
  // A step at T or later has no effect on the problem, so it must not show at t = T either.
  const starts = times.filter((t) => t < horizon);
  const formulas = pieces.some((piece) => piece && piece.variation !== 'none');
  const inner = pieces.flatMap((piece) => piece?.breaks ?? []);
  const blend = blender<Value>();
  return {
    variation: linear || formulas ? 'continuous' : 'steps',
    sampled: formulas,
    straight: !formulas,
    breaks: inner.length ? [...new Set([...starts.slice(1), ...inner])].sort((a, b) => a - b) : starts.slice(1),
    at(t) {
      const i = lastAtMost(starts, t);
      if (!linear || i === times.length - 1) return pieceAt(i).at(t);
      return blend(pieceAt(i).at(t), pieceAt(i + 1).at(t), (t - times[i]) / (times[i + 1] - times[i]));
    },
  };
}
