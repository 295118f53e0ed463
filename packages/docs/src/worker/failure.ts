import { ConelqError } from '@conelq/api';
import type { Failure } from '../run/protocol.ts';

export function failureOf(error: unknown): Failure {
  if (error instanceof ConelqError) return { message: error.message, field: error.details.field };
  return { message: `Something unexpected went wrong: ${error instanceof Error ? error.message : String(error)}` };
}
