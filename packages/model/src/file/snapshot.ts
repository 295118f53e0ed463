import type { ExpressionCompiler } from '../coefficient/coefficient.ts';
import { firstStray, isMap } from '../coefficient/shapes.ts';
import { ConelqError } from '../messages/errors.ts';
import { LIMITS } from '../limits.ts';
import { fieldError } from '../messages/messages.ts';
import { PROBLEM_VERSION } from './format.ts';

export function tooDeep(): ConelqError {
  return new ConelqError(
    'LIMIT_EXCEEDED',
    `Lists and maps are nested more than ${LIMITS.nesting} deep, past the limit.`,
  );
}

function copy(value: unknown, field: string, depth: number, onFunction?: (field: string) => never): unknown {
  if (depth > LIMITS.nesting) throw tooDeep();
  if (typeof value === 'function') onFunction?.(field);
  if (Array.isArray(value) && firstStray(value) < 0) return value.slice();
  if (Array.isArray(value) || ArrayBuffer.isView(value)) {
    return Array.from(value as ArrayLike<unknown>, (entry, i) =>
      typeof entry === 'number' ? entry : copy(entry, `${field}[${i}]`, depth + 1, onFunction),
    );
  }
  if (!isMap(value)) return value;
  const given = Object.entries(value).filter(([, entry]) => entry !== undefined);
  const path = (key: string): string => (field ? `${field}.${key}` : key);
  return Object.fromEntries(given.map(([key, entry]) => [key, copy(entry, path(key), depth + 1, onFunction)]));
}

/** A deep copy, so that later changes to the caller's data cannot reach a builder or a problem. */
export function snapshot<Value>(value: Value): Value {
  return copy(value, '', 0) as Value;
}

/** A validated statement of a problem as the content of a problem file. */
export function asFile<File>(spec: object): File {
  return copy({ version: PROBLEM_VERSION, ...spec }, '', 0, (field) => {
    const remedy = 'State it as a schedule, or as an expression in t through parseProblem.';
    throw fieldError('UNSUPPORTED', field, `is a function, which a file cannot hold. ${remedy}`);
  }) as File;
}

/** Keys whose text is a name or a word, and no expression. */
const WORDS = new Set(
  '$schema kind horizon time timeUnit controls assets name longOnly interpolation measure regime next'.split(' '),
);

/** Keys under which the user chooses the keys, which are then not the format's words. */
const NAMED = new Set('drift returns expect maxWeight switchTo regimes mixes'.split(' '));

/** A validated statement with each expression compiled. Lists of numbers are shared with it, not copied. */
export function asStated(spec: object, compile?: ExpressionCompiler): Record<string, unknown> {
  const walk = (value: unknown, field: string, named: boolean): unknown => {
    if (typeof value === 'string') return compile ? compile(value, field) : value;
    if (Array.isArray(value)) {
      const plain = value.every((entry) => typeof entry === 'number');
      return plain ? value : value.map((entry) => walk(entry, field, named));
    }
    if (!isMap(value)) return value;
    const isSchedule = Array.isArray(value.times);
    const entries = Object.entries(value).map(([key, entry]) => {
      if (isSchedule) return [key, key === 'values' ? walk(entry, field, named) : entry];
      if (named) return [key, walk(entry, key, field === 'mixes')];
      return [key, WORDS.has(key) ? entry : walk(entry, key, NAMED.has(key))];
    });
    return Object.fromEntries(entries);
  };
  return walk(spec, '', false) as Record<string, unknown>;
}
