import { count, justBefore, short, type Vector } from '@conelq/model';
import type { Gain } from '@conelq/solver';
import { product } from '../kernels/matrices.ts';
import { cached } from '../kernels/memo.ts';
import { scattered } from '../kernels/random.ts';
import { dot, largest, rising, scaled, spread, sum, zeros } from '../kernels/vectors.ts';
import { type Branch, BRANCHES, type Equation, pieces, SIGN, type Terms } from '../riccati/equation.ts';
import { type Rates, rates } from '../riccati/hamiltonian.ts';
import { backwardPath, type Clock, type Integral, linear, runningIntegral } from '../riccati/integrate.ts';
import { lastingCost } from '../riccati/reference.ts';
import { Inconclusive } from '../run/check.ts';
import type { FiniteSubject, StationarySubject, SubjectGain, SubjectLaw } from '../run/subject.ts';
import { claimedGain } from './claimed-gain.ts';
import { dataTimes } from './last-instant.ts';

/** Even steps through the horizon. Each is under 0.25% of it, so a fault that lasts 0.5% is met twice. */
const DENSE_STEPS = 401;
/** The most times taken from the scan of the data, beside both sides of every break. */
const MOST_SCANNED = 400;
/** Distances from each end, as shares of the horizon. G changes fastest at its end, where Ω can be singular. */
const NEAR_ENDS = [1e-3, 1e-4, 1e-5, 1e-6];
/** The second opinions, which solve programmes, look at this many even times and this many stretches between breaks. */
const SPOTS = { even: 8, pieces: 48, nearHorizon: [1e-2, 1e-4] };
/** The most times whose gains are kept from one check for the next, and the most whose rates are. */
const MOST_KEPT = { gains: 2_000, motions: 500_000 };

/** A deviation is the root of a variance, so even one this small is integrated to its own digits, if no terms cancel. */
const SMALL_VARIANCE = 1e-6;

/** Marks a gain whose G is past the range of doubles. No claim is made about that G, so the policy's cost stands in. */
export const OUT_OF_RANGE = Symbol('out of range');

/** What a gain does to the state at one time. */
export interface Motion extends Rates {
  /** `sB'K`: what the control adds to the drift of dx/x. */
  readonly push: number;
  /** `|C + sD'K|²`: the variance of dx/x. */
  readonly variance: number;
}

/** A solution under test, with the problem's own data. */
export interface Trial {
  readonly equation: Equation;
  /** The equation's clock with all of `times` among its knots, so that an integral passes through them. */
  readonly clock: Clock;
  readonly law: SubjectLaw;
  /** The state that the problem starts from, if it gives one. */
  readonly x0?: number;
  /** The branches that the subject has a solution on. */
  readonly branches: readonly Branch[];
  /** The same, for a check that has nothing to measure without one: it throws if there is none. */
  solved(): readonly Branch[];
  /** Dense rising times from 0 to the horizon, with both sides of breaks. Just 0 on an infinite horizon. */
  readonly times: readonly number[];
  /** A few such times, for the second opinions. */
  readonly spotTimes: readonly number[];
  /** A seeded number in [0, 1). */
  random(): number;
  /** The subject's G and K. Throws if they are not finite or have the wrong size. */
  gain(t: number, branch: Branch): Gain;
  /** The subject's multipliers, unchecked, if it offers any. */
  multipliers(t: number, branch: Branch): Vector | undefined;
  motion(t: number, branch: Branch): Motion;
  /** What the subject's policy costs per x² from time t: `-dJ/dt = N(K)·J + c(K)`, `J(T) = qT`. */
  cost(t: number, branch: Branch): Integral;
  /** The integral from 0 to t of a rate under the subject's policy. */
  accumulated(rate: 'push' | 'variance', branch: Branch): (t: number) => number;
}

export function place(equation: Equation, t: number, branch: Branch): string {
  const side = branch === 'positive' ? 'x > 0' : 'x < 0';
  return equation.horizon === Infinity ? side : `t = ${short(t)}, ${side}`;
}

/** Returns `vector` if it is a list of `size` finite numbers. */
export function requireVector(name: string, vector: Vector, size: number): Vector {
  const entries = Array.isArray(vector) ? vector : Array.from(vector ?? []);
  if (entries.length === size && Number.isFinite(largest(entries)) && typeof sum(entries) === 'number') return entries;
  throw new Error(`${name} is not a list of ${count(size, 'finite number')}.`);
}

function bothSides(stretches: readonly (readonly [number, number])[], horizon: number): number[] {
  return stretches.flatMap(([from, to]) => [from, to === horizon ? to : justBefore(to)]);
}

/** Times so close together that no fault which lasts 0.5% of the horizon falls between them. */
export function denseTimes(
  { horizon: T, breaks, knots }: Pick<Equation, 'horizon' | 'breaks' | 'knots'>,
  random: () => number,
): number[] {
  if (T === Infinity) return [0];
  const [offset, stretches] = [random(), pieces(breaks, 0, T)];
  return rising([
    ...zeros(DENSE_STEPS).map((_, i) => (T * (i + offset)) / DENSE_STEPS),
    ...bothSides(stretches, T),
    ...spread(stretches, MOST_SCANNED).map(([from, to]) => (from + to) / 2),
    ...spread(knots, MOST_SCANNED),
    ...NEAR_ENDS.flatMap((share) => [T * share, T * (1 - share)]),
  ]);
}

function spotTimesOf({ horizon: T, breaks }: Equation, random: () => number): number[] {
  if (T === Infinity) return [0];
  return rising([
    ...scaled(scattered(SPOTS.even, random), T),
    ...bothSides(spread(pieces(breaks, 0, T), SPOTS.pieces), T),
    ...SPOTS.nearHorizon.map((share) => T * (1 - share)),
  ]);
}

function motionOf(terms: Terms, sign: number, K: Vector): number[] {
  const { N, c, sizeOfN, sizeOfC } = rates(terms, sign, K);
  const push = sign * dot(terms.B, K);
  const variance = terms.noise + 2 * (sign * dot(terms.lean, K) - push) + dot(K, product(terms.DD, K).value);
  return [N, c, sizeOfN, sizeOfC, push, Math.max(0, variance)];
}

type Gains = Partial<Record<Branch, SubjectGain>> | undefined;

function trialOf(
  equation: Equation,
  law: SubjectLaw,
  branches: readonly Branch[],
  random: () => number,
  at: (t: number) => Gains,
): Trial {
  const [spotTimes, times] = [spotTimesOf(equation, random), denseTimes(equation, random)];
  const clock = { ...equation, knots: rising([...equation.knots, ...times]) };
  const stated = (gains: Gains, branch: Branch): SubjectGain => {
    if (gains?.[branch]) return gains[branch];
    throw new Error(`at(t) must give { positive: { G, K }, negative: { G, K } }, but has no ${branch}.`);
  };
  // K is copied, since a subject may use one list for every answer.
  const read = cached((t: number) => {
    const gains = at(t);
    return branches.map((branch) => {
      const found = stated(gains, branch);
      return { G: found.G, K: [...requireVector('K', found.K, equation.size)], unstated: OUT_OF_RANGE in found };
    });
  }, MOST_KEPT.gains);
  const gain = (t: number, branch: Branch): Gain => {
    const found = read(t)[branches.indexOf(branch)];
    if (found.unstated) return { G: Math.max(cost(t, branch).y, Number.MIN_VALUE), K: found.K };
    if (Number.isFinite(found.G)) return found;
    throw new Error(`G is not a finite number at ${place(equation, t, branch)}.`);
  };
  // A flat list of numbers takes a fraction of the memory of the objects that it stands for.
  const motions = cached((t: number) => {
    const terms = equation.at(t);
    return read(t).reduce((all: number[], { K }, i) => all.concat(motionOf(terms, SIGN[branches[i]], K)), []);
  }, MOST_KEPT.motions);
  const motion = (t: number, branch: Branch): Motion => {
    const all = motions(t);
    const i = (branches.indexOf(branch) * all.length) / branches.length;
    return {
      N: all[i],
      c: all[i + 1],
      sizeOfN: all[i + 2],
      sizeOfC: all[i + 3],
      push: all[i + 4],
      variance: all[i + 5],
    };
  };
  const costs = cached((branch: Branch) => {
    if (equation.horizon === Infinity) return () => lastingCost(motion(0, branch));
    return backwardPath(
      clock,
      linear((t) => motion(t, branch)),
      equation.qT,
    );
  });
  const integrals = cached((rate: 'push' | 'variance') =>
    cached((branch: Branch) => {
      if (equation.horizon === Infinity) return (t: number) => t * motion(0, branch)[rate];
      const isPure = rate === 'variance' && spotTimes.every((t) => equation.at(t).noise === 0);
      return runningIntegral(clock, (t) => motion(t, branch)[rate], isPure ? SMALL_VARIANCE : 1);
    }),
  );
  const solved = (): readonly Branch[] => {
    if (branches.length === 0) throw new Inconclusive('Neither branch has a stationary solution.');
    return branches;
  };
  const multipliers: Trial['multipliers'] = (t, branch) => stated(at(t), branch).multipliers;
  const cost: Trial['cost'] = (t, branch) => costs(branch)(t);
  const accumulated: Trial['accumulated'] = (rate, branch) => integrals(rate)(branch);
  return {
    equation,
    clock,
    law,
    branches,
    solved,
    times,
    spotTimes,
    random,
    gain,
    multipliers,
    motion,
    cost,
    accumulated,
  };
}

export function finiteTrial(equation: Equation, subject: FiniteSubject, random: () => number): Trial {
  const timeOf = dataTimes(equation.horizon, (time) => {
    const last = subject.at(equation.horizon);
    return BRANCHES.map((branch) => claimedGain(equation.at(time), SIGN[branch], equation.qT, last[branch].K));
  });
  const read =
    equation.variation === 'continuous' ? { ...equation, at: (t: number) => equation.at(timeOf(t)) } : equation;
  return trialOf(read, subject, BRANCHES, random, (t) => subject.at(t));
}

export function stationaryTrial(equation: Equation, subject: StationarySubject, random: () => number): Trial {
  const branches = BRANCHES.filter((branch) => subject[branch].exists !== false);
  return trialOf(equation, subject, branches, random, () => subject as Gains);
}
