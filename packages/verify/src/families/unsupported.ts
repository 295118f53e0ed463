import { ConelqError, type Problem } from '@conelq/model';
import type { Verifier } from './verifier.ts';

function refuse({ family }: Problem): never {
  throw new ConelqError('UNSUPPORTED', `verify has no checks for a problem of the family ${family}.`);
}

/** The row of a family that has no checks. It gives no verdict at all. */
export const unsupported: Verifier = { solve: refuse, parts: [], work: refuse, theorems: [], assumptions: refuse };
