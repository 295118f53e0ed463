import { checkVersion, ConelqError, isMap, parseProblem, requireNumber, short, unexpected } from '@conelq/model';
import type { Check, Enclosure, Nonexistence, Verification } from '../evidence/result.ts';
import { statementOf } from '../evidence/statement.ts';
import { type Branch, BRANCHES } from '../riccati/equation.ts';
import { Inconclusive } from '../run/check.ts';
import { verdictOn } from '../run/verdict.ts';
import { type Bounds, finiteBounds, leastGrowth, stationaryBounds, Unproved } from './conditions.ts';
import { Budget } from './elimination.ts';
import { type ExactProblem, exactProblem } from './exact-problem.ts';
import { FORMAT, writtenRows } from './format.ts';
import { approximate, atMost, exact, type Ratio, same } from './ratios.ts';
import { CHECKING_WORK, obstacle } from './reach.ts';
import { readList, readMap, readPiece, readRatio, readRatios } from './read.ts';

const METHOD = 'exact certificate';
/** A recheck makes no random choice. This is the seed that a verification has by default. */
const SEED = 1;

/** Throws unless the rows in the file have the shape and the exact values of the problem's own. */
function requireSame(given: unknown, own: unknown, field: string): void {
  if (typeof own !== 'object' || own === null) {
    if (same(readRatio(given, field), readRatio(own, field))) return;
    throw new Unproved(`${field} is not the problem's ${own}`);
  }
  const keys = Object.keys(own);
  const alike = Array.isArray(own) ? Array.isArray(given) : isMap(given);
  if (!alike || Object.keys(Object(given)).length !== keys.length || !keys.every((key) => key in Object(given)))
    throw new Unproved(`${field} does not have the shape that the problem's constraints give it`);
  for (const key of keys)
    requireSame(Object(given)[key], Object(own)[key], Array.isArray(own) ? `${field}[${key}]` : `${field}.${key}`);
}

function requireWithin(field: string, claimed: number, proved: Ratio, side: 'above' | 'below'): void {
  if (side === 'above' ? atMost(exact(claimed), proved) : atMost(proved, exact(claimed))) return;
  throw new Unproved(`${field} is ${claimed}, ${side} the ${short(approximate(proved), 17)} that the witness proves`);
}

function provedBy(raw: unknown, problem: ExactProblem, side: Branch): Enclosure | Nonexistence {
  const [{ to, branches }] = problem.stretches;
  const [branch, budget, field] = [branches()[side], new Budget(CHECKING_WORK), `${side}.witness`];
  const sizes = { controls: branch.cost.M.length - 1, rows: branch.rows.length };
  const number = (key: string): number =>
    requireNumber(`${side}.${key}`, Object(raw)[key], 'a number', Number.isFinite);
  const { exists = true } = Object(raw);
  if (exists === false && to === Infinity) {
    const { nu } = readMap(readMap(raw, side, ['exists', 'growthRateAtLeast', 'witness']).witness, field, ['nu']);
    const growthRateAtLeast = number('growthRateAtLeast');
    const least = leastGrowth(branch, readRatios(nu, `${field}.nu`, sizes.rows), budget);
    requireWithin('growthRateAtLeast', growthRateAtLeast, least, 'above');
    return { exists, growthRateAtLeast };
  }
  const { witness } = readMap(raw, side, ['exists', 'lower', 'upper', 'witness']);
  if (exists !== true) throw unexpected(`${side}.exists`, 'true', exists);
  const [lower, upper] = [number('lower'), number('upper')];
  let bounds: Bounds;
  if (to === Infinity) {
    const { K, g, nu } = readMap(witness, field, ['K', 'g', 'nu']);
    const lists = { K: readRatios(K, `${field}.K`, sizes.controls), nu: readRatios(nu, `${field}.nu`, sizes.rows) };
    bounds = stationaryBounds(branch, { ...lists, g: readRatio(g, `${field}.g`) }, budget);
  } else {
    const listed = readList(readMap(witness, field, ['pieces']).pieces, `${field}.pieces`);
    const pieces = listed.map((piece, i) => readPiece(piece, `${field}.pieces[${i}]`, sizes));
    bounds = finiteBounds(problem, side, pieces, budget);
  }
  requireWithin('lower', lower, bounds.lower, 'above');
  requireWithin('upper', upper, bounds.upper, 'below');
  return { exists, lower, upper };
}

function checkOf(subject: string, work: () => void): Check {
  const claim = { name: `Certificate: ${subject}`, method: METHOD } as const;
  try {
    work();
    return { ...claim, status: 'passed' };
  } catch (error) {
    if (error instanceof Unproved) return { ...claim, status: 'failed', detail: `Not proved: ${error.message}.` };
    if (error instanceof Inconclusive)
      return { ...claim, status: 'skipped', reason: error.message, unexamined: [subject] };
    throw error;
  }
}

/**
 * Checks a certificate from {@link certify}, or from any other source, in exact fractions and without solving. It is
 * `refuted` if its rows are not its problem's, or if a witness does not prove the bounds beside it. Content that is not
 * in the format is an error.
 */
export async function recheck(certificate: unknown): Promise<Verification> {
  const { format = FORMAT.format, version, rows } = Object(certificate);
  if (format !== FORMAT.format || rows === undefined) {
    const remedy = 'conelq verify FILE --certificate OUT.json writes one';
    throw new ConelqError(
      'INVALID_VALUE',
      `This is not a certificate: ${remedy}, with problem, rows, positive and negative.`,
    );
  }
  checkVersion(version, FORMAT.version);
  const content = readMap(certificate, '', ['format', 'version', 'problem', 'rows', ...BRANCHES]);
  if (!isMap(content.problem)) throw unexpected('problem', 'the content of a problem file', content.problem);
  const problem = await parseProblem(content.problem);
  const reason = obstacle(problem);
  if (reason) throw new ConelqError('UNSUPPORTED', `The problem in this file can have no certificate. ${reason}`);

  const own = exactProblem(problem);
  const checks = [checkOf('rows', () => requireSame(rows, writtenRows(own), 'rows'))];
  const proved: Partial<Record<Branch, Enclosure | Nonexistence>> = {};
  // Multipliers mean nothing beside other rows.
  for (const side of checks[0].status === 'passed' ? BRANCHES : [])
    checks.push(checkOf(`${side} branch`, () => void (proved[side] = provedBy(content[side], own, side))));
  const file = statementOf(problem);
  return { ...verdictOn(checks, [], { seed: SEED }), certificate: proved, ...(file && { problem: file }) };
}
