import { fieldError, LIMITS, requireKnownOptions, requireNumber, unexpected } from '@conelq/model';
import { requireProgress } from '@conelq/solver';
import type { FrontierOptions } from './types.ts';

const RANGE_KEYS = ['points', 'from', 'to'] as const;
const KEYS = [...RANGE_KEYS, 'targets', 'std', 'benchmarks', 'outlook', 'onProgress'];

function requireList(field: string, list: unknown): readonly unknown[] {
  if (Array.isArray(list) && list.length > 0 && list.length <= LIMITS.frontierPoints) return Array.from(list);
  throw unexpected(field, `a list of 1 to ${LIMITS.frontierPoints} numbers`, list);
}

/** Throws unless the options are known, in range and consistent. */
export function checkOptions(options: FrontierOptions): void {
  requireKnownOptions(options, KEYS);
  requireProgress(options);
  const given = (key: keyof FrontierOptions): boolean => options[key] !== undefined;
  const [first, second] = [RANGE_KEYS.find(given), ...(['targets', 'std'] as const).filter(given)].filter(Boolean);
  if (first && second)
    throw fieldError('UNSUPPORTED', first, `and ${second} both choose the points. Keep one of them.`);

  const { points, targets, std } = options;
  if (points !== undefined) {
    const expected = `a whole number from 2 to ${LIMITS.frontierPoints}`;
    requireNumber('points', points, expected, (n) => Number.isInteger(n) && n >= 2 && n <= LIMITS.frontierPoints);
  }
  for (const end of ['from', 'to'] as const) if (given(end)) requireNumber(end, options[end]);
  if (targets !== undefined) requireList('targets', targets).forEach((x, i) => requireNumber(`targets[${i}]`, x));
  if (std !== undefined) {
    for (const x of requireList('std', [std].flat()))
      requireNumber('std', x, 'a number of zero or more', (s) => s >= 0);
  }
  for (const key of ['benchmarks', 'outlook'] as const)
    if (given(key) && typeof options[key] !== 'boolean') throw unexpected(key, 'true or false', options[key]);
}
