import { short } from '@conelq/model';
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

/** Thrown for a figure that no right answer has, such as G on a branch without a solution. It fails its check. */
export class NoSuchFigure extends Error {}

/** A residual, and where it was found. */
export interface Finding {
  readonly residual: number;
  /** How much of the residual may be the verifier's own error. */
  readonly doubt?: number;
  /** Whether that error can only have made the residual larger. */
  readonly oneSided?: boolean;
  /** As a function, it is put into words only for the finding that is reported. */
  readonly detail?: string | (() => string);
}

/** What a check is called and how it is judged. */
export interface Claim {
  readonly name: string;
  readonly method: Method;
  readonly tolerance: number;
}

/** A finding fails only by more than the verifier's own error, and passes only if that error is within the tolerance. */
function statusOf({ residual, doubt = 0, oneSided }: Finding, tolerance: number): Check['status'] {
  if (residual <= tolerance) return oneSided || doubt <= tolerance ? 'passed' : 'skipped';
  return residual <= tolerance + doubt ? 'skipped' : 'failed';
}

const SEVERITY = { passed: 0, skipped: 1, failed: 2 };

/** The worst of the findings, NaN being the worst of all. No findings are no evidence. */
export function worst<Found extends Finding>(findings: readonly Found[], tolerance: number): Found {
  if (findings.length === 0) throw new Inconclusive('There was nothing to measure.');
  return findings.reduce((a, b) => {
    const order = SEVERITY[statusOf(a, tolerance)] - SEVERITY[statusOf(b, tolerance)];
    return order > 0 || (order === 0 && (Number.isNaN(a.residual) || a.residual >= b.residual)) ? a : b;
  });
}

export function detailOf({ detail }: Finding): string | undefined {
  return typeof detail === 'function' ? detail() : detail;
}

const IN_DOUBT = 'The residual is';

/** Whether a check was skipped because of its own error. */
export function isInDoubt({ reason }: Check): boolean {
  return reason?.startsWith(IN_DOUBT) ?? false;
}

/** The check that `finding` settles. A residual that is not a finite number fails, and is left out of the result. */
export function judged({ name, method, tolerance }: Claim, finding: Finding): Check {
  const [status, detail] = [statusOf(finding, tolerance), detailOf(finding)];
  const { residual, doubt = 0 } = finding;
  if (status === 'skipped') {
    const sizes = `${IN_DOUBT} ${short(residual, 2)}, but the check's own error may be ${short(doubt, 2)}`;
    return skipped({ name, method }, `${sizes}${detail ? ` (${detail})` : ''}.`);
  }
  const measured = Number.isFinite(residual) ? { residual: Math.max(0, residual) } : {};
  return { name, status, method, ...measured, tolerance, ...(detail === undefined ? {} : { detail }) };
}

export function skipped({ name, method }: Pick<Claim, 'name' | 'method'>, reason: string): Check {
  return { name, status: 'skipped', method, reason };
}
