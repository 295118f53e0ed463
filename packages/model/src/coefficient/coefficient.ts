import type { Timeline } from '../problem/base.ts';

/** The one form that constants, functions, expressions and schedules are turned into. */
export interface Coefficient<Value> extends Pick<Timeline<Value>, 'variation' | 'sampled' | 'breaks' | 'at'> {
  /** Whether it is known to be linear in t between its breaks. */
  readonly straight?: boolean;
}

export type OfTime = (t: number) => unknown;

/** The times in a span at which something jumps, bends or has a pulse. The search may have ended before it was done. */
export interface Features {
  readonly breaks: readonly number[];
  readonly isComplete: boolean;
}

/** An expression that mentions t. */
export type Expression = ((t: number) => number) & { featuresIn(from: number, to: number): Features };

/** Turns an expression into a number, or into a function where it mentions t. It adds any doubt to `warnings`. */
export type ExpressionCompiler = (text: string, field: string, warnings?: Set<string>) => number | Expression;

/** Freezing boxes each number, which triples a large matrix's memory and slows all that reads it. So long lists are spared. */
const LONG_ROW = 32;

const isLongRow = (row: object): boolean => Array.isArray(row) && row.length >= LONG_ROW && typeof row[0] === 'number';

export function deepFreeze<Value>(value: Value): Value {
  if (typeof value !== 'object' || value === null || Object.isFrozen(value) || isLongRow(value)) return value;
  if (!Array.isArray(value)) {
    // A getter is left unread, since it stands for something that is costly to write out.
    for (const key in value) deepFreeze(Object.getOwnPropertyDescriptor(value, key)?.value);
  } else if (typeof value[0] === 'object') value.forEach(deepFreeze);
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
