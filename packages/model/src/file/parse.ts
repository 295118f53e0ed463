import { lqProblem } from '../build/lq.ts';
import { portfolioProblem } from '../build/portfolio.ts';
import type { ExpressionCompiler } from '../coefficient/coefficient.ts';
import { withExpressions } from '../coefficient/expression.ts';
import { isMap } from '../coefficient/shapes.ts';
import { ConelqError } from '../messages/errors.ts';
import { describe, fieldError, unexpected } from '../messages/messages.ts';
import type { LqProblem, PortfolioProblem, Problem } from '../problem/base.ts';
import type { GoalProblem } from '../problem/goal.ts';
import { decodeDocument } from './decode.ts';
import { PROBLEM_VERSION, type LqFile, type PortfolioFile, type UntargetedFile } from './format.ts';
import { withHistory, type HistoryLoader } from './history.ts';
import { checkLq, type LqSpec } from './lq-schema.ts';
import { checkPortfolio, type PortfolioSpec } from './portfolio-schema.ts';
import { withLists } from './shorthand.ts';
import { snapshot } from './snapshot.ts';

/** Throws if a file's `version` is later than the `latest` that this release reads. */
export function checkVersion(version: unknown, latest: number): void {
  if (typeof version !== 'number' || !(version > latest)) return;
  const complaint = `is ${version}, but this release reads up to version ${latest}. Upgrade conelq to open the file.`;
  throw fieldError('UNSUPPORTED_VERSION', 'version', complaint);
}

function checkFile(content: unknown): LqSpec | PortfolioSpec {
  if (!isMap(content)) {
    const message = `A problem must be a map with the key kind, but found ${describe(content)}.`;
    throw new ConelqError('INVALID_VALUE', message);
  }
  checkVersion(content.version, PROBLEM_VERSION);
  if (content.kind === 'lq') return withLists(checkLq(snapshot(content)));
  if (content.kind === 'portfolio') return checkPortfolio(snapshot(content));
  throw unexpected('kind', '"lq" or "portfolio"', content.kind);
}

function build(spec: LqSpec | PortfolioSpec, compile?: ExpressionCompiler): Problem {
  if (spec.kind === 'lq') return lqProblem(spec, compile);
  if (spec.market.history === undefined) return portfolioProblem(spec, compile);
  throw fieldError('UNSUPPORTED', 'market.history', 'names files, so parseProblem needs its option readFile.');
}

/** The problem that a file's content states, where it has neither expressions nor a history. */
export function buildProblem(content: LqFile): LqProblem;
export function buildProblem(content: PortfolioFile): PortfolioProblem;
export function buildProblem(content: UntargetedFile & { readonly goal: number }): GoalProblem;
export function buildProblem(content: unknown): Problem;
export function buildProblem(content: unknown): Problem {
  return build(checkFile(content));
}

/** The problem that a file states, from its bytes, its text or its parsed content. */
export async function parseProblem(source: unknown, loadHistory?: HistoryLoader): Promise<Problem> {
  const encoded = typeof source === 'string' || source instanceof Uint8Array;
  const checked = checkFile(encoded ? await decodeDocument(source) : source);
  const hasHistory = checked.kind === 'portfolio' && checked.market.history !== undefined;
  const spec = hasHistory && loadHistory ? await withHistory(checked, loadHistory) : checked;
  return withExpressions((compile) => build(spec, compile));
}
