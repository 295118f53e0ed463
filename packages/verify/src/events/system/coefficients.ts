// Coefficients as their author stated them, in each of their written forms.
import { isMap, justBefore, type Matrix, type Vector } from '@conelq/model';
import { surveyOf, valueAt } from '../../content/stated.ts';
import { memoised, once } from '../../kernels/memo.ts';
import { lastAtMost, zeros } from '../../kernels/vectors.ts';

export type OfTime<Value> = (t: number) => Value;

/** Takes a value as it is written to its one full form. */
export type Shape<Value> = (raw: unknown) => Value;

/** Reads a stated coefficient. One that does not vary is the same object at every time. */
export type Read = <Value>(raw: unknown, shape: Shape<Value>) => OfTime<Value>;

export const SCALAR: Shape<number> = (raw) => raw as number;
export const LIST: Shape<Vector> = (raw) => raw as Vector;
export const MATRIX: Shape<Matrix> = (raw) => raw as Matrix;

/** A matrix, its diagonal, or a multiple of the identity. */
export function square(size: number): Shape<Matrix> {
  return (raw) => {
    if (Array.isArray(raw) && Array.isArray(raw[0])) return raw;
    return zeros(size).map((_, i) => zeros(size).with(i, Array.isArray(raw) ? raw[i] : raw));
  };
}

/** A list, or a map from each name to its entry. */
export function byName(names: readonly string[]): Shape<Vector> {
  return (raw) => (isMap(raw) ? names.map((name) => raw[name] as number) : (raw as Vector));
}

export function readerFor(horizon: number): Read {
  return <Value>(raw: unknown, shape: Shape<Value>): OfTime<Value> => {
    const shaped = (part: unknown): OfTime<Value> => {
      const { times, functions } = surveyOf(part);
      const at = (t: number): Value => shape(valueAt(part, t, horizon));
      return times.length === 1 && functions.length === 0 ? once(() => at(0)) : at;
    };
    if (!isMap(raw) || !Array.isArray(raw.times) || !Array.isArray(raw.values)) return shaped(raw);
    // The values of a schedule may have different forms, so each takes its full form before two are blended.
    const [times, values] = [raw.times as Vector, raw.values.map(shaped)];
    return (t) => {
      const i = lastAtMost(times, Math.min(t, justBefore(horizon)));
      if (raw.interpolation !== 'linear' || i === times.length - 1) return values[i](t);
      return valueAt({ ...raw, times: times.slice(i, i + 2), values: values.slice(i, i + 2) }, t, horizon) as Value;
    };
  };
}

/** `derive` of a coefficient, computed once for each of its values. */
export function derived<From extends object, Value>(given: OfTime<From>, derive: (from: From) => Value): OfTime<Value> {
  const known = memoised(derive);
  return (t) => known(given(t));
}
