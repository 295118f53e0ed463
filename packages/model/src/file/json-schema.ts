import * as z from 'zod/mini';
import { LIMITS } from '../limits.ts';
import { lqSchema, portfolioSchema, scheduleSchema, type CoefficientKind } from './schema.ts';

/** The JSON Schema of problem files, made from the schemas that validate them. */
export function problemJsonSchema(): Record<string, unknown> {
  const entry = z.union([z.number(), z.string().check(z.maxLength(LIMITS.expressionLength))]);
  const [list, bound] = [z.array(entry), z.nullable(entry)];
  const forms: Record<CoefficientKind, z.ZodMiniType> = {
    scalar: entry,
    vector: list,
    filled: z.union([entry, list]),
    bounds: z.union([bound, z.array(bound)]),
    named: z.union([list, z.record(z.string(), entry)]),
    matrix: z.array(list),
    square: z.union([entry, list, z.array(list)]),
  };
  const leaf = (kind: CoefficientKind): z.ZodMiniType => z.union([forms[kind], scheduleSchema(forms[kind])]);
  const schema = z.toJSONSchema(z.union([lqSchema(leaf), portfolioSchema(leaf)]), { target: 'draft-7' });
  return { title: 'conelq problem file', ...schema };
}
