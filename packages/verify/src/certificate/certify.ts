import { ConelqError, type LqData, type LqProblem, type Problem, type ProblemFile } from '@conelq/model';
import { solveStationary } from '@conelq/solver';
import { fileOf } from '../evidence/statement.ts';
import { zeros } from '../kernels/vectors.ts';
import { type Branch, BRANCHES } from '../riccati/equation.ts';
import { attempt, Inconclusive } from '../run/check.ts';
import { requireProblem, type StationarySubject, type SubjectBranch } from '../run/subject.ts';
import { compare, DEFAULT_TOLERANCE } from './compare.ts';
import { finiteBounds, type Piece, type StationaryWitness, Unproved } from './conditions.ts';
import { Budget } from './elimination.ts';
import { Estimates } from './estimates.ts';
import { type ExactBranch, type ExactProblem, exactProblem, partsOfG } from './exact-problem.ts';
import { findPieces } from './finite-search.ts';
import { type CertificateFile, type CertifiedBranch, FORMAT, writtenList, writtenRows } from './format.ts';
import { exact, exactList, roundedOutwards, written, ZERO } from './ratios.ts';
import { CHECKING_WORK, obstacle, WORK } from './reach.ts';
import { enclosed, type Proved, settle } from './stationary-search.ts';

/** The widest stationary enclosure, in relative terms, that is worth a shorter witness. */
const WIDTH_IF_SHORTER = 1e-11;
/** How far below the solver's G such a witness is sought, in relative terms. */
const BELOW_ROOT = 1e-12;

function outOfReach(reason: string): ConelqError {
  return new ConelqError('UNSUPPORTED', `A certificate is out of reach. ${reason}`);
}

/** The proof from a witness, if it gives a narrow one. */
function narrow(branch: ExactBranch, witness: StationaryWitness): Proved | undefined {
  try {
    const proved = enclosed(branch, witness, new Budget(WORK));
    const { result } = proved;
    return result.exists && result.upper - result.lower <= WIDTH_IF_SHORTER * result.lower ? proved : undefined;
  } catch (error) {
    if (error instanceof Unproved) return undefined;
    throw error;
  }
}

/** A witness in doubles near the root G. It is short and quick, where an exact minimiser has thousands of digits. */
function rounded(branch: ExactBranch, G: number): Proved | undefined {
  const found = attempt(() => {
    const estimates = new Estimates(branch);
    const { g, nu, best } = estimates.at(G * (1 - BELOW_ROOT));
    return narrow(branch, { K: estimates.allowed(best).K, g: exact(g), nu: exactList(nu) });
  });
  return found instanceof Inconclusive ? undefined : found;
}

function stationaryProof(data: LqData, branch: ExactBranch, hint?: SubjectBranch): Proved {
  // G is zero where doing nothing is allowed, stable and free.
  const [K, nu] = [data.B.length, branch.rows.length].map((size) => exactList(zeros(size)));
  const quick = narrow(branch, { K, g: ZERO, nu }) ?? (hint && hint.exists !== false && rounded(branch, hint.G));
  if (quick) return quick;
  const proved = settle(branch, hint, new Budget(WORK));
  // This throws where the last bits of the data make the exact problem another than the one that its author meant.
  if (hint) compare(data, branch, proved, hint, DEFAULT_TOLERANCE);
  return proved;
}

function stationaryBranch({ result, witness }: Proved): CertifiedBranch {
  const nu = writtenList(witness.nu);
  if (!result.exists) return { ...result, witness: { nu } };
  return { ...result, witness: { K: writtenList(witness.K), g: written(witness.g), nu } };
}

function finiteBranch(problem: ExactProblem, side: Branch, found: readonly Piece[]): CertifiedBranch {
  const bounds = finiteBounds(problem, side, found, new Budget(CHECKING_WORK));
  const pieces = found.map(({ length, lower, upper, K, nu }) => ({
    length: written(length),
    lower: lower.map(written),
    upper: upper.map(written),
    K: writtenList(K),
    nu: nu.map(writtenList),
  }));
  const [lower, upper] = [roundedOutwards(bounds.lower, -1), roundedOutwards(bounds.upper, 1)];
  return { exists: true, lower, upper, witness: { pieces } };
}

/** The solver's answer only shortens the search, which can do without it. */
function hintsFor(problem: Problem): Partial<StationarySubject> {
  try {
    return solveStationary(problem as LqProblem<'infinite'>);
  } catch (error) {
    if (error instanceof ConelqError) return {};
    throw error;
  }
}

function branchesOf(problem: Problem, whole: ExactProblem): CertifiedBranch[] {
  const [{ to, branches }] = whole.stretches;
  if (to === Infinity) {
    const hints = hintsFor(problem);
    return BRANCHES.map((side) =>
      stationaryBranch(stationaryProof((problem as LqProblem).at(0), branches()[side], hints[side])),
    );
  }
  // Both searches come before the slow checks, so that a refusal is quick.
  const found = BRANCHES.map((side) => findPieces(whole, side));
  return BRANCHES.map((side, i) => finiteBranch(whole, side, found[i]));
}

/**
 * Proves bounds on each branch's G in exact fractions: within 1e-10 on an infinite horizon, and within 1e-5 at time 0 of
 * a finite one, both relative. The result is JSON that {@link recheck} checks without solving. Where no certificate is
 * in reach, as with an expression in t or many controls, the error `UNSUPPORTED` says why.
 */
export async function certify(problem: Problem): Promise<CertificateFile> {
  requireProblem('The argument of certify', problem);
  const reason = obstacle(problem);
  if (reason) throw outOfReach(reason);
  const file = fileOf(problem);
  if (!file) throw outOfReach('The problem has a function, which no file can hold. State it as a schedule.');
  try {
    const whole = exactProblem(problem);
    const [positive, negative] = branchesOf(problem, whole);
    // An expression without t is written as its number, so that a checker needs no parser.
    const content: ProblemFile = JSON.parse(JSON.stringify({ ...file, ...partsOfG(problem) }));
    return { ...FORMAT, problem: content, rows: writtenRows(whole), positive, negative };
  } catch (error) {
    if (error instanceof Inconclusive) throw outOfReach(error.message);
    if (error instanceof Unproved)
      throw outOfReach(`Double precision found no witness that holds exactly: ${error.message}.`);
    throw error;
  }
}
