import * as z from 'zod/mini';
import { isMap } from '../coefficient/shapes.ts';
import { fieldError, suggest, unexpected } from '../messages/messages.ts';

// Each schema's `error` is the phrase for what it expects, which `conform` sets in a sentence with what it found.

/** Attaches the description that editors and the generated reference show. */
export function described<Schema extends z.ZodMiniType>(description: string, schema: Schema): Schema {
  z.globalRegistry.add(schema, { description });
  return schema;
}

export function optional<Schema extends z.ZodMiniType>(description: string, schema: Schema): z.ZodMiniOptional<Schema> {
  return described(description, z.optional(schema));
}

/** A map with exactly these keys. `hints` has what to say of an unknown key that no spelling would explain. */
export function section<Shape extends z.core.$ZodLooseShape>(
  shape: Shape,
  hints: Readonly<Record<string, string>> = {},
): z.ZodMiniObject<Shape, z.core.$strict> {
  const known = Object.keys(shape);
  const advise = (key: string): string => (Object.hasOwn(hints, key) ? hints[key] : suggest(key, known));
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys' ? advise(issue.keys[0]) : `a map with the keys ${known.join(', ')}`,
  });
}

export const finite = (): z.ZodMiniNumber => z.number('a finite number');
export const positive = (): z.ZodMiniNumber => z.number('a positive number').check(z.positive('a positive number'));
export const text = (): z.ZodMiniString => z.string('text (in quotes, if it looks like a number)');
export const names = (): z.ZodMiniArray<z.ZodMiniString> => z.array(text(), 'a list of names');

type Issue = z.core.$ZodIssue;

/** The issue that best explains a failure. A misspelt key comes first, since it also makes the right key missing. */
function mainIssue(issues: readonly Issue[]): Issue {
  const explained = issues.map((issue) => {
    if (issue.code !== 'invalid_union') return issue;
    // The alternative that the user meant is the one that got past the type of the value itself.
    const meant = issue.errors.find((own) => own.some((one) => one.path.length || one.code === 'unrecognized_keys'));
    const inner = meant && mainIssue(meant);
    return inner ? { ...inner, path: [...issue.path, ...inner.path] } : issue;
  });
  return explained.find((issue) => issue.code === 'unrecognized_keys') ?? explained[0];
}

function pathText(root: string, path: readonly PropertyKey[]): string {
  const steps = path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`));
  return (root + steps.join('')).replace(/^\./, '');
}

/** Returns `value` if it fits the schema; otherwise throws an error with the field, the expected and the found. */
export function conform<Schema extends z.ZodMiniType>(schema: Schema, value: unknown, root = ''): z.infer<Schema> {
  const result = schema.safeParse(value);
  if (result.success) return value as z.infer<Schema>;
  const issue = mainIssue(result.error.issues);
  if (issue.code === 'unrecognized_keys') {
    throw fieldError(
      'UNKNOWN_KEY',
      pathText(root, [...issue.path, issue.keys[0]]),
      `is not a known key. ${issue.message}`,
    );
  }
  const step = (node: unknown, key: PropertyKey): unknown =>
    isMap(node) || Array.isArray(node) ? Reflect.get(node, key) : undefined;
  throw unexpected(pathText(root, issue.path), issue.message, issue.path.reduce(step, value));
}
