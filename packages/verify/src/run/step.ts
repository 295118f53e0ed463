import { ConelqError } from '@conelq/model';
import type { Certificate, Check, Method } from '../evidence/result.ts';
import type { Figures } from '../figures/readers.ts';
import { type Claim, type Finding, Inconclusive, isInDoubt, judged, NoSuchFigure, skipped, worst } from './check.ts';
import type { Suite } from './suites.ts';

/** One unit of work: it gives one check, or a few that are found together. */
export interface Step {
  readonly name: string;
  readonly suite: Suite;
  /**
   * The parts of the answer that stay unexamined unless this step runs and decides. A step without any is a second
   * opinion: it can refute an answer, and a verdict does not wait for it.
   */
  readonly claims?: readonly string[];
  /** On random models, a slow step runs on a few of them only. */
  readonly slow?: boolean;
  run(): Promise<readonly Check[]>;
}

/** All that can be asked of one answer. */
export interface Work {
  readonly steps: readonly Step[];
  /** How each key of the answer, or of a candidate for the same problem, follows from what the steps examine. */
  readonly figures?: Figures;
  certificate?(): Promise<Certificate>;
  /** Makes the verifier's own error smaller for the steps that run after it, and says whether it could. */
  refine?(): boolean;
}

/** A claim about a `Context`, and how to measure it. */
export interface Test<Context> extends Pick<Step, 'name' | 'suite' | 'claims'> {
  /** `numerical` if absent. */
  readonly method?: Method;
  /** The user's tolerance replaces it, unless it is zero or belongs to the suite `direct`, whose own error sets it. */
  readonly tolerance: number;
  measure(context: Context): readonly Finding[] | Promise<readonly Finding[]>;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The check of work that threw: skipped if it cannot decide, and failed if it was the solution under test that threw. */
export function thrown({ name, method }: Pick<Claim, 'name' | 'method'>, error: unknown): Check {
  if (error instanceof Inconclusive) return skipped({ name, method }, error.message);
  if (error instanceof NoSuchFigure) return { name, status: 'failed', method, detail: error.message };
  if (error instanceof ConelqError && error.code === 'CANCELLED') throw error;
  return { name, status: 'failed', method, detail: `The solution could not be evaluated: ${messageOf(error)}` };
}

/** The checks of `work`, or one check if it throws. A skipped check carries the claims that it leaves unexamined. */
export function guardedStep(
  { method, ...step }: Omit<Step, 'run'> & { method: Method },
  work: () => Promise<readonly Check[]>,
): Step {
  const run = async (): Promise<readonly Check[]> => {
    const checks = await work().catch((error) => [thrown({ ...step, method }, error)]);
    const unexamined = step.claims;
    return checks.map((check) =>
      check.status === 'skipped' && unexamined ? { ...check, unexamined: check.unexamined ?? unexamined } : check,
    );
  };
  return { ...step, run };
}

/** An estimate of the verifier's error can be too small by chance, so a failure within this many tolerances is tried again. */
const NARROW_FAILURE = 2;

function isOpen(checks: readonly Check[]): boolean {
  const failed = checks.filter(({ status }) => status === 'failed');
  if (failed.length === 0) return checks.some((check) => check.unexamined && isInDoubt(check));
  return failed.every(
    ({ method, residual = Infinity, tolerance = 0 }) =>
      method === 'numerical' && residual <= NARROW_FAILURE * tolerance,
  );
}

/** The step, run again after each refinement for as long as the verifier's own error may decide its outcome. */
export function refining(step: Step, refine: Work['refine']): Step {
  if (!refine) return step;
  const run = async (): Promise<readonly Check[]> => {
    let checks = await step.run();
    while (isOpen(checks) && refine()) checks = await step.run();
    return checks;
  };
  return { ...step, run };
}

/** A step that can only say why its claims are not examined. */
export function undecidedStep(step: Omit<Step, 'run'>, reason: string): Step {
  return guardedStep({ ...step, method: 'numerical' }, () => Promise.reject(new Inconclusive(reason)));
}

export function stepsOf<Context>(tests: readonly Test<Context>[], context: Context, tolerance?: number): Step[] {
  return tests.map(({ method = 'numerical', tolerance: usual, measure, ...step }) => {
    const slow = step.suite === 'direct';
    const claim = { name: step.name, method, tolerance: !slow && usual > 0 ? (tolerance ?? usual) : usual };
    return guardedStep({ ...step, method, slow }, async () => [
      judged(claim, worst(await measure(context), claim.tolerance)),
    ]);
  });
}

/** Of tests that each claim one method, those whose method the subject has. */
export function forMethodsOf<Context>(subject: object, tests: readonly Test<Context>[]): Test<Context>[] {
  return tests.filter(({ claims = [] }) => typeof Object(subject)[claims[0]] === 'function');
}

/** The steps of the chosen suites, and the claims of all the others. */
export function inSuites(steps: readonly Step[], suites: readonly Suite[]): { chosen: Step[]; leftOut: string[] } {
  const leftOut = steps.flatMap(({ suite, claims = [] }) => (suites.includes(suite) ? [] : claims));
  return { chosen: steps.filter(({ suite }) => suites.includes(suite)), leftOut };
}
