import { fieldError } from '@conelq/model';
import type { Check, Method } from '../evidence/result.ts';
import { detailOf, Inconclusive, judged } from '../run/check.ts';
import { guardedStep, type Step, thrown } from '../run/step.ts';
import { TOLERANCES } from '../run/tolerances.ts';
import { keysOf, methodsOf } from './members.ts';
import { type Comparer, type Figures, group, NO_CLAIM, type Reader, UNKNOWN } from './readers.ts';
import { isRounded } from './rounding.ts';

const CANDIDATE = 'candidate';
const ROUNDED = '; it is right to the digits given, which need a larger tolerance';

/** The check of one figure. A skipped one names its own field as unexamined. */
function checkOf(name: string, path: string, comparer: Comparer, usual: number): Check {
  const claim = { name, method: comparer.statistical ? 'statistical' : 'numerical' } as const;
  const tolerance = comparer.statistical ? TOLERANCES.standardErrors : usual;
  let check: Check;
  try {
    const { claimed, computed, ...finding } = comparer.compare(tolerance);
    const rounded = finding.residual > tolerance && isRounded(claimed, computed);
    const detail = `${detailOf(finding) ?? ''}${rounded ? ROUNDED : ''}` || undefined;
    check = {
      ...judged({ ...claim, tolerance }, { ...finding, detail }),
      ...(claimed !== undefined && { claimed, computed }),
    };
  } catch (error) {
    check = thrown(claim, error);
  }
  return check.status === 'skipped' ? { ...check, unexamined: [path] } : check;
}

/** The figures under one key that passed, as one check for each method: the worst of them. */
function merged(name: string, checks: readonly Check[]): Check[] {
  const passed = checks.filter(({ status }) => status === 'passed');
  const worstOf = (method: Method): Check[] => {
    const alike = passed.filter((check) => check.method === method);
    if (alike.length < 2) return alike;
    const { residual, tolerance } = alike.reduce((a, b) => ((b.residual ?? 0) > (a.residual ?? 0) ? b : a));
    const title = method === 'statistical' ? `${name}, by simulation` : name;
    return [
      { name: title, status: 'passed', method, residual, tolerance, detail: `The worst of ${alike.length} figures.` },
    ];
  };
  return [...checks.filter(({ status }) => status !== 'passed'), ...worstOf('numerical'), ...worstOf('statistical')];
}

/** A step for each key of an answer, which reads that key only when it runs. A key that is malformed fails. */
export function figureSteps(topic: string, answer: object, figures: Figures | undefined, tolerance?: number): Step[] {
  const { readers = {}, tolerance: usual = TOLERANCES.figure } = figures ?? {};
  const members = answer as Record<string, unknown>;
  const keys = new Set([...keysOf(answer), ...Object.keys(readers).filter((key) => key in answer)]);
  return [...keys]
    .filter((key) => readers[key] !== NO_CLAIM && key !== 'problem' && !methodsOf(answer).includes(key))
    .map((key) => {
      const name = `${topic}: ${key}`;
      const read = Object.hasOwn(readers, key) ? readers[key] : UNKNOWN;
      const claims = 'isLabel' in read ? undefined : [key];
      return guardedStep({ name, suite: 'figures', method: 'numerical', claims }, async () => {
        const given = members[key];
        const checksOf = (reader: Reader | undefined, limit: number): Check[] =>
          (given === undefined ? [] : (reader?.(given, key, () => given) ?? [])).map((one) =>
            checkOf(`${topic}: ${one.field}`, one.field, one, tolerance ?? limit),
          );
        const further = Object.entries(figures?.exactIn?.(members) ?? {}).find(([exact]) => exact === key)?.[1];
        const rough = further === read ? [] : checksOf(read, usual);
        const failed = rough.some(({ status }) => status === 'failed');
        return merged(name, [...rough, ...(failed ? [] : checksOf(further, TOLERANCES.figure))]);
      });
    });
}

/**
 * One step for each figure of a candidate, against the answer `own` once its `doubt` is known to be none. A key that no
 * result has is an error, and so is having no figure.
 */
export function candidateSteps(
  candidate: unknown,
  { readers, example, tolerance: usual = TOLERANCES.figure }: Figures,
  { own, doubt, tolerance }: { own: object; doubt(): Promise<string | undefined>; tolerance?: number },
): Step[] {
  const comparers = group(readers)(candidate, CANDIDATE, () => own);
  if (comparers.length === 0) {
    const complaint = `has no figure to check. Give it a key of solve's result, such as ${example}.`;
    throw fieldError('MISSING_FIELD', CANDIDATE, complaint);
  }
  return comparers.map((comparer) => {
    const path = comparer.field.slice(CANDIDATE.length + 1);
    const name = `Candidate: ${path}`;
    return guardedStep({ name, suite: 'figures', method: 'numerical', claims: [path] }, async () => {
      const reason = await doubt();
      if (reason) throw new Inconclusive(reason);
      return [checkOf(name, path, comparer, tolerance ?? usual)];
    });
  });
}
