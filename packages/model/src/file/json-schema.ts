import * as z from 'zod/mini';
import { LIMITS } from '../limits.ts';
import { lqSchema } from './lq-schema.ts';
import { portfolioSchema } from './portfolio-schema.ts';
import { scheduleSchema, type CoefficientKind, type Leaf } from './schema.ts';

const anyOf = (...keys: string[]): object[] => keys.map((key) => ({ required: [key] }));
const having = (key: string, schema: object): object => ({ properties: { [key]: schema }, required: [key] });
const section = (key: string, schema: object): object => ({
  properties: { [key]: { anyOf: [{ type: 'null' }, { type: 'object', ...schema }] } },
});

/** The rules that tie one key to another, which validation checks as it builds. */
const ACROSS_KEYS = [
  { if: having('kind', { const: 'portfolio' }), then: { oneOf: anyOf('target', 'goal', 'lambda') } },
  {
    if: having('kind', { const: 'lq' }),
    then: { anyOf: [having('dynamics', { type: 'object', required: ['B'] }), ...anyOf('scenarios', 'regimes')] },
  },
  {
    anyOf: [
      having('indefinite', { const: true }),
      section('cost', { properties: { qT: { type: 'number', minimum: 0 } } }),
    ],
  },
].map((rule) => ({ type: 'object', ...rule }));

/** The JSON Schema of problem files, made from the schemas that validate them. */
export function problemJsonSchema(): Record<string, unknown> {
  const entry = z.union([z.number(), z.string().check(z.maxLength(LIMITS.expressionLength))]);
  const [list, bound] = [z.array(entry), z.nullable(entry)];
  const forms: Record<CoefficientKind, z.ZodMiniType> = {
    scalar: entry,
    filled: z.union([entry, list]),
    bounds: z.union([bound, z.array(bound)]),
    named: z.union([list, z.record(z.string(), entry)]),
    limits: z.union([entry, z.record(z.string(), entry)]),
    loadings: z.union([entry, z.array(list)]),
    matrix: z.array(list),
    square: z.union([entry, list, z.array(list)]),
  };
  const leaf: Leaf = (kind, fixed) => (fixed ? forms[kind] : z.union([forms[kind], scheduleSchema(forms[kind])]));
  const schema = z.toJSONSchema(z.union([lqSchema(leaf), portfolioSchema(leaf)]), { target: 'draft-7' });
  return { title: 'conelq problem file', ...schema, allOf: ACROSS_KEYS };
}
