import { LIMITS } from '../limits.ts';
import { count, fieldError, quote, suggest, unexpected } from '../messages/messages.ts';
import type { Matrix, Vector } from '../problem/base.ts';

/** Checks a coefficient's value at one time and returns it in the one form that the solver sees. */
export type Shape<Value> = (raw: unknown, field: string) => Value;

/** A size that several coefficients share. Unless it is known beforehand, the first list that is checked sets it. */
export class Dimension {
  private readonly noun: string;
  private readonly most: number;
  private known: number | undefined;
  private origin = '';

  constructor(noun: string, known?: number, most: number = LIMITS.controls) {
    this.noun = noun;
    this.known = known;
    this.most = most;
  }

  /** One, for a size that no list has set. */
  get size(): number {
    return this.known ?? 1;
  }

  match(found: number, field: string, unit: string, units?: string): void {
    if (found === this.known) return;
    const has = `has ${count(found, unit, units)}`;
    if (this.known !== undefined) {
      const there = `there ${this.known === 1 ? 'is' : 'are'} ${count(this.known, this.noun)}${this.origin}`;
      throw fieldError('WRONG_SHAPE', field, `${has} but ${there}.`);
    }
    if (found === 0) throw fieldError('WRONG_SHAPE', field, `is empty but there must be at least one ${this.noun}.`);
    if (found > this.most) {
      throw fieldError('LIMIT_EXCEEDED', field, `${has}, past the limit of ${count(this.most, this.noun)}.`);
    }
    this.known = found;
    this.origin = `, going by ${field}`;
  }
}

export function isMap(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !ArrayBuffer.isView(value);
}

export function list(raw: unknown, field: string, expected: string): ArrayLike<unknown> {
  if (Array.isArray(raw) || raw instanceof Float64Array) return raw;
  throw unexpected(field, expected, raw);
}

export const scalar: Shape<number> = (raw, field) => {
  if (Number.isFinite(raw)) return raw as number;
  throw unexpected(field, 'a finite number', raw);
};

/** The index of the first entry that is not a finite number, or -1. */
export function firstStray(raw: ArrayLike<unknown>): number {
  for (let i = 0; i < raw.length; i++) if (!Number.isFinite(raw[i])) return i;
  return -1;
}

function numbers(raw: ArrayLike<unknown>, field: string): number[] {
  const stray = firstStray(raw);
  if (stray >= 0) scalar(raw[stray], `${field}[${stray}]`);
  return Array.isArray(raw) ? raw.slice() : Array.from(raw as Float64Array);
}

export function vector(length: Dimension): Shape<Vector> {
  return (raw, field) => {
    const entries = list(raw, field, 'a list of numbers');
    length.match(entries.length, field, 'entry', 'entries');
    return numbers(entries, field);
  };
}

/** A vector, or one number that stands for every entry. */
export function filled(length: Dimension): Shape<Vector> {
  return (raw, field) =>
    typeof raw === 'number' ? new Array<number>(length.size).fill(scalar(raw, field)) : vector(length)(raw, field);
}

/** Like `filled`, where null, or the infinity `absent` itself, means no bound. */
export function bounds(length: Dimension, absent: number): Shape<Vector> {
  const bound: Shape<number> = (raw, field) => (raw === null || raw === absent ? absent : scalar(raw, field));
  return (raw, field) => {
    if (raw === null || typeof raw === 'number') return new Array<number>(length.size).fill(bound(raw, field));
    const entries = list(raw, field, 'a number or a list of numbers');
    length.match(entries.length, field, 'entry', 'entries');
    return Array.from(entries, (entry, i) => bound(entry, `${field}[${i}]`));
  };
}

/** A vector, or a map from each of `names` to its entry. */
export function byName(names: readonly string[], length: Dimension): Shape<Vector> {
  const known = new Set(names);
  return (raw, field) => {
    if (!isMap(raw)) return vector(length)(raw, field);
    const stranger = Object.keys(raw).find((name) => !known.has(name));
    if (stranger !== undefined) {
      throw fieldError(
        'UNKNOWN_NAME',
        field,
        `names the unknown asset ${quote(stranger)}. ${suggest(stranger, names)}`,
      );
    }
    return names.map((name) => scalar(Object.hasOwn(raw, name) ? raw[name] : undefined, `${field}.${name}`));
  };
}

export function matrix(rows: Dimension, columns: Dimension): Shape<Matrix> {
  const row = vector(columns);
  return (raw, field) => {
    const entries = list(raw, field, 'a matrix, written as a list of rows');
    if (typeof entries[0] === 'number') {
      throw fieldError('WRONG_SHAPE', field, 'must be a list of rows, such as [[1, 0]], but found a list of numbers.');
    }
    rows.match(entries.length, field, 'row');
    return Array.from(entries, (entry, i) => row(entry, `${field}[${i}]`));
  };
}
