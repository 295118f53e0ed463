import { isSchedule } from '../coefficient/schedule.ts';
import { isMap } from '../coefficient/shapes.ts';
import type { LqRegimeSpec, LqSpec } from './lq-schema.ts';

type Wrap = (entry: unknown) => unknown;

const asVector: Wrap = (entry) => [entry];
const asMatrix: Wrap = (entry) => [[entry]];

/** The coefficients that may be written as one number when they have one entry. */
const WRAPS: Readonly<Record<string, Wrap>> = { B: asVector, C: asVector, S: asVector, F: asVector, D: asMatrix };

function wrapped(raw: unknown, wrap: Wrap): unknown {
  if (typeof raw === 'number' || typeof raw === 'string') return wrap(raw);
  if (typeof raw === 'function') return (t: number) => wrapped(raw(t), wrap);
  if (!isSchedule(raw) || !Array.isArray(raw.values)) return raw;
  return { ...raw, values: raw.values.map((value) => wrapped(value, wrap)) };
}

function mapValues<Part>(part: Part, change: (value: unknown, key: string) => unknown): Part {
  if (!isMap(part)) return part;
  return Object.fromEntries(Object.entries(part).map(([key, value]) => [key, change(value, key)])) as Part;
}

const coefficients = (part: unknown): unknown =>
  mapValues(part, (value, key) => (Object.hasOwn(WRAPS, key) ? wrapped(value, WRAPS[key]) : value));

/** The problem with `B: 1` written as `B: [1]`, and likewise C, D, S and F, so that all later code sees one form. */
export function withLists<Spec extends LqSpec | LqRegimeSpec>(spec: Spec): Spec {
  return mapValues(spec, (value, key) => {
    if (key === 'dynamics' || key === 'cost') return coefficients(value);
    if (key === 'regimes') return mapValues(value, (regime) => withLists(regime as LqRegimeSpec));
    return (key === 'jumps' || key === 'scenarios') && Array.isArray(value) ? value.map(coefficients) : value;
  });
}
