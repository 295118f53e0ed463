import { ConelqError, LIMITS, loadSolution, parseContent, parseProblem, saveSolution } from '@conelq/api';
import type { Problem, Solution } from '@conelq/api';
import { dirname, isAbsolute, join } from 'node:path';
import { note, warn } from '../terminal/print.ts';
import { withProgress } from '../terminal/progress.ts';
import { readBytes } from './access.ts';

const TABLE_FILE = /\.(csv|tsv|xlsx?)$/i;
const PRICES_GO = 'A price file goes to conelq plan, whose --out saves a file for this command.';

/** Reads a YAML or JSON file and hands its content to `open`. An error from either step names the file. */
export async function openDocument<Result>(
  path: string,
  open: (content: Record<string, unknown>) => Result | Promise<Result>,
): Promise<Result> {
  const bytes = readBytes(path, LIMITS.fileBytes);
  try {
    const content = await withProgress('Reading', () => parseContent(bytes));
    if (content && typeof content === 'object' && !Array.isArray(content))
      return await withProgress('Reading', () => open({ ...content }));
    const found = content === null ? 'it is empty' : 'it has none';
    throw new ConelqError('UNREADABLE_FILE', `Expected YAML or JSON with keys and values, but ${found}.`);
  } catch (error) {
    if (!(error instanceof ConelqError)) throw error;
    const remedy = TABLE_FILE.test(path) ? ` ${PRICES_GO}` : '';
    throw new ConelqError(error.code, `${path}: ${error.message}${remedy}`, error.details);
  }
}

/** What a problem file or a saved solution holds. */
export interface ProblemInput {
  readonly problem: Problem;
  /** The solution, if the file was a saved one. */
  readonly solution?: Solution;
  /** What was said about the problem and its price files. */
  readonly notes: readonly string[];
  /** The problem's unit of time, in the plural. */
  readonly timeUnit?: string;
}

export async function readProblem(path: string): Promise<ProblemInput> {
  const notes: string[] = [];
  const input = await openDocument(path, async (content) => {
    if ('format' in content && !('kind' in content)) {
      const solution = await loadSolution(content);
      return { problem: solution.problem, solution };
    }
    const problem = await parseProblem(content, {
      readFile: (name) => readBytes(isAbsolute(name) ? name : join(dirname(path), name), LIMITS.history.fileBytes),
      onHistory({ summary, warnings }) {
        note(summary);
        warnings.forEach((warning) => warn(warning));
        notes.push(summary, ...warnings);
      },
    });
    return { problem };
  });
  const timeUnit = input.problem.timeUnit && `${input.problem.timeUnit}s`;
  input.problem.warnings.forEach(warn);
  return { ...input, notes: [...notes, ...input.problem.warnings], timeUnit };
}

export async function readSolution(path: string): Promise<Solution> {
  const solution = await openDocument(path, loadSolution);
  solution.problem.warnings.forEach(warn);
  return solution;
}

/** Runs `work` on what a file held. If the library says that it is of the wrong kind, the error names the file. */
export async function namingFile<Result>(path: string, work: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof ConelqError) || error.details.field !== 'kind') throw error;
    const { code, message, details } = error;
    const rest = /^This( is .*)/.exec(message)?.[1] ?? `: ${message[0].toLowerCase()}${message.slice(1)}`;
    throw new ConelqError(code, path + rest, details);
  }
}

/** Indented JSON with each list of numbers on one line. */
export function jsonText(value: unknown): string {
  const text = JSON.stringify(value, null, 2);
  // A line end cannot be part of a JSON string, so this never touches users' text.
  return `${text.replace(/\[\n[\s\d.,e+-]+\]/g, (list) => list.replace(/\s+/g, '').replaceAll(',', ', '))}\n`;
}

/** The file that `--out` asks for, if it was given. */
export function solutionFile(path: string | undefined, solution: Solution): [path: string, content: string][] {
  return path === undefined ? [] : [[path, jsonText(saveSolution(solution))]];
}
