import {
  checkVersion,
  ConelqError,
  decodeDocument,
  fieldError,
  isMap,
  parseProblem,
  short,
  unexpected,
} from '@conelq/model';
import type { Problem, ProblemFile } from '@conelq/model';
import type { Solution } from './families/family.ts';
import { familyOf } from './families/table.ts';
import { solve } from './solve.ts';

const FORMAT = 'conelq-solution';
const VERSION = 1;

/** A solution as plain data, for `JSON.stringify`. It needs no other file. */
export interface SavedSolution {
  /** Tells this apart from other JSON. */
  readonly format: 'conelq-solution';
  /** The version of the format. */
  readonly version: number;
  /** The problem, with any history replaced by its estimates. */
  readonly problem: ProblemFile;
  /** The keys of `conelq solve --json`. */
  readonly result: Readonly<Record<string, unknown>>;
}

/** A solution as the content of a file. Throws if a coefficient is a function, which no file can hold. */
export function saveSolution(solution: Solution): SavedSolution {
  familyOf(solution, 'saveSolution');
  const result = JSON.parse(JSON.stringify(solution)) as Record<string, unknown>;
  return { format: FORMAT, version: VERSION, problem: solution.problem.toJSON(), result };
}

/** The first main figure in which a saved result differs from the solution, and how. */
function disagreement(solution: Solution, result: unknown): { field: string; complaint: string } | undefined {
  for (const [path, value, tolerance] of familyOf(solution, 'loadSolution').keyFigures(solution)) {
    const field = `result.${path}`;
    const saved = path.split('.').reduce((node, key) => (isMap(node) ? node[key] : undefined), result);
    if (typeof saved !== 'number') throw unexpected(field, 'a number', saved);
    if (Math.abs(saved - value) <= tolerance) continue;
    return { field, complaint: `is ${short(saved, 9)}, but the saved problem gives ${short(value, 9)}.` };
  }
  return undefined;
}

/** Release 0.1.0 could step over a pulse in an expression, and the files that it saved then must still open. */
const mayHaveMissedPulse = ({ sampled, breaks }: Problem): boolean => sampled === true && breaks.length > 0;

/**
 * Reopens a saved solution, given as its parsed content, its text or its bytes. The policy is rebuilt from the saved
 * problem, and is checked against the saved result.
 */
export async function loadSolution(source: unknown): Promise<Solution> {
  const saved = typeof source === 'string' || source instanceof Uint8Array ? await decodeDocument(source) : source;
  if (!isMap(saved) || saved.format !== FORMAT) {
    const message =
      'This is not a saved solution. Make one with `conelq solve FILE --out SOLUTION.json` or saveSolution.';
    throw new ConelqError('UNREADABLE_FILE', message, { field: 'format' });
  }
  checkVersion(saved.version, VERSION);
  if (saved.version !== VERSION) throw unexpected('version', String(VERSION), saved.version);
  if (!isMap(saved.problem)) throw unexpected('problem', 'a map', saved.problem);
  const problem = await parseProblem(saved.problem);
  const solution = solve(problem);
  const found = disagreement(solution, saved.result);
  if (!found) return solution;
  const { field, complaint } = found;
  if (!mayHaveMissedPulse(problem)) {
    throw fieldError(
      'INVALID_VALUE',
      field,
      `${complaint} The file was changed after it was saved: solve the problem again.`,
    );
  }
  const cause =
    'Either the file was changed, or the release that saved it missed a short pulse. The right figures are used.';
  return solve(Object.freeze({ ...problem, warnings: [...problem.warnings, `${field} ${complaint} ${cause}`] }));
}
