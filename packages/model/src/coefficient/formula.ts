import { scanFeatures } from '../features/scan.ts';
import { ConelqError } from '../messages/errors.ts';
import { constant } from './coefficient.ts';
import type { Coefficient, Expression, ExpressionCompiler, Features, OfTime } from './coefficient.ts';
import { isMap, type Shape } from './shapes.ts';

/** Two breaks that are closer than this, relative to their size, are one break found twice. */
const SAME_TIME = 1e-13;

/** Where a formula is read. */
interface Context {
  readonly compile?: ExpressionCompiler;
  readonly warnings: Set<string>;
  /** The times over which it holds, with the user's own breaks. Without one, no features are looked for. */
  readonly span?: { readonly from: number; readonly to: number; readonly known?: readonly number[] };
}

/** The parts of a formula that depend on t. */
interface Leaves {
  readonly expressions: Set<Expression>;
  readonly functions: OfTime[];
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
function resolve(raw: unknown, field: string, context: Context, leaves: Leaves): unknown {
  if (isVarying(raw)) {
    leaves.functions.push(raw);
    return guarded(raw, field);
  }
  if (typeof raw === 'string') {
    const value = context.compile ? context.compile(raw, field, context.warnings) : raw;
    if (typeof value === 'function') leaves.expressions.add(value);
    return value;
  }
  if (Array.isArray(raw)) {
    if (raw.every((entry) => typeof entry === 'number')) return raw;
    const parts = raw.map((entry, i) =>
      typeof entry === 'number' ? entry : resolve(entry, `${field}[${i}]`, context, leaves),
    );
    return parts.some(isVarying) ? (t: number) => parts.map((part) => valueAt(part, t)) : parts;
  }
  if (!isMap(raw)) return raw;
  const parts = Object.entries(raw).map(
    ([key, entry]) => [key, resolve(entry, `${field}.${key}`, context, leaves)] as const,
  );
  const at = (t: number): unknown => Object.fromEntries(parts.map(([key, part]) => [key, valueAt(part, t)]));
  return parts.some(([, part]) => isVarying(part)) ? at : at(0);
}

/** Where integration must restart, so that no feature of the formula is stepped over. */
function breaksOf({ expressions, functions }: Leaves, field: string, { span, warnings }: Context): number[] {
  if (!span || span.from >= span.to) return [];
  const { from, to, known = [] } = span;
  const found: Features[] = [...expressions].map((expression) => expression.featuresIn(from, to));
  if (functions.length) found.push(scanFeatures(functions, from, to, known));
  if (!span.known && found.some(({ isComplete }) => !isComplete)) {
    const remedy = 'List the times of its jumps and pulses in breaks, or state it as a schedule.';
    warnings.add(
      `The search for jumps and pulses in ${field} ran out of its budget, so a short one may be missed. ${remedy}`,
    );
  }
  const times = [from, ...known, ...found.flatMap(({ breaks }) => breaks)]
    .filter((t) => t >= from)
    .sort((a, b) => a - b);
  return times.filter((t, i) => i > 0 && t - times[i - 1] > SAME_TIME * t && to - t > SAME_TIME * to);
}

/** A coefficient from a constant or a function of t, any of whose entries may be a function or an expression. */
export function formula<Value>(raw: unknown, field: string, shape: Shape<Value>, context: Context): Coefficient<Value> {
  const leaves: Leaves = { expressions: new Set(), functions: [] };
  const resolved = resolve(raw, field, context, leaves);
  if (!isVarying(resolved)) return constant(shape(resolved, field));
  let last: { t: number; value: Value } | undefined;
  return {
    variation: 'continuous',
    sampled: true,
    breaks: breaksOf(leaves, field, context),
    at(t) {
      if (last?.t !== t) last = { t, value: shape(resolved(t), field) };
      return last.value;
    },
  };
}
