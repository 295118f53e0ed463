import { count, justBefore, short, type Vector } from '@conelq/model';
import type { Gain } from '@conelq/solver';
import { once } from '../kernels/memo.ts';
import { scattered } from '../kernels/random.ts';
import { dotSize, largest, scaled } from '../kernels/vectors.ts';
import { minimise, type Minimum } from '../qp/minimise.ts';
import { pointSize, type Programme } from '../qp/programme.ts';
import { type Branch, BRANCHES, type Equation, pieces, SIGN, type Terms } from '../riccati/equation.ts';
import { affordableSolves, programmeAt, requireSolves } from '../riccati/hamiltonian.ts';
import { Inconclusive } from '../run/check.ts';
import type { FiniteSubject, StationarySubject, SubjectLaw } from '../run/subject.ts';

const EVEN_TIMES = 8;
const MOST_PIECES = 48;
/** Distances from the horizon, as shares of it. G changes fastest there, and Ω can be singular at the end. */
const NEAR_HORIZON = [1e-2, 1e-4];
/** The sizes of x at which the policy is probed, in turn. None is 1, where a wrong power of |x| would not show. */
const STATE_SIZES = [2.5, 0.4, 1e3, 1e-3];
/** The share of one check's work that each probe may take, as several checks solve a QP at every probe. */
const SOLVES_PER_PROBE = 4;

/** The solution under test at one time on one branch. */
export interface Probe extends Gain {
  readonly t: number;
  readonly branch: Branch;
  readonly sign: number;
  /** A state on the branch. */
  readonly x: number;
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

/** A solution under test, with the problem's own data. */
export interface Trial {
  readonly equation: Equation;
  readonly law: SubjectLaw;
  /** The branches that the subject has a solution on. */
  readonly branches: readonly Branch[];
  /** The same, for a check that has nothing to measure without one: it throws if there is none. */
  solved(): readonly Branch[];
  /** Rising times from 0 to the horizon, with both sides of breaks. Just 0 on an infinite horizon. */
  readonly times: readonly number[];
  /** A seeded number in [0, 1). */
  random(): number;
  /** The subject's G and K. Throws if they are not finite or have the wrong size. */
  gain(t: number, branch: Branch): Gain;
  /** Both branches at each of `times`, or at as many of them as the problem's size allows. */
  probes(): readonly Probe[];
}

export function place(equation: Equation, t: number, branch: Branch): string {
  const side = branch === 'positive' ? 'x > 0' : 'x < 0';
  return equation.horizon === Infinity ? side : `t = ${short(t)}, ${side}`;
}

/** Returns `vector` if it is a list of `size` finite numbers. */
export function requireVector(name: string, vector: Vector, size: number): Vector {
  const entries = Array.from(vector ?? []);
  if (entries.length === size && entries.every(Number.isFinite)) return entries;
  throw new Error(`${name} is not a list of ${count(size, 'finite number')}.`);
}

/** At most `most` of the items, evenly spread, with the first among them. */
export function spread<Item>(items: readonly Item[], most: number): readonly Item[] {
  if (items.length <= most) return items;
  return Array.from({ length: most }, (_, i) => items[Math.floor((i * items.length) / most)]);
}

function probeTimes(equation: Equation, random: () => number): number[] {
  const T = equation.horizon;
  if (T === Infinity) return [0];
  const stretches = spread(pieces(equation, 0, T), MOST_PIECES);
  const times = [
    ...scaled(scattered(EVEN_TIMES, random), T),
    ...stretches.flatMap(([from, to]) => [from, to === T ? T : justBefore(to)]),
    ...NEAR_HORIZON.map((share) => T * (1 - share)),
  ];
  return [...new Set(times)].sort((a, b) => a - b);
}

function probe({ equation, gain }: Trial, t: number, branch: Branch, turn: number): Probe {
  const { G, K } = gain(t, branch);
  const [terms, sign] = [equation.at(t), SIGN[branch]];
  const x = sign * STATE_SIZES[turn % STATE_SIZES.length];
  // A negative G has its own check; here it would make the QP indefinite.
  const weight = Math.max(G, 0);
  const programme = programmeAt(terms, weight, sign);
  const sizeOfSlope = largest(programme.P.map((row) => dotSize(row, K))) + weight * terms.sizes.lean + largest(terms.S);
  const direct = once(() => minimise(programmeAt(terms, weight, x)));
  const sizes = { sizeOfK: pointSize(programme, K), sizeOfSlope };
  return { t, branch, sign, x, G, K, terms, programme, ...sizes, where: place(equation, t, branch), direct };
}

function probesOf(trial: Trial): Probe[] {
  const { equation, times } = trial;
  const branches = trial.solved();
  requireSolves(equation, branches.length);
  const most = Math.max(1, Math.floor(affordableSolves(equation) / SOLVES_PER_PROBE / branches.length));
  return spread(times, most).flatMap((t, i) => branches.map((branch, j) => probe(trial, t, branch, i + j)));
}

function trialOf(parts: Omit<Trial, 'times' | 'probes' | 'solved'>): Trial {
  const { equation } = parts;
  const gain = (t: number, branch: Branch): Gain => {
    const found: Gain | undefined = parts.gain(t, branch);
    if (!found) throw new Error(`at(t) must give { positive: { G, K }, negative: { G, K } }, but has no ${branch}.`);
    const { G, K } = found;
    if (!Number.isFinite(G)) throw new Error(`G is not a finite number at ${place(equation, t, branch)}.`);
    return { G, K: requireVector('K', K, equation.size) };
  };
  const solved = (): readonly Branch[] => {
    if (parts.branches.length === 0) throw new Inconclusive('Neither branch has a stationary solution.');
    return parts.branches;
  };
  const times = probeTimes(equation, parts.random);
  const trial: Trial = { ...parts, gain, solved, times, probes: once(() => probesOf(trial)) };
  return trial;
}

export function finiteTrial(equation: Equation, subject: FiniteSubject, random: () => number): Trial {
  return trialOf({ equation, law: subject, branches: BRANCHES, random, gain: (t, branch) => subject.at(t)?.[branch] });
}

export function stationaryTrial(equation: Equation, subject: StationarySubject, random: () => number): Trial {
  const branches = BRANCHES.filter((branch) => subject[branch].exists !== false);
  return trialOf({ equation, law: subject, branches, random, gain: (_, branch) => subject[branch] as Gain });
}
