import { lqProblem } from '../build/lq.ts';
import { portfolioProblem } from '../build/portfolio.ts';
import type { ExpressionCompiler } from '../coefficient/coefficient.ts';
import { literalValue, loadExpressionCompiler } from '../coefficient/expression.ts';
import { coefficientReader } from '../coefficient/reader.ts';
import { isMap, scalar } from '../coefficient/shapes.ts';
import { ConelqError } from '../messages/errors.ts';
import { describe, fieldError, unexpected } from '../messages/messages.ts';
import type { LqProblem, Matrix, PortfolioProblem, Problem, Vector } from '../problem/base.ts';
import type { GoalProblem } from '../problem/goal.ts';
import { decodeDocument } from './decode.ts';
import { PROBLEM_VERSION, type LqFile, type PortfolioFile, type TimeUnit, type UntargetedFile } from './format.ts';
import { checkLq, checkPortfolio, type LqSpec, type PortfolioSpec } from './schema.ts';
import { snapshot } from './snapshot.ts';

/** What a history gives a problem. Rates are for a year, and before any views or inflation. */
export interface LoadedMarket {
  readonly assets: readonly string[];
  readonly drift: Vector;
  readonly covariance: Matrix;
  readonly driftError?: Matrix;
  /** The market that the outlook draws from, where it differs from this one. */
  readonly outlook?: { readonly drift: Vector; readonly covariance?: Matrix };
}

/** A history's rows, for a problem in discrete time. */
export interface LoadedRows {
  readonly assets: readonly string[];
  /** Simple returns: a row for each period. */
  readonly returns: Matrix;
  /** The length of a period, if it is one of the units. */
  readonly timeUnit?: TimeUnit;
}

/**
 * Reads the price files that a problem file names, with the options given beside them. It estimates a market, or in
 * discrete time gives the rows, and `rate` is then for one row.
 */
export type HistoryLoader = (
  files: readonly string[],
  options: Record<string, unknown>,
  rate: number | undefined,
  time: 'continuous' | 'discrete',
) => Promise<LoadedMarket | LoadedRows>;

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
  if (content.kind === 'lq') return checkLq(snapshot(content));
  if (content.kind === 'portfolio') return checkPortfolio(snapshot(content));
  throw unexpected('kind', '"lq" or "portfolio"', content.kind);
}

async function withMarket(spec: PortfolioSpec, loadHistory?: HistoryLoader): Promise<PortfolioSpec> {
  const { history, assets, ...market } = spec.market;
  if (history === undefined || !loadHistory) return spec;
  const { files, ...options } = isMap(history) ? history : { files: history };
  const twice = (['drift', 'covariance', 'volatility'] as const).find((key) => key in market);
  if (twice) throw fieldError('UNSUPPORTED', 'market.history', `and market.${twice} are both given. Keep one of them.`);
  if (assets && 'assets' in options) {
    throw fieldError('UNSUPPORTED', 'market.history.assets', 'and market.assets are both given. Keep one of them.');
  }
  const rateToday = (compile: ExpressionCompiler): number =>
    coefficientReader(spec.horizon, compile)(market.rate, 'market.rate', scalar).at(0);
  const rate = market.rate === undefined ? undefined : await withExpressions(rateToday);
  const found = (await loadHistory(
    [files].flat(),
    assets ? { ...options, assets } : options,
    rate,
    'continuous',
  )) as LoadedMarket;
  return {
    ...spec,
    market: { ...market, assets: [...found.assets], drift: found.drift, covariance: found.covariance },
  };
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

class NeedsExpressions extends Error {}

/** Only the readers know which text is an expression, so a first attempt finds out whether mathjs is needed. */
async function withExpressions<Result>(read: (compile: ExpressionCompiler) => Result): Promise<Result> {
  try {
    return read((text) => {
      const value = literalValue(text);
      if (value !== undefined) return value;
      throw new NeedsExpressions();
    });
  } catch (error) {
    if (error instanceof NeedsExpressions) return read(await loadExpressionCompiler());
    throw error;
  }
}

/** The problem that a file states, from its bytes, its text or its parsed content. */
export async function parseProblem(source: unknown, loadHistory?: HistoryLoader): Promise<Problem> {
  const encoded = typeof source === 'string' || source instanceof Uint8Array;
  const checked = checkFile(encoded ? await decodeDocument(source) : source);
  const spec = checked.kind === 'lq' ? checked : await withMarket(checked, loadHistory);
  return withExpressions((compile) => build(spec, compile));
}
