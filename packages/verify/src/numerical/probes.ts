import type { Vector } from '@conelq/model';
import { memoised, once } from '../kernels/memo.ts';
import { largest, plus, relative, spread } from '../kernels/vectors.ts';
import { slackness } from '../qp/conditions.ts';
import { minimise, type Minimum } from '../qp/minimise.ts';
import { type Programme } from '../qp/programme.ts';
import { combination, lengthOf } from '../qp/rows.ts';
import { type Branch, SIGN, type Terms } from '../riccati/equation.ts';
import { affordableSolves, programmeAt, requireSolves } from '../riccati/hamiltonian.ts';
import type { Finding } from '../run/check.ts';
import { type ClaimedGain, claimedGain } from './claimed-gain.ts';
import { place, type Trial } from './trial.ts';

/** The sizes of x at which the policy is probed, in turn. None is 1, where a wrong power of |x| would not show. */
const STATE_SIZES = [2.5, 0.4, 1e3, 1e-3];
/** The share of one check's work that each probe may take, as several checks solve a QP at every probe. */
const SOLVES_PER_PROBE = 4;
/** Where every term of the slope is zero, a multiplier is judged against this: a solver may put a speck in place of G. */
const NO_SLOPE = 1e-100;

/** The solution under test at one time on one branch, beside quadprog's answer there. */
export interface Probe {
  readonly t: number;
  readonly branch: Branch;
  readonly sign: number;
  /** A state on the branch. */
  readonly x: number;
  readonly G: number;
  readonly K: Vector;
  readonly terms: Terms;
  /** The QP whose minimiser K should be, at the subject's own G. */
  readonly programme: Programme;
  /** The size against which errors in K are judged. */
  readonly sizeOfK: number;
  /** The size of the terms of `ΩK + sω`. */
  readonly sizeOfSlope: number;
  readonly where: string;
  /** quadprog's solution of P(x). */
  direct(): Minimum;
}

function probe({ equation, gain }: Trial, t: number, branch: Branch, turn: number): Probe {
  const { G, K } = gain(t, branch);
  const [terms, sign] = [equation.at(t), SIGN[branch]];
  const x = sign * STATE_SIZES[turn % STATE_SIZES.length];
  // A negative G has its own check; here it would make the QP indefinite.
  const weight = Math.max(G, 0);
  const { size: sizeOfK, sizeOfSlope } = claimedGain(terms, sign, weight, K);
  const direct = once(() => minimise(programmeAt(terms, weight, x)));
  const [programme, where] = [programmeAt(terms, weight, sign), place(equation, t, branch)];
  return { t, branch, sign, x, G, K, terms, programme, sizeOfK, sizeOfSlope, where, direct };
}

/** Both branches at each of the spot times, or at as many of them as the problem's size allows. */
export const probesOf = memoised((trial: Trial): Probe[] => {
  const { equation, spotTimes } = trial;
  const branches = trial.solved();
  requireSolves(equation, branches.length);
  const most = Math.max(1, Math.floor(affordableSolves(equation) / SOLVES_PER_PROBE / branches.length));
  return spread(spotTimes, most).flatMap((t, i) => branches.map((branch, j) => probe(trial, t, branch, i + j)));
});

export function claimedAt({ equation, gain }: Trial, t: number, branch: Branch): ClaimedGain {
  const { G, K } = gain(t, branch);
  return claimedGain(equation.at(t), SIGN[branch], Math.max(G, 0), K);
}

/** Multipliers need not be unique, so they are put into the KKT conditions and not compared with others. */
export function multiplierFinding(trial: Trial, t: number, branch: Branch, given: Vector): Finding {
  return multipliersIn(claimedAt(trial, t, branch), given, () => place(trial.equation, t, branch));
}

/** The same for any claimed gain. */
export function multipliersIn(claimed: ClaimedGain, given: Vector, where: () => string): Finding {
  const { slope, rows, sizeOfSlope } = claimed;
  const detail = (): string => `in the KKT conditions at ${where()}`;
  if (given.length !== rows.length) return { residual: Infinity, detail: `there are ${rows.length} constraints` };
  const nu = given.map((entry) => relative(entry, sizeOfSlope || NO_SLOPE));
  const left = plus(slope, combination(rows, nu, slope.length), 1 / 2);
  const pulling = nu.map((entry, j) => (rows[j].equality ? 0 : Math.min(entry, 0) * lengthOf(rows[j])));
  return { residual: Math.max(largest(left), largest(pulling), largest(slackness(claimed, nu))), detail };
}
