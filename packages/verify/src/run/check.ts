import type { Check, Method } from '../evidence/result.ts';

/** Thrown by a check that cannot decide. The check is then skipped, with the message as its reason. */
export class Inconclusive extends Error {}

/** What `work` gives, or why it cannot decide. */
export function attempt<Value>(work: () => Value): Value | Inconclusive {
  try {
    return work();
  } catch (error) {
    if (error instanceof Inconclusive) return error;
    throw error;
  }
}

/** A residual, and where it was found. */
export interface Finding {
  readonly residual: number;
  readonly detail?: string;
}

/** What a check is called and how it is judged. */
export interface Claim {
  readonly name: string;
  readonly method: Method;
  readonly tolerance: number;
}

/** The check that `finding` settles. A residual that is not a finite number fails, and is left out of the result. */
export function judged({ name, method, tolerance }: Claim, { residual, detail }: Finding): Check {
  const status = residual <= tolerance ? 'passed' : 'failed';
  const measured = Number.isFinite(residual) ? { residual: Math.max(0, residual) } : {};
  return { name, status, method, ...measured, tolerance, ...(detail === undefined ? {} : { detail }) };
}

export function skipped({ name, method }: Pick<Claim, 'name' | 'method'>, reason: string): Check {
  return { name, status: 'skipped', method, reason };
}

/** The finding with the largest residual, NaN being the largest of all. No findings are no evidence. */
export function worst(findings: readonly Finding[]): Finding {
  if (findings.length === 0) throw new Inconclusive('There was nothing to measure.');
  return findings.reduce((a, b) => (Number.isNaN(a.residual) || a.residual >= b.residual ? a : b));
}
