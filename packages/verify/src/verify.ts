import { checkVersion, fieldError, parseProblem, type Problem, type ProblemFile, unexpected } from '@conelq/model';
import type { Verification } from './evidence/result.ts';
import { statementOf } from './evidence/statement.ts';
import { ownSolver, solutionWork, verifierOf } from './families/index.ts';
import { requireMap } from './figures/readers.ts';
import { candidateWork } from './run/candidate.ts';
import { type RunOptions, type Settled, settled } from './run/options.ts';
import { nothingToCheck, runSteps } from './run/run.ts';
import { inSuites, type Work } from './run/step.ts';
import { requireProblem, type Subject } from './run/subject.ts';
import { verdictOn } from './run/verdict.ts';
import { PROOFS, proofSteps } from './symbolic/index.ts';

const SAVED = { format: 'conelq-solution', version: 1 };
const SAVED_KEYS = ['format', 'version', 'problem', 'result'];
/** The keys of a result that only repeat its problem. */
const NO_FIGURES = ['kind', 'horizon', 'timeUnit', 'time', 'controls', 'assets', 'warnings'];

/** Options of {@link verify}. */
export interface VerifyOptions<Input extends Problem = Problem> extends RunOptions<Input> {
  /** A solution from elsewhere to check. Without `solver`, the lemmas that compare related problems are skipped. */
  readonly solution?: Subject;
  /**
   * Figures from a paper or another program, under any of the keys of `solve`'s result. Each is recomputed from the
   * problem's data and becomes one check, in place of the usual ones.
   */
  readonly candidate?: object;
}

/** A solution that knows its problem, as every result of `solve` does. */
export type Solved = Subject & {
  /** The problem that was solved. */
  readonly problem: Problem;
};

/** A solution as `saveSolution` gives it, or as `conelq solve --out` writes it. */
export interface Saved {
  /** Tells this apart from a solution. */
  readonly format: 'conelq-solution';
  /** The problem, as the content of a file. */
  readonly problem: ProblemFile;
  /** The figures that it claims. */
  readonly result: object;
}

/** The steps of a solution. A saved result is examined in place of the figures of the solution that rebuilds it. */
async function workOn(problem: Problem, given: Subject | undefined, run: Settled, saved?: object): Promise<Work> {
  const work = solutionWork(problem, given === undefined ? await run.solver?.(problem) : given, run, saved);
  const topics = verifierOf(problem).theorems;
  const proofs = proofSteps(PROOFS.filter(({ kind, topic }) => kind === 'theorem' && topics.includes(topic)));
  return { ...work, steps: [...work.steps, ...proofs] };
}

async function partsOf(
  target: Problem | Solved | Saved,
): Promise<{ problem: Problem; solved?: Subject; saved?: object }> {
  const { format, problem } = Object(target);
  if (format !== undefined) {
    const { version, result } = Object(target);
    if (format !== SAVED.format) throw unexpected('format', `"${SAVED.format}", as in a saved solution`, format);
    checkVersion(version, SAVED.version);
    const saved = requireMap('result', result);
    if (Object.keys(saved).every((key) => NO_FIGURES.includes(key)))
      throw unexpected('result', "the figures of solve's result", result);
    // Anything else in the file claims something too, which no check knows.
    const strays = Object.entries(target).filter(([key]) => !SAVED_KEYS.includes(key));
    const beside = Object.fromEntries(strays.map(([key, value]) => [`${key}, beside the result`, value]));
    return { problem: await parseProblem(requireMap('problem', problem)), saved: { ...saved, ...beside } };
  }
  return problem === undefined ? { problem: target as Problem } : { problem, solved: target as Solved };
}

function requireAlone(options: VerifyOptions): void {
  const other = (['solution', 'solver', 'suites'] as const).find((key) => options[key] !== undefined);
  if (other) throw fieldError('UNSUPPORTED', 'candidate', `and ${other} are both given. Keep one of them.`);
}

/**
 * Examines every claim of an answer, and gives a verdict. Given a problem, it solves that first; given a result of
 * `solve` or a saved solution, it examines that. The checks compute from the problem's own statement.
 */
export function verify(target: Problem | Solved | Saved, options?: VerifyOptions): Promise<Verification>;
export function verify<Input extends Problem>(problem: Input, options: VerifyOptions<Input>): Promise<Verification>;
export async function verify(target: Problem | Solved | Saved, options: VerifyOptions = {}): Promise<Verification> {
  const { problem, solved, saved } = await partsOf(target);
  requireProblem('The argument of verify', problem);
  const given = settled(options, ['solution', 'candidate']);
  const run = { ...given, solver: given.solver ?? (options.solution === undefined ? ownSolver : undefined) };
  const { candidate, solution = solved } = options;
  if (candidate !== undefined) requireAlone(options);
  const work =
    candidate === undefined ? await workOn(problem, solution, run, saved) : candidateWork(problem, candidate, run);
  const { chosen, leftOut } = inSuites(work.steps, run.suites);
  if (chosen.length === 0) throw nothingToCheck(run.suites);
  const checks = await runSteps(chosen, run);
  const certificate = run.suites.includes('certificate') && (await work.certificate?.());
  const file = statementOf(problem);
  return {
    ...verdictOn(checks, leftOut, run),
    ...(certificate && { certificate }),
    assumptions: verifierOf(problem).assumptions(problem),
    ...(file && { problem: file }),
  };
}
