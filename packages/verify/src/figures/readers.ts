import {
  ConelqError,
  count,
  fieldError,
  isMap,
  type Problem,
  quote,
  requireNumber,
  short,
  suggest,
  unexpected,
  type Vector,
} from '@conelq/model';
import type { Check } from '../evidence/result.ts';
import { largest, plus, relative } from '../kernels/vectors.ts';
import { type Finding, Inconclusive, NoSuchFigure, worst } from '../run/check.ts';

/** A claimed figure beside the one that was computed. */
export interface Comparison extends Finding, Pick<Check, 'claimed' | 'computed'> {}

/** One figure of an answer or a candidate, read and ready to be examined. */
export interface Comparer {
  readonly field: string;
  /** Whether the residual is in standard errors. */
  readonly statistical?: boolean;
  compare(tolerance: number): Comparison;
}

/**
 * Reads the part of an answer at `field`, and throws if it is malformed. `own` gives the same part of the solution under
 * test: a key that no reader knows is left unexamined if that has it, and is an error otherwise.
 */
export type Reader = (given: unknown, field: string, own: () => unknown) => Comparer[];

/** How one family's keys are examined. */
export interface Figures {
  readonly readers: Readonly<Record<string, Reader>>;
  /** A key to suggest to a candidate that has none. */
  readonly example: string;
  /** In place of the usual one. */
  readonly tolerance?: number;
  /**
   * Where that tolerance is a grid's: the keys that owe nothing to the grid within one answer, each with a further reader
   * for that answer. They are held to the usual one.
   */
  exactIn?(answer: Readonly<Record<string, unknown>>): Readonly<Record<string, Reader | undefined>>;
}

/** A recomputed value. */
export interface Sized<Value> {
  readonly value: Value;
  /** The size against which an error in it is judged: its own if absent. */
  readonly size?: number;
  /** How far it may itself be off. */
  readonly error?: number;
  /** Why another value may be right too, if one may. */
  ambiguity?(): string | undefined;
}

const DIGITS = 9;

export function requireMap(field: string, given: unknown): Record<string, unknown> {
  if (isMap(given)) return given;
  throw unexpected(field, 'a map', given);
}

export function unknownKey(field: string, key: string, known: readonly string[]): ConelqError {
  return new ConelqError(
    'UNKNOWN_KEY',
    `${field} has the key ${quote(key)}, which no result for this problem has. ${suggest(key, known)}`,
    { field: `${field}.${key}` },
  );
}

export function requireList(field: string, given: unknown): readonly unknown[] {
  if (Array.isArray(given)) return given;
  throw unexpected(field, 'a list', given);
}

/** A figure that is no single number. `read` checks its shape, and gives the way to examine it. */
export function examined(read: (given: unknown, field: string) => () => readonly Finding[]): Reader {
  return (given, field) => {
    const findings = read(given, field);
    return [{ field, compare: (tolerance) => worst(findings(), tolerance) }];
  };
}

/** A key that is left unexamined. */
export const UNKNOWN: Reader = examined(() => () => {
  throw new Inconclusive('No check knows this key, so it is neither confirmed nor refuted.');
});

/** A key that says nothing about the problem's answer, such as advice in words. */
export const NO_CLAIM: Reader = () => [];

/** A key that no right answer has. */
export function absent(reason: () => string): Reader {
  return examined(() => () => {
    throw new NoSuchFigure(reason());
  });
}

/** A map with any of the keys of `parts`. Other keys of conelq's own result are skipped, and the rest refused. */
export function group(parts: Readonly<Record<string, Reader>>): Reader {
  return (given, field, own) =>
    Object.entries(requireMap(field, given)).flatMap(([key, value]) => {
      if (value === undefined) return [];
      const known = Object.hasOwn(parts, key);
      const others = known ? [] : Object.keys(own() ?? {});
      if (!known && !others.includes(key))
        throw unknownKey(field, key, [...new Set([...Object.keys(parts), ...others])]);
      return (known ? parts[key] : UNKNOWN)(value, `${field}.${key}`, () => Object(own())[key]);
    });
}

/** A key that says which problem the figures are for. It is no evidence, so it gives no check. */
export function label(expected: unknown): Reader & { readonly isLabel: true } {
  const read: Reader = (given, field) => {
    if (JSON.stringify(given) === JSON.stringify(expected)) return [];
    throw fieldError(
      'INVALID_VALUE',
      field,
      "differs from the problem's, so the figures are for another problem. Correct it, or leave it out.",
    );
  };
  return Object.assign(read, { isLabel: true } as const);
}

/** The keys of every result that only repeat its problem. */
export function statementReaders({ kind, family, horizon, timeUnit }: Problem): Record<string, Reader> {
  return {
    kind: label(kind),
    family: label(family),
    horizon: label(horizon),
    timeUnit: label(timeUnit),
    warnings: NO_CLAIM,
  };
}

/** A list of maps, each with a time `t` and the figures of `partsAt(t)`. */
export function samples(horizon: number, partsAt: (t: number) => Record<string, Reader>): Reader {
  return (given, field, own) => {
    if (!Array.isArray(given)) throw unexpected(field, 'a list of samples', given);
    return given.flatMap((sample, i) => {
      const path = `${field}[${i}]`;
      const expected = `a time from 0 to the horizon ${short(horizon, 15)}`;
      const within = (time: number): boolean => time >= 0 && time <= horizon;
      const t = requireNumber(`${path}.t`, requireMap(path, sample).t, expected, within);
      return group({ t: NO_CLAIM, ...partsAt(t) })(sample, path, () => Object(own())[i]);
    });
  };
}

/** What a claimed value would mean, if that can be said. */
export type Remark = (claimed: number) => string | undefined;

export function number(compute: () => Sized<number>, remark?: Remark): Reader {
  return (given, field) => {
    const claimed = requireNumber(field, given);
    const compare = (): Comparison => {
      const { value, size = Math.abs(value), error = 0 } = compute();
      if (!Number.isFinite(value)) throw new Inconclusive('It is outside the range of double precision.');
      const figures = `${claimed} is claimed, and ${short(value, DIGITS)} is computed`;
      const detail = [figures, remark?.(claimed)].filter(Boolean).join('; ');
      return {
        claimed,
        computed: value,
        residual: relative(Math.abs(claimed - value), size),
        doubt: relative(error, size),
        detail,
      };
    };
    return [{ field, compare }];
  };
}

export function flag(compute: () => boolean): Reader {
  return (claimed, field) => {
    if (typeof claimed !== 'boolean') throw unexpected(field, 'true or false', claimed);
    const compare = (): Comparison => {
      const computed = compute();
      return {
        claimed,
        computed,
        residual: Number(claimed !== computed),
        detail: `${claimed} is claimed, and ${computed} is computed`,
      };
    };
    return [{ field, compare }];
  };
}

/** The entries that a candidate gives, each with its position among `names`. */
function entriesOf(names: readonly string[], given: unknown, field: string): [index: number, claimed: number][] {
  if (Array.isArray(given)) {
    if (given.length === names.length)
      return Array.from(given, (entry, i) => [i, requireNumber(`${field}[${i}]`, entry)]);
    throw fieldError(
      'WRONG_SHAPE',
      field,
      `has ${count(given.length, 'entry', 'entries')}, but needs ${names.length}.`,
    );
  }
  if (!isMap(given) || Object.keys(given).length === 0)
    throw unexpected(field, 'a list, or a map from names to numbers', given);
  return Object.entries(given).map(([name, entry]) => {
    if (!names.includes(name)) throw unknownKey(field, name, names);
    return [names.indexOf(name), requireNumber(`${field}.${name}`, entry)];
  });
}

/** A number for each of `names` in a list, or for some of them in a map. Errors are relative to the largest entry. */
export function vector(names: readonly string[], compute: () => Sized<Vector>): Reader {
  return (given, field) => {
    const entries = entriesOf(names, given, field);
    const compare = (tolerance: number): Comparison => {
      const { value, size = largest(value), ambiguity } = compute();
      const [claimed, computed] = [entries.map(([, entry]) => entry), entries.map(([index]) => value[index] + 0)];
      const errors = plus(claimed, computed, -1).map(Math.abs);
      const reason = largest(errors) > tolerance * size && ambiguity?.();
      if (reason) throw new Inconclusive(reason);
      const at = Math.max(0, errors.indexOf(largest(errors)));
      const figures = `${claimed[at]} is claimed, and ${short(computed[at], DIGITS)} is computed`;
      const detail = `furthest off is ${names[entries[at][0]]}: ${figures}`;
      return { claimed, computed, residual: relative(largest(errors), size), detail };
    };
    return [{ field, compare }];
  };
}
