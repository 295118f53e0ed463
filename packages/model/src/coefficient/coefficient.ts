import { ConelqError } from '../messages/errors.ts';
import type { Timeline } from '../problem/base.ts';
import { isMap, type Shape } from './shapes.ts';

/** The one form that constants, functions, expressions and schedules are turned into. */
export interface Coefficient<Value> extends Pick<Timeline<Value>, 'variation' | 'sampled' | 'breaks' | 'at'> {
  /** Whether it is known to be linear in t between its breaks. */
  readonly straight?: boolean;
}

export type OfTime = (t: number) => unknown;

/** Turns an expression into a number, or into a function where it mentions t. */
export type ExpressionCompiler = (text: string, field: string) => number | OfTime;

export function deepFreeze<Value>(value: Value): Value {
  if (typeof value !== 'object' || value === null || Object.isFrozen(value)) return value;
  if (!(Array.isArray(value) && typeof value[0] === 'number')) Object.values(value).forEach(deepFreeze);
  return Object.freeze(value);
}

export function constant<Value>(value: Value): Coefficient<Value> {
  deepFreeze(value);
  return { variation: 'none', breaks: [], straight: true, at: () => value };
}

/** How something made of `parts` depends on time. */
export function jointVariation(parts: readonly Coefficient<unknown>[]): Omit<Coefficient<unknown>, 'at'> {
  const has = (variation: string): boolean => parts.some((part) => part.variation === variation);
  return {
    variation: has('continuous') ? 'continuous' : has('steps') ? 'steps' : 'none',
    sampled: parts.some((part) => part.sampled),
    breaks: [...new Set(parts.flatMap((part) => part.breaks))].sort((a, b) => a - b),
  };
}

/** A function of other coefficients, computed again only when one of them has changed. */
export function derive<const Inputs extends readonly unknown[], Value>(
  parts: { readonly [I in keyof Inputs]: Coefficient<Inputs[I]> },
  compute: (inputs: Inputs) => Value,
): Coefficient<Value> {
  const joint = jointVariation(parts);
  const inputsAt = (t: number): Inputs => parts.map((part) => part.at(t)) as unknown as Inputs;
  if (joint.variation === 'none') return constant(compute(inputsAt(0)));
  let last: { inputs: Inputs; value: Value } | undefined;
  return {
    ...joint,
    at(t) {
      const inputs = inputsAt(t);
      if (!last?.inputs.every((input, i) => input === inputs[i])) last = { inputs, value: compute(inputs) };
      return last.value;
    },
  };
}

function guarded(user: OfTime, field: string): OfTime {
  return (t) => {
    try {
      return user(t);
    } catch (cause) {
      const reason = cause instanceof Error ? cause.message : String(cause);
      throw new ConelqError('INVALID_VALUE', `${field} is a function that threw: ${reason}`, { field });
    }
  };
}

const isVarying = (part: unknown): part is OfTime => typeof part === 'function';
const valueAt = (part: unknown, t: number): unknown => (isVarying(part) ? part(t) : part);

/** Replaces expressions by their values. The result is a function of t if any entry depends on t. */
function resolve(raw: unknown, field: string, compile?: ExpressionCompiler): unknown {
  if (isVarying(raw)) return guarded(raw, field);
  if (typeof raw === 'string') return compile ? compile(raw, field) : raw;
  if (Array.isArray(raw)) {
    if (raw.every((entry) => typeof entry === 'number')) return raw;
    const parts = raw.map((entry, i) =>
      typeof entry === 'number' ? entry : resolve(entry, `${field}[${i}]`, compile),
    );
    return parts.some(isVarying) ? (t: number) => parts.map((part) => valueAt(part, t)) : parts;
  }
  if (!isMap(raw)) return raw;
  const parts = Object.entries(raw).map(([key, entry]) => [key, resolve(entry, `${field}.${key}`, compile)] as const);
  const at = (t: number): unknown => Object.fromEntries(parts.map(([key, part]) => [key, valueAt(part, t)]));
  return parts.some(([, part]) => isVarying(part)) ? at : at(0);
}

/** A coefficient from a constant or a function of t, any of whose entries may be a function or an expression. */
export function formula<Value>(
  raw: unknown,
  field: string,
  shape: Shape<Value>,
  compile?: ExpressionCompiler,
): Coefficient<Value> {
  const resolved = resolve(raw, field, compile);
  if (!isVarying(resolved)) return constant(shape(resolved, field));
  let last: { t: number; value: Value } | undefined;
  return {
    variation: 'continuous',
    sampled: true,
    breaks: [],
    at(t) {
      if (last?.t !== t) last = { t, value: shape(resolved(t), field) };
      return last.value;
    },
  };
}
